"""Finds the stations and sides that the entries under `intervals` mean."""

from collections.abc import Sequence

from peregon.line.file.faults import Faults
from peregon.line.intervals import Interval, IntervalEntry, Stated
from peregon.line.model import Line
from peregon.line.names import NameNotFound, find
from peregon.line.objects import LineTrack


def state_intervals(entries: Sequence[IntervalEntry], line: Line, faults: Faults) -> Stated:
    """An entry for a side goes before one for its station, and that before one for all."""
    stated: dict[tuple[str, str, Interval], float] = {}
    reach: dict[tuple[str, str, Interval], int] = {}
    for index, entry in sorted(enumerate(entries), key=lambda pair: _narrowness(pair[1])):
        at = ("intervals", index)
        if entry.side and not entry.station:
            faults.add(at, f"the side '{entry.side}' needs its 'station'")
            continue
        try:
            sides = _sides(entry, line)
        except NameNotFound as error:
            faults.add(at, str(error))
            continue
        for kind, minutes in entry.minutes.items():
            if entry.side and not any(_applies(kind, track) for _, track in sides):
                needs = "a semi-automatic" if "following" in kind else "a single"
                faults.add((*at, kind.value), f"'{kind}' is an interval of {needs} line")
            for key in ((s, track.id, kind) for s, track in sides if _applies(kind, track)):
                if reach.get(key) == _narrowness(entry):
                    faults.add((*at, kind.value), f"'{kind}' is already stated for this place")
                stated[key], reach[key] = minutes, _narrowness(entry)
    for (station, track_id, kind), minutes in list(stated.items()):
        if kind is Interval.FOLLOWING:
            stated.setdefault((station, track_id, Interval.FOLLOWING_FROM_REST), minutes)
    return stated


def line_id(track: LineTrack) -> str:
    """Both tracks of a double line have the same."""
    return track.id if track.single else track.id.rpartition(".")[0]


def _narrowness(entry: IntervalEntry) -> int:
    return bool(entry.station) + bool(entry.side)


def _applies(kind: Interval, track: LineTrack) -> bool:
    if kind in (Interval.CROSSING, Interval.NON_STOP):
        return track.single
    return track.semi_automatic or kind in (Interval.ARRIVAL, Interval.HEADWAY)


def _sides(entry: IntervalEntry, line: Line) -> list[tuple[str, LineTrack]]:
    if not entry.station:
        return [(s, track) for s, tracks in line.line_tracks_at.items() for track in tracks]
    stations = {station.name: station for station in line.stations.values()} | line.stations
    station = stations[find(entry.station, stations, "station")]
    tracks = line.line_tracks_at[station.id]
    if entry.side:
        named: dict[str, list[LineTrack]] = {}
        for track in tracks:
            beyond = line.stations.get(
                (track.end if track.start == station.id else track.start) or ""
            )
            names = (beyond.id, beyond.name) if beyond else (track.boundary,)
            for name in {track.id, line_id(track), *filter(None, names)}:
                named.setdefault(name, []).append(track)
        tracks = named[find(entry.side, named, f"side of {station.name} towards")]
    return [(station.id, track) for track in tracks]

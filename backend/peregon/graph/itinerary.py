"""A timetabled train laid onto the line: every station on its way, and the lines between."""

from collections import deque
from dataclasses import dataclass, replace
from itertools import pairwise

from peregon.graph.timetable import Stop, TimetableTrain
from peregon.line.model import Line
from peregon.line.names import NameNotFound, find, fold
from peregon.line.norms import leading_number
from peregon.line.objects import Direction, LineTrack


@dataclass(frozen=True, slots=True)
class Leg:
    track: LineTrack
    direction: Direction

    @property
    def to(self) -> str | None:
        return self.track.receiver(self.direction)

    @property
    def on_right_line(self) -> bool:
        return self.track.normal_direction in (None, self.direction)


@dataclass(frozen=True, slots=True)
class Call:
    station: str
    arrival: float
    departure: float
    track: str | None = None
    onward: Leg | None = None

    @property
    def stops(self) -> bool:
        return self.departure > self.arrival


def legs_from(station: str, line: Line) -> list[Leg]:
    legs = (Leg(track, way) for track in line.line_tracks_at[station] for way in Direction)
    return [leg for leg in legs if leg.track.sender(leg.direction) == station and leg.on_right_line]


def lay_out(train: TimetableTrain, line: Line) -> tuple[Leg | None, tuple[Call, ...]]:
    """The line by which the train enters the district, and its calls. Raises NameNotFound."""
    named = [_call(stop, line) for stop in train.stops]
    calls: list[Call] = []
    for (here, there), stop in zip(pairwise(named), train.stops[1:], strict=True):
        legs = _way(here.station, there.station, line)
        if not legs:
            start, end = (line.stations[call.station].name for call in (here, there))
            raise NameNotFound(f"row {stop.row}: no line leads from {start} to {end}")
        calls.append(replace(here, onward=legs[0]))
        # Stations passed without a time are timed by distance.
        lengths = [sum(line.sections[block].length for block in leg.track.blocks) for leg in legs]
        for index, (leg, onward) in enumerate(pairwise(legs), start=1):
            share = sum(lengths[:index]) / sum(lengths)
            time = here.departure + share * (there.arrival - here.departure)
            calls.append(Call(leg.to or "", time, time, onward=onward))
    by_number = Direction.ODD if leading_number(train.number) % 2 else Direction.EVEN
    directions = [call.onward.direction for call in calls if call.onward] or [by_number]
    exits = legs_from(named[-1].station, line)
    leaving = next((leg for leg in exits if not leg.to and leg.direction is directions[-1]), None)
    calls.append(replace(named[-1], onward=leaving))
    inbound = (Leg(track, directions[0]) for track in line.line_tracks_at[calls[0].station])
    entry = (leg for leg in inbound if leg.on_right_line and not leg.track.sender(leg.direction))
    return next(entry, None), tuple(calls)


def _call(stop: Stop, line: Line) -> Call:
    stations = {station.name: station for station in line.stations.values()} | line.stations
    try:
        station = stations[find(stop.station, stations, "station")]
        track = _track(stop.track, station.id, line) if stop.track else None
    except NameNotFound as error:
        raise NameNotFound(f"row {stop.row}: {error}") from error
    return Call(station.id, stop.arrival, stop.departure, track)


def _track(typed: str, station: str, line: Line) -> str:
    """Timetables write `3`, `3П`, `II` or `2`."""
    tracks = {
        line.sections[track].name: track
        for track in sorted(line.station_tracks)
        if line.sections[track].station == station
    }
    roman = {"1": "I", "2": "II", "3": "III", "4": "IV"}.get(fold(typed).removesuffix("П"))
    by_fold = {fold(name): track for name, track in tracks.items()}
    for spelling in (typed, f"{typed}П", f"{roman}П"):
        if fold(spelling) in by_fold:
            return by_fold[fold(spelling)]
    return tracks[find(typed, tracks, f"track at {line.stations[station].name} named")]


def _way(start: str, end: str, line: Line) -> list[Leg]:
    ways: dict[str, list[Leg]] = {start: []}
    queue = deque([start])
    while queue and end not in ways:
        station = queue.popleft()
        for leg in legs_from(station, line):
            if leg.to and leg.to not in ways:
                ways[leg.to] = [*ways[station], leg]
                queue.append(leg.to)
    return ways.get(end, [])

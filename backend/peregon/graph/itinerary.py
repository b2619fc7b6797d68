"""A timetabled train laid onto the line: every station on its way, and the lines between."""

from collections import deque
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from peregon.graph.timetable import Stop, TimetableTrain
from peregon.line.model import Line
from peregon.line.names import NameNotFound, find, fold
from peregon.line.norms import leading_number
from peregon.line.objects import Direction, LineTrack

# Thousands of trains ask the same few questions of a line, which never changes.
_remembered = lru_cache(maxsize=4096)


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
    places = [_place(stop, line) for stop in train.stops]
    calls: list[Call] = []
    for (here, there), ((start, track), (end, _)) in zip(
        pairwise(train.stops), pairwise(places), strict=True
    ):
        legs = _shares(start, end, line)
        if not legs and start != end and end in line.area_of[start]:  # joined, with no block line
            calls.append(Call(start, here.arrival, here.departure, track))
            continue
        if not legs:
            first, second = line.stations[start].name, line.stations[end].name
            raise NameNotFound(f"{_row(there)}no line leads from {first} to {second}")
        calls.append(Call(start, here.arrival, here.departure, track, legs[0][0]))
        # Stations passed without a time are timed by distance.
        for (leg, share), (onward, _) in pairwise(legs):
            time = here.departure + share * (there.arrival - here.departure)
            calls.append(Call(leg.to or "", time, time, onward=onward))
    by_number = Direction.ODD if leading_number(train.number) % 2 else Direction.EVEN
    directions = [call.onward.direction for call in calls if call.onward] or [by_number]
    (station, track), last = places[-1], train.stops[-1]
    leaving = _exit(station, directions[-1], line)
    calls.append(Call(station, last.arrival, last.departure, track, leaving))
    return _entry(calls[0].station, directions[0], line), tuple(calls)


def _row(stop: Stop) -> str:
    return f"row {stop.row}: " if stop.row else ""


def _place(stop: Stop, line: Line) -> tuple[str, str | None]:
    try:
        station = station_named(stop.station, line)
        return station, track_named(stop.track, station, line) if stop.track else None
    except NameNotFound as error:
        raise NameNotFound(f"{_row(stop)}{error}") from error


@_remembered
def station_named(typed: str, line: Line) -> str:
    stations = {station.name: station for station in line.stations.values()} | line.stations
    return stations[find(typed, stations, "station")].id


@_remembered
def _entry(station: str, direction: Direction, line: Line) -> Leg | None:
    inbound = (Leg(track, direction) for track in line.line_tracks_at[station])
    entries = (leg for leg in inbound if leg.on_right_line and not leg.track.sender(direction))
    return next(entries, None)


@_remembered
def _exit(station: str, direction: Direction, line: Line) -> Leg | None:
    exits = (leg for leg in legs_from(station, line) if not leg.to and leg.direction is direction)
    return next(exits, None)


@_remembered
def _shares(start: str, end: str, line: Line) -> list[tuple[Leg, float]]:
    """Each leg of the way, with the share of the distance that is run by its end."""
    legs = _way(start, end, line)
    lengths = [sum(line.sections[block].length for block in leg.track.blocks) for leg in legs]
    return [(leg, sum(lengths[: index + 1]) / sum(lengths)) for index, leg in enumerate(legs)]


@_remembered
def track_named(typed: str, station: str, line: Line) -> str:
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

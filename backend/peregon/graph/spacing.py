"""Which two trains an interval lies between, in a timetable or in a forecast."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import inf

from peregon.graph.itinerary import Leg
from peregon.line.intervals import Interval
from peregon.line.model import Line

_LOOK_BACK = 6  # trains; one further ahead matters only if all those between clash too


@dataclass(frozen=True, slots=True, eq=False)
class Presence:
    """A train at a station. A pass has the same arrival and departure."""

    train: int
    station: str
    came: Leg | None
    onward: Leg | None
    arrival: float
    departure: float
    turn: float  # puts the trains that come to a station in order

    @property
    def stops(self) -> bool:
        return self.departure > self.arrival


@dataclass(frozen=True, slots=True)
class Trip:
    """A train on a line track. An end is None beyond the district, or where it is not known."""

    leg: Leg
    left: Presence | None
    reached: Presence | None

    @property
    def turn(self) -> float:
        if self.reached:
            return self.reached.turn
        return self.left.departure if self.left and not self.leg.to else inf


@dataclass(frozen=True, slots=True)
class Gap:
    """From an event of the first train to the second's arrival, or its departure if it `leaves`."""

    kind: Interval
    leg: Leg  # the second train's
    first: Presence
    second: Presence
    since: float
    leaves: bool

    @property
    def until(self) -> float:
        return self.second.departure if self.leaves else self.second.arrival

    def stated(self, line: Line) -> float | None:
        """In minutes. The station that sends a train states its headway."""
        station, track = self.second.station, self.leg.track
        if self.kind is Interval.HEADWAY:
            station = track.sender(self.leg.direction) or station
        least = line.intervals.get((station, track.id, self.kind))
        if least is None and self.kind is Interval.NON_STOP:
            return line.intervals.get((station, track.id, Interval.CROSSING))
        return least


def trips_in_turn(trains: Iterable[Sequence[Presence]]) -> Iterator[tuple[Trip, Trip]]:
    """Each trip over a line track, after each of the few before it."""
    on_track: dict[str, list[Trip]] = defaultdict(list)
    for stays in filter(None, trains):
        for left, reached in zip([None, *stays], [*stays, None], strict=True):
            if leg := (left.onward if left else reached and reached.came):
                on_track[leg.track.id].append(Trip(leg, left, reached))
    for trips in on_track.values():
        trips.sort(key=lambda trip: trip.turn)
        for index, trip in enumerate(trips):
            yield from ((ahead, trip) for ahead in trips[max(index - _LOOK_BACK, 0) : index])


def gaps_between(ahead: Trip, behind: Trip) -> Iterator[Gap]:
    leg, left, reached = behind.leg, behind.left, ahead.reached
    if ahead.leg.direction is not leg.direction:
        if reached and left and reached.train != left.train:
            kind = Interval.CROSSING if reached.stops or left.stops else Interval.NON_STOP
            yield Gap(kind, leg, reached, left, reached.arrival, True)
        return
    if leg.track.semi_automatic and reached and left:
        kind = Interval.FOLLOWING_FROM_REST if left.stops else Interval.FOLLOWING
        yield Gap(kind, leg, reached, left, reached.arrival, True)
    if ahead.left and left:
        yield Gap(Interval.HEADWAY, leg, ahead.left, left, ahead.left.departure, True)
    if reached and behind.reached:
        yield Gap(Interval.HEADWAY, leg, reached, behind.reached, reached.arrival, False)


def arrival_gaps(trains: Iterable[Sequence[Presence]], line: Line) -> Iterator[Gap]:
    """Opposing arrivals, but for those off a double line where both may be received at once."""
    arrivals: dict[str, list[Presence]] = defaultdict(list)
    for stay in (stay for stays in trains for stay in stays):
        arrivals[stay.station].append(stay)
    for station, stays in arrivals.items():
        stays.sort(key=lambda stay: stay.turn)
        at_once = line.stations[station].simultaneous_reception
        for index, second in enumerate(stays):
            for first in stays[max(index - _LOOK_BACK, 0) : index]:
                if not (first.came and second.came) or first.train == second.train:
                    continue
                opposed = first.came.direction is not second.came.direction
                if opposed and (first.came.track.single or not at_once):
                    yield Gap(Interval.ARRIVAL, second.came, first, second, first.arrival, False)

"""Holds timetabled runs to the running times, the intervals and the tracks of the line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from peregon.engineering.intervals.running import (
    Design,
    block_headways,
    departure_headway,
    running_time,
)
from peregon.engineering.intervals.sides import in_force, side_at
from peregon.graph.itinerary import Leg
from peregon.graph.runs import Run
from peregon.graph.spacing import Gap, Presence, Trip, arrival_gaps, gaps_between, trips_in_turn
from peregon.line.intervals import Interval
from peregon.line.model import Line
from peregon.line.norms import Category
from peregon.traction.stock import train_of

Kind = Literal[
    "running_time",
    "arrival",
    "crossing",
    "non_stop",
    "following",
    "following_from_rest",
    "headway",
    "opposing",
    "overtaking",
    "track",
    "no_track",
]
TOLERANCE = 0.2  # minutes; timetables drop an excess this small when they round
_NOISE = 0.005


@dataclass(frozen=True, slots=True)
class Violation:
    kind: Kind
    trains: tuple[str, ...]  # numbers: the one ahead first
    time: float
    station: str
    required: float  # minutes
    actual: float
    stated: bool = False  # by the line file; otherwise it is calculated
    leg: Leg | None = None
    share: float = 0  # of the way from `station` to the end of `leg`, for one on the line
    leaves: bool = False
    track: str | None = None


def violations_in(runs: Sequence[Run], line: Line, tolerance: float = TOLERANCE) -> list[Violation]:
    """In order of time. `tolerance` is for calculated values alone. Raises Impossible."""
    found = (v for v in _Check(runs, line).everything() if _stands(v, tolerance))
    return sorted(found, key=lambda violation: (violation.time, violation.kind, violation.trains))


def _stands(violation: Violation, tolerance: float) -> bool:
    """Calculated values count to a tenth of a minute, as they do on paper."""
    if violation.kind in ("opposing", "overtaking", "track", "no_track"):
        return True
    least = violation.required if violation.stated else round(violation.required, 1) - tolerance
    return least - violation.actual > _NOISE


class _Check:
    def __init__(self, runs: Sequence[Run], line: Line) -> None:
        self.runs, self.line = runs, line
        self.designs = {c: Design(line, c, train_of(c, line)) for c in Category}
        self.stays = [
            [
                Presence(train, c.station, came, c.onward, c.arrival, c.departure, c.arrival)
                for c, came in zip(
                    run.calls, [run.entry, *(c.onward for c in run.calls)], strict=False
                )
            ]
            for train, run in enumerate(runs)
        ]

    def everything(self) -> Iterator[Violation]:
        yield from self._running_times()
        yield from self._tracks()
        gaps = list(arrival_gaps(self.stays, self.line))
        for ahead, behind in trips_in_turn(self.stays):
            if clash := self._clash(ahead, behind):
                yield clash
            else:
                gaps += gaps_between(ahead, behind)
        yield from filter(None, map(self._interval, gaps))

    def _design(self, stay: Presence) -> Design:
        return self.designs[self.runs[stay.train].category]

    def _numbers(self, *stays: Presence) -> tuple[str, ...]:
        return tuple(self.runs[stay.train].number for stay in stays)

    def _running_times(self) -> Iterator[Violation]:
        for here, there in (pair for stays in self.stays for pair in pairwise(stays)):
            if leg := here.onward:
                # A train that begins or ends in the district has one time there, but it stands.
                starts, stops = here.stops or not here.came, there.stops or not there.onward
                least = running_time(self._design(here), leg).taken(starts=starts, stops=stops)
                actual, middle = (
                    there.arrival - here.departure,
                    (there.arrival + here.departure) / 2,
                )
                where = self._numbers(here), middle, here.station
                yield Violation("running_time", *where, least, actual / 60, leg=leg, share=0.5)

    def _clash(self, ahead: Trip, behind: Trip) -> Violation | None:
        """Two threads that cross on one track. The one `ahead` reaches its station first."""
        if not (ahead.left and ahead.reached and behind.left and behind.reached):
            return None
        if ahead.left.train == behind.left.train:
            return None
        left, reached = ahead.left.departure, ahead.reached.arrival
        other = behind.reached.arrival - behind.left.departure
        if ahead.leg.direction is behind.leg.direction:
            if left <= behind.left.departure:
                return None
            lead = left - behind.left.departure
            share = lead / (other - (reached - left))
            kind: Kind = "overtaking"
            gap = Gap(
                Interval.HEADWAY,
                ahead.leg,
                behind.reached,
                ahead.reached,
                behind.reached.arrival,
                False,
            )
        else:
            if reached <= behind.left.departure:
                return None
            share = (behind.reached.arrival - left) / (reached - left + other)
            kind = "opposing"
            gap = next(gaps_between(ahead, behind))
        least, stated = self._least(gap)
        return Violation(
            kind,
            self._numbers(gap.first, gap.second),
            left + share * (reached - left),
            ahead.left.station,
            least or 0,
            (gap.until - gap.since) / 60,
            stated,
            ahead.leg,
            share,
        )

    def _interval(self, gap: Gap) -> Violation | None:
        least, stated = self._least(gap)
        actual = (gap.until - gap.since) / 60
        if least is None or actual >= least:
            return None
        where = self._numbers(gap.first, gap.second), gap.until, gap.second.station
        return Violation(gap.kind.value, *where, least, actual, stated, gap.leg, leaves=gap.leaves)

    def _least(self, gap: Gap) -> tuple[float | None, bool]:
        if (stated := gap.stated(self.line)) is not None:
            return stated, True
        first, second = gap.first, gap.second
        if gap.kind is Interval.HEADWAY:
            return None if gap.leg.track.semi_automatic else self._headway(gap), False
        at_once = self.line.stations[second.station].simultaneous_reception
        if gap.kind is Interval.ARRIVAL and at_once:
            # Both may come in together, but the second cannot run on into the first one's line.
            onward, came = second.onward, first.came
            if second.stops or not (onward and came and onward.track is came.track):
                return None, False
        side = side_at(second.station, gap.leg.track.id, self.line)
        return in_force(self._design(second), side, gap.kind), False

    def _headway(self, gap: Gap) -> float:
        """A follower may close up where it starts or stops. Elsewhere it runs on green."""
        leader, follower = self._design(gap.first), self._design(gap.second)
        if gap.second.stops and gap.leaves:
            return departure_headway(leader, gap.leg, starts=gap.first.stops)
        if gap.second.stops:
            return block_headways(follower, gap.leg, False, True)[-1].minutes
        on_green = (block_headways(design, gap.leg, False, False) for design in (leader, follower))
        return min(max(each.minutes for each in sums) for sums in on_green)

    def _tracks(self) -> Iterator[Violation]:
        """Trains that are at a station together need a track each, and not the same one."""
        at_station: dict[str, list[tuple[Presence, str | None]]] = defaultdict(list)
        for run, stays in zip(self.runs, self.stays, strict=True):
            for call, stay in zip(run.calls, stays, strict=True):
                at_station[stay.station].append((stay, call.track))
        for station, booked in at_station.items():
            tracks = len(set(self.line.tracks_by_name(station).values()))
            present: list[tuple[Presence, str | None]] = []
            for stay, track in sorted(booked, key=lambda b: (b[0].arrival, b[0].departure)):
                present = [p for p in present if p[0].departure > stay.arrival]
                holders = [other for other, its in present if track and its == track]
                if holders or 0 < tracks <= len(present):
                    first = min(holders or [p[0] for p in present], key=lambda p: p.departure)
                    where = self._numbers(first, stay), stay.arrival, station
                    early = (stay.arrival - first.departure) / 60
                    yield Violation(
                        "track" if holders else "no_track", *where, 0, early, track=track
                    )
                present.append((stay, track))

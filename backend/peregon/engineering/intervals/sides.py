"""The intervals at one side of a station, from the lengths and speeds of the line file."""

from dataclasses import dataclass
from functools import lru_cache

from peregon.engineering.intervals import formulas
from peregon.engineering.intervals.formulas import METRES_A_MINUTE, Sum, travel
from peregon.engineering.intervals.running import (
    Design,
    block_headways,
    mean_speed,
    running_time,
)
from peregon.graph.itinerary import Leg
from peregon.line.file.intervals import line_id
from peregon.line.intervals import Interval
from peregon.line.model import Line
from peregon.line.objects import Direction
from peregon.traction.course import course_over
from peregon.traction.performance import KMH

_LONGEST_INSERT = 8000.0  # metres between axes; a longer double line is not an insert


@dataclass(frozen=True, slots=True)
class Side:
    """Where one line, single or double, meets a station."""

    station: str
    inward: Leg
    outward: Leg

    def name(self, line: Line) -> str:
        track = self.outward.track
        beyond = line.stations.get(self.outward.to or "")
        return beyond.name if beyond else track.boundary or line_id(track)

    def stated(self, kind: Interval, line: Line) -> float | None:
        leg = self.inward if kind is Interval.ARRIVAL else self.outward
        return line.intervals.get((self.station, leg.track.id, kind))


@lru_cache(maxsize=1024)
def sides_of(station: str, line: Line) -> tuple[Side, ...]:
    legs = [Leg(track, way) for track in line.line_tracks_at[station] for way in Direction]
    legs = [leg for leg in legs if leg.on_right_line]
    return tuple(
        Side(station, inward, outward)
        for inward in legs
        for outward in legs
        if inward.to == station
        and outward.direction is not inward.direction
        and line_id(outward.track) == line_id(inward.track)
    )


def side_at(station: str, track: str, line: Line) -> Side:
    return next(
        s for s in sides_of(station, line) if track in (s.inward.track.id, s.outward.track.id)
    )


def far_side(side: Side, line: Line) -> Side | None:
    """By which trains come that leave by this one. A terminus has none."""
    sides = (s for s in sides_of(side.station, line) if s != side)
    return next((s for s in sides if s.inward.direction is side.outward.direction), None)


@dataclass(frozen=True, slots=True)
class Approach:
    """The distance that a train's middle covers during an interval, part by part."""

    parts: tuple[tuple[str, float], ...]
    speed: float

    @property
    def metres(self) -> float:
        return sum(metres for _, metres in self.parts)

    @property
    def minutes(self) -> float:
        return travel(self.metres, self.speed)


def _approach(design: Design, leg: Leg, *parts: tuple[str, float]) -> Approach:
    speed = mean_speed(design, leg, sum(metres for _, metres in parts))
    sighting = METRES_A_MINUTE * speed * design.line.operations.perception
    return Approach((("Lp", sighting), *parts), speed)


@lru_cache(maxsize=4096)
def approach(design: Design, leg: Leg, *, from_distant: bool) -> Approach:
    """To the axis, from the distant signal or only from the entry signal."""
    course, train = course_over(design.line, leg.track, leg.direction), design.train
    half_track = course.end - course.axis
    parts = [("Lt/2", train.length / 2)]
    if from_distant and len(course.joints) > 2:
        parts.append(("Lb", course.joints[-1] - course.joints[-2]))
    elif from_distant:  # there is no distant signal
        parts.append(("Lbr", train.braking_distance(mean_speed(design, leg, course.axis) * KMH)))
    parts += ("Le", course.axis - half_track - course.joints[-1]), ("Lu/2", half_track)
    return _approach(design, leg, *parts)


@dataclass(frozen=True, slots=True)
class SideIntervals:
    """Each that applies, with the approach that is part of it."""

    sums: dict[Interval, Sum]
    approaches: dict[Interval, Approach]


@lru_cache(maxsize=4096)
def intervals_at(design: Design, side: Side) -> SideIntervals:
    line, track, far = design.line, side.outward.track, far_side(side, design.line)
    times, one_at_a_time = line.operations, not line.stations[side.station].simultaneous_reception
    near = {Interval.ARRIVAL: approach(design, side.inward, from_distant=one_at_a_time)}
    beyond = bool(far and far.inward.track.single and far.inward.track.semi_automatic)
    coming = near[Interval.ARRIVAL].minutes
    sums = {Interval.ARRIVAL: formulas.arrival(times, coming, semi_automatic=beyond)}
    if track.single:
        sums[Interval.CROSSING] = formulas.crossing(times, semi_automatic=track.semi_automatic)
    if track.single and far:
        # Two trains of one length: the half of each cancels out.
        blocks = far.inward.track.blocks_towards(far.inward.direction)[-2:]
        lengths = ((f"Lb{n}", line.sections[b].length) for n, b in enumerate(blocks, 1))
        near[Interval.NON_STOP] = _approach(design, far.inward, *lengths)
        sums[Interval.NON_STOP] = formulas.arrival(
            times, near[Interval.NON_STOP].minutes, semi_automatic=track.semi_automatic
        )
    if far:
        near[Interval.FOLLOWING] = approach(design, far.inward, from_distant=True)
        sums[Interval.FOLLOWING] = formulas.following(times, near[Interval.FOLLOWING].minutes)
    sums[Interval.FOLLOWING_FROM_REST] = formulas.following(times, None)
    return SideIntervals(sums, near)


def in_force(design: Design, side: Side, kind: Interval) -> float:
    """As the line file states it, or else as calculated."""
    if (stated := side.stated(kind, design.line)) is not None:
        return stated
    sums = intervals_at(design, side).sums
    # With no far side, no train passes: each one starts from rest.
    stand_in = Interval.CROSSING if kind is Interval.NON_STOP else Interval.FOLLOWING_FROM_REST
    return sums[kind if kind in sums else stand_in].minutes


def headway_of(design: Design, leg: Leg) -> float:
    """Unrounded, between trains that start at one station and stop at the next."""
    sender = leg.track.sender(leg.direction)
    starts, stops = bool(sender), bool(leg.to)
    if not leg.track.semi_automatic:
        return max(each.minutes for each in block_headways(design, leg, starts, stops))
    gap = formulas.following(design.line.operations, None).minutes
    if sender:
        side = side_at(sender, leg.track.id, design.line)
        gap = in_force(design, side, Interval.FOLLOWING_FROM_REST)
    return running_time(design, leg).taken(starts=starts, stops=stops) + gap


def insert_behind(side: Side, line: Line) -> float | None:
    """The metres between the axes of a short double line, with single line at both its ends."""
    far = far_side(side, line)
    if not far or far.outward.track.single or not far.outward.to:
        return None
    onward = far_side(side_at(far.outward.to, far.outward.track.id, line), line)
    metres = course_over(line, far.outward.track, far.outward.direction).axis
    return metres if onward and onward.inward.track.single and metres <= _LONGEST_INSERT else None

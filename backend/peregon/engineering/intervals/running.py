"""A design train over a line track: its running time, its allowances and its headway."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from peregon.engineering.intervals.formulas import Block, Passing, Sum, headways
from peregon.engineering.quantities import Impossible
from peregon.engineering.sheet import Text
from peregon.engineering.units import PER_MILLE, amount
from peregon.graph.itinerary import Leg
from peregon.line.model import Line
from peregon.line.norms import Category
from peregon.line.objects import BlockSystem
from peregon.traction.course import Course, course_over
from peregon.traction.curve import Curve, run_curve
from peregon.traction.performance import Performance
from peregon.traction.running import Stall


@dataclass(frozen=True, slots=True)
class Design:
    """The train that a calculation is made for."""

    line: Line
    category: Category
    train: Performance


@dataclass(frozen=True, slots=True)
class RunningTime:
    """Minutes, from axis to axis."""

    pure: float
    start: float
    stop: float

    def taken(self, *, starts: bool, stops: bool) -> float:
        return self.pure + starts * self.start + stops * self.stop


@lru_cache(maxsize=8)
def run_over(design: Design, leg: Leg, starts: bool, stops: bool) -> tuple[Course, Curve]:
    course, half = course_over(design.line, leg.track, leg.direction), design.train.length / 2
    end = course.axis + half if stops else max(course.axis, course.joints[-1] + half) + half
    try:
        ground = course.limits, course.profile
        return course, run_curve(design.train, half, end, *ground, starts=starts, stops=stops)
    except Stall as stall:
        why = Text(
            "The train stalls on {line}, on a gradient of {gradient}",
            "Поезд останавливается на перегоне {line}, на подъёме {gradient}",
        )
        gradient = amount(stall.gradient, PER_MILLE)
        raise Impossible(None, why.fill(line=leg.track.name, gradient=gradient)) from stall


@lru_cache(maxsize=4096)
def passing(design: Design, leg: Leg, starts: bool, stops: bool) -> Passing:
    course, curve = run_over(design, leg, starts, stops)
    half = design.train.length / 2

    def minutes(middle: float) -> float:
        return curve.time_at(min(middle + half, curve.places[-1])) / 60

    # The first block is counted from the exit signal, which is the one that guards it.
    ends, entry = (course.exit, *course.joints[1:]), course.joints[-1]
    blocks = tuple(Block(far - near, minutes(far) - minutes(near)) for near, far in pairwise(ends))
    clear, finish = (minutes(place) - minutes(entry) for place in (entry + half, course.axis))
    return Passing(design.train.length, blocks, minutes(course.exit), clear, finish, starts)


def running_time(design: Design, leg: Leg) -> RunningTime:
    """Allowances that the line file states are taken in place of the train's own."""

    def taken(starts: bool, stops: bool) -> float:
        run = passing(design, leg, starts, stops)
        return run.start + sum(block.minutes for block in run.blocks) + run.finish

    pure, stated = taken(False, False), design.line.allowances.of(design.category)
    return RunningTime(
        pure,
        taken(True, False) - pure if stated.start is None else stated.start,
        taken(False, True) - pure if stated.stop is None else stated.stop,
    )


@lru_cache(maxsize=4096)
def block_headways(design: Design, leg: Leg, starts: bool, stops: bool) -> tuple[Sum, ...]:
    """Under automatic block."""
    run = passing(design, leg, starts, stops)
    return tuple(headways(run, design.line.operations.perception, _blocks_apart(leg)))


@lru_cache(maxsize=4096)
def departure_headway(leader: Design, leg: Leg, *, starts: bool) -> float:
    """Until the exit signal shows green to a follower that stands at it."""
    run = replace(passing(leader, leg, starts, False), from_rest=True)
    return headways(run, leader.line.operations.perception, _blocks_apart(leg))[0].minutes


def _blocks_apart(leg: Leg) -> int:
    return {BlockSystem.TWO_ASPECT: 2, BlockSystem.FOUR_ASPECT: 4}.get(leg.track.system, 3)


def mean_speed(design: Design, leg: Leg, metres: float) -> float:
    """In km/h, of a passing train over its last `metres` to the axis."""
    course, curve = run_over(design, leg, False, False)
    end = course.axis + design.train.length / 2
    start = max(end - metres, curve.places[0])
    return 3.6 * (end - start) / (curve.time_at(end) - curve.time_at(start))

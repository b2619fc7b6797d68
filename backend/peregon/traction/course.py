"""The way from one station's axis to the next, over a line track and the main tracks."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from math import inf

from peregon.line.model import Line
from peregon.line.objects import Direction, LineTrack, Signal
from peregon.line.plan import Step
from peregon.line.routes.route import Route
from peregon.traction.curve import Curve, Limit, run_curve
from peregon.traction.performance import KMH, Performance
from peregon.traction.profile import Profile, profile_over


@dataclass(frozen=True, slots=True)
class Course:
    """Places are metres from the first axis. With no station, the boundary stands for the axis."""

    limits: tuple[Limit, ...]
    profile: Profile | None
    exit: float  # the signal that the train leaves by
    joints: tuple[float, ...]  # the ends of the blocks: first the station's limit, last the entry
    axis: float  # of the station ahead
    end: float  # of the track there
    signals: tuple[tuple[float, Signal], ...]  # that govern the train


def course_over(line: Line, track: LineTrack, direction: Direction) -> Course:
    blocks = [line.block_step(block, direction) for block in track.blocks_towards(direction)]
    sender, entry = track.sender(direction), blocks[-1].signal
    departure = _main(
        route
        for signal in (line.signals_at[sender] if sender else ())
        for route in line.routes_from[signal]
        if (route.line_track, route.direction) == (track.id, direction)
    )
    receptions = line.routes_from[entry.id] if entry else ()
    reception = _main(route for route in receptions if route.ends_on_track)
    behind = _whole_section(line.plan.before_signal[departure.start]) if departure else []
    out = [*behind, *departure.steps] if departure else []
    steps = [*out, *blocks, *(reception.steps if reception else ())]
    start = -sum(step.length for step in behind) / 2
    edges = list(accumulate((step.length for step in steps), initial=start))
    limits = []
    for k, step in enumerate(steps):
        limits.append(Limit(edges[k], edges[k + 1], step.speed * KMH))
        ways = (turn.way for turn in steps[k - 1].turns if turn.step is step) if k else ()
        # As in the simulator, a turnout's speed holds over the piece of track beyond it.
        limits += (Limit(edges[k], edges[k + 1], w.speed * KMH) for w in ways if w.speed < inf)
    last_track = line.sections[reception.sections[-1]].length if reception else 0
    return Course(
        tuple(limits),
        profile_over(steps, line, start),
        edges[len(behind)],
        tuple(edges[len(out) : len(out) + len(blocks) + 1]),
        edges[-1] - last_track / 2,
        edges[-1],
        tuple(
            (place, step.signal)
            for place, step in zip(edges[1:], steps, strict=True)
            if step.signal and step.signal.governs_trains
        ),
    )


def axis_curve(
    line: Line,
    track: LineTrack,
    direction: Direction,
    train: Performance,
    *,
    starts: bool = False,
    stops: bool = False,
) -> Curve:
    """The train's middle runs from axis to axis in `.seconds`. Raises Stall.

    Places are those of the head, from the first axis.
    """
    course, half = course_over(line, track, direction), train.length / 2
    return run_curve(
        train, half, course.axis + half, course.limits, course.profile, starts=starts, stops=stops
    )


def _main(routes: Iterable[Route]) -> Route | None:
    return min(
        (route for route in routes if not route.is_shunting),
        key=lambda route: (-(route.diverging_speed or inf), route.variant, len(route.switches)),
        default=None,
    )


def _whole_section(last: Step) -> list[Step]:
    """The steps by which a train comes along a track to its last one."""
    steps = [last]
    while earlier := [
        turn.step.reverse
        for turn in steps[0].reverse.turns
        if turn.step.section == last.section and turn.step.reverse not in steps
    ]:
        steps.insert(0, earlier[0])
    return steps

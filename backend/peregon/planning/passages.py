"""The ways through a station, and how long a train takes over each part of one."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

from peregon.line.haulage import Slope
from peregon.line.model import Line
from peregon.line.plan import Step
from peregon.line.routes.route import Route
from peregon.planning.traffic import Way
from peregon.traction.performance import KMH, SPEED_ON_TWO_YELLOWS, SPEED_ON_YELLOW, Performance
from peregon.traction.profile import profile_of, slopes_on
from peregon.traction.running import Stretch, passing_times

Limits = tuple[tuple[str, float], ...]  # sections, each with a restriction in km/h
_RUN_UP = 4000.0  # metres of line in which a train is back at its speed
_MOST_ROUTES = 5


@dataclass(frozen=True, slots=True)
class Passage:
    receptions: tuple[Route, ...]  # more than one where there are route signals
    departure: Route | None

    @property
    def track(self) -> str:
        return self.receptions[-1].sections[-1] if self.receptions else self.routes[0].approach

    @property
    def routes(self) -> tuple[Route, ...]:
        return (*self.receptions, self.departure) if self.departure else self.receptions


@dataclass(frozen=True, slots=True)
class PassageTimes:
    """Seconds. Time lost on the line in slowing and in regaining speed counts to the throats."""

    throat_in: float
    to_rest: float  # from the head entering the track; for a pass, to its midpoint at the axis
    from_rest: float  # from there to the exit signal
    throat_out: float


class _RunUp(NamedTuple):
    """The line on one side of a station."""

    stretches: tuple[Stretch, ...]
    slopes: tuple[Slope, ...]
    seconds: float  # for a train that comes onto it at the limit, and does not slow at its end


@lru_cache(maxsize=4096)
def passages_from(signal: str, onward: Way | None, line: Line) -> tuple[Passage, ...]:
    def extend(routes: tuple[Route, ...], start: str | None) -> Iterator[Passage]:
        if routes and onward is None:
            yield Passage(routes, None)
            return
        for route in line.routes_from[start] if start and len(routes) < _MOST_ROUTES else ():
            if onward and (route.line_track, route.direction) == onward:
                yield Passage(routes, route)
            elif route.ends_on_track and not route.is_shunting:
                yield from extend((*routes, route), route.next_signal)

    return tuple(extend((), signal))


def speed_on(step: Step, performance: Performance, limits: Limits) -> float:
    return min(
        performance.top_speed, step.speed * KMH, *(v * KMH for s, v in limits if s == step.section)
    )


@lru_cache(maxsize=16384)
def time_passage(
    passage: Passage,
    train: Performance,
    limits: Limits,
    line: Line,
    *,
    stops: bool,
    platform: bool,
    on_green: bool = False,
) -> PassageTimes:
    """With `on_green`, a train that stops has its exit signal clear before it comes in."""
    track = line.sections[passage.track]
    first = line.plan.before_signal[passage.routes[0].start]
    steps = [step for route in passage.routes for step in route.steps]
    speeds = {
        step: min(speed_on(step, train, limits), turn.way.speed * KMH)
        for before, step in pairwise([first, *steps])
        for turn in before.turns
        if turn.step is step
    }
    caution = _caution(passage) if stops and not on_green else inf
    coming = speed_on(first, train, limits)
    inward = [step for route in passage.receptions for step in route.steps]
    throat = [(s.length, min(speeds[s], caution)) for s in inward if s.section != track.id]
    own = line.plan.steps_in[track.id]
    on_track = min(caution, *(speeds.get(step, speed_on(step, train, limits)) for step in own))
    point = (
        train.stopping_point(track.length, platform) if stops else (track.length + train.length) / 2
    )
    point = min(point, track.length - 1)
    out = passage.departure.steps if passage.departure else ()
    onward = out[-1].turns[0].step if out else None
    beyond = speed_on(onward, train, limits) if onward else coming
    within: tuple[Stretch, ...] = (
        *(throat or [(1, min(coming, caution))]),
        (point, on_track),
        (track.length - point, on_track),
        *([(step.length, speeds[step]) for step in out] or [(1, coming)]),
    )
    if train.haul or line.gradients:
        before = _run_up(first, coming, train, limits, line)
        after = _run_up(onward, beyond, train, limits, line)
    else:
        before, after = _level(coming), _level(beyond)
    level = sum(length for length, _ in within), 0.0
    profile = profile_of((*before.slopes, level, *after.slopes))
    stretches = (*before.stretches, *within, *after.stretches)
    inside = len(before.stretches) + max(len(throat), 1)
    times = passing_times(train, stretches, inside if stops else None, profile)
    entered, rests, signal = times[inside - 1 : inside + 2]
    return PassageTimes(
        entered - before.seconds,
        rests - entered,
        signal - rests,
        times[-1] - signal - after.seconds,
    )


def _caution(passage: Passage) -> float:
    """The speed from the entry signal on, while the exit signal is closed."""
    turnouts = (route.diverging_speed or inf for route in passage.receptions)
    is_steep = min(turnouts, default=inf) * KMH < SPEED_ON_YELLOW
    return SPEED_ON_TWO_YELLOWS if is_steep else SPEED_ON_YELLOW


def _level(speed: float) -> _RunUp:
    return _RunUp(((_RUN_UP, speed),), ((_RUN_UP, 0.0),), _RUN_UP / speed)


def _run_up(
    block: Step | None, speed: float, train: Performance, limits: Limits, line: Line
) -> _RunUp:
    """A heavy train may need a whole line to regain its speed, and may never reach the limit."""
    track = block and line.track_of(block.section)
    if not (block and track and block.direction):
        return _level(speed)
    steps = [line.block_step(b, block.direction) for b in track.blocks_towards(block.direction)]
    stretches = tuple((step.length, speed_on(step, train, limits)) for step in steps)
    slopes = tuple(slope for step in steps for slope in slopes_on(step, line))
    return _RunUp(stretches, slopes, passing_times(train, stretches, None, profile_of(slopes))[-1])

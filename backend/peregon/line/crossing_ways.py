"""The ways by which a train comes to a level crossing, and the speeds allowed along them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from peregon.line.crossings import KMH, Zone, quickest_run, starting_delay
from peregon.line.model import Line
from peregon.line.objects import Direction, LevelCrossing, SignalKind
from peregon.line.plan import Step
from peregon.line.routes.route import Route

_MOST_TRIED = 200  # paths back through a throat


@dataclass(frozen=True, slots=True)
class Way:
    """A route, or a direction on the open line. Its steps end with the crossing's section."""

    steps: tuple[Step, ...]
    route: Route | None = None
    direction: Direction | None = None


def ways_over(crossing: LevelCrossing, line: Line, warning: float) -> Iterator[Way]:
    """A crossing on the open line is taken by route where its approach reaches into a station."""
    track = line.track_of(crossing.section)
    if track is None:
        over = (route for route in line.routes.values() if crossing.section in route.sections)
        yield from (Way(steps, r) for r in over if (steps := _up_to(r.steps, crossing.section)))
        return
    for direction in Direction:
        if not track.reversible and track.normal_direction not in (None, direction):
            continue
        blocks = [line.block_step(block, direction) for block in track.blocks_towards(direction)]
        steps = _up_to(blocks, crossing.section)
        departures = [
            Way((*(s for s in route.steps if s.section not in track.blocks), *steps), route)
            for route in line.routes.values()
            if route.line_track == track.id and route.direction is direction
        ]
        if departures and not _is_long_enough(steps, warning):
            yield from departures
        else:
            yield Way(steps[-1:], direction=direction)


def approach_of(way: Way, warning: float) -> tuple[Step, ...]:
    """Whole track circuits, back from the crossing, until they are long enough or the plan ends."""
    for first in reversed(range(len(way.steps))):
        if _is_approach(way.steps[first:], warning):
            return way.steps[first:]
    longest, paths, tried = way.steps, [way.steps], 0
    while paths and (tried := tried + 1) <= _MOST_TRIED:
        if _is_approach(steps := paths.pop(), warning):
            return steps
        longest = max(longest, steps, key=lambda path: sum(step.length for step in path))
        # The quickest turn goes on top, and so is tried first.
        turns = sorted(steps[0].reverse.turns, key=lambda t: min(t.way.speed, t.step.speed))
        paths += [(t.step.reverse, *steps) for t in turns if t.step.reverse not in steps]
    return longest


def pieces_of(steps: Sequence[Step]) -> list[tuple[Step, Zone]]:
    """As far as the middle of the last section. A turnout slows its own pieces on either side."""
    limits = [step.speed for step in steps]
    for index, (step, following) in enumerate(pairwise(steps)):
        speed = max(turn.way.speed for turn in step.turns if turn.step is following)
        for side in (index, index + 1):
            if steps[side].section == step.node.section:
                limits[side] = min(limits[side], speed)
    beyond = sum(step.length for step in steps if step.section == steps[-1].section) / 2
    left, pieces = sum(step.length for step in steps) - beyond, []
    for step, limit in zip(steps, limits, strict=True):
        if (length := min(step.length, left)) > 0:
            pieces.append((step, Zone(length, limit)))
        left -= step.length
    return pieces


def zones_of(steps: Sequence[Step]) -> list[Zone]:
    by_limit = groupby((zone for _, zone in pieces_of(steps)), key=lambda zone: zone.limit)
    return [Zone(sum(zone.length for zone in zones), limit) for limit, zones in by_limit]


def is_delayed(route: Route, line: Line) -> bool:
    return line.signals[route.start].role is not SignalKind.ENTRY


def signal_delay(route: Route, line: Line) -> int:
    """For a train that starts from the signal towards a crossing on its route."""
    delays = [0]
    for section in route.sections if is_delayed(route, line) else ():
        for crossing in line.crossings_on.get(section, ()):
            run = quickest_run(zones_of(_up_to(route.steps, section)), from_rest=True)
            delays.append(starting_delay(sum(part.time for part in run), crossing.warning_time))
    return max(delays)


def _up_to(steps: Sequence[Step], section: str) -> tuple[Step, ...]:
    inside = [index for index, step in enumerate(steps) if step.section == section]
    return tuple(steps[: inside[-1] + 1]) if inside else ()


def _is_approach(steps: Sequence[Step], warning: float) -> bool:
    from_a_joint = all(turn.step.section != steps[0].section for turn in steps[0].reverse.turns)
    return from_a_joint and _is_long_enough(steps, warning)


def _is_long_enough(steps: Sequence[Step], warning: float) -> bool:
    zones = zones_of(steps)
    fastest = max((zone.limit for zone in zones), default=steps[-1].speed)
    return sum(zone.length for zone in zones) >= KMH * fastest * warning

"""Puts a train's times in running order: over midnight, up a column, or in from a branch."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from peregon.graph.timetable import DAY, Stop

LONGEST_STEP = DAY // 2  # a longer step forward is a slip backward
_LOOK_BACK = 12  # how many wrong times in a row can be stepped over
_LEAP = 45 * 60
_MAX_BRANCHES = 8


class Timing(NamedTuple):
    station: str
    seconds: int
    row: int
    column: int


Visit = list[Timing]  # the times that are printed against one station


class Course(NamedTuple):
    timings: list[Timing]
    upward: bool = False
    guessed_branch: Timing | None = None


def find_course(visits: list[Visit], downward: bool, begins_midway: bool) -> Course:
    """The order in which a train makes the visits, which are listed from the top."""
    steps = [_step(a[-1], b[0]) for a, b in pairwise(visits)]
    backward = sum(step > LONGEST_STEP for step in steps)
    upward = not downward and backward > sum(0 < step <= LONGEST_STEP for step in steps)
    plain = _walk(visits, upward)
    if _runs_forward(plain):
        return Course(plain, upward)
    # A branch is listed below the main line, so a train that comes off it begins lower down.
    joined = [
        Course(first + second, upward)
        for cut in _cuts(visits, steps)
        for first, second in _arrangements(visits[:cut], visits[cut:])
        if first[-1].station == second[0].station and _runs_forward(first + second)
    ]
    if joined:
        return min(joined, key=lambda course: _step(course.timings[0], course.timings[-1]))
    if begins_midway and backward == 1 and not upward:
        cut = next(index for index, step in enumerate(steps, start=1) if step > LONGEST_STEP)
        rotated = _walk(visits[cut:] + visits[:cut], False)
        if len(visits) - cut > 1 and _runs_forward(rotated):
            return Course(rotated, guessed_branch=rotated[0])
    return Course(plain, upward)


def rises(timings: Sequence[Timing]) -> bool:
    return all(a.seconds <= b.seconds for a, b in pairwise(timings))


def in_sequence(timings: list[Timing]) -> tuple[list[Timing], list[Timing]]:
    """The most times that run forward, counted from the first day's midnight, and the rest."""
    kept = list(range(len(timings))) if _runs_forward(timings) else _longest_run(timings)
    run: list[Timing] = []
    for index in kept:
        timing = timings[index]
        seconds = run[-1].seconds + _step(run[-1], timing) if run else timing.seconds
        run.append(timing if seconds == timing.seconds else timing._replace(seconds=seconds))
    return run, [timings[index] for index in sorted(set(range(len(timings))) - set(kept))]


def calls(timings: Sequence[Timing]) -> Iterator[tuple[Timing, Stop]]:
    """One stop for each run of times at a station, with the first of them."""
    start = 0
    for end, timing in enumerate(timings, start=1):
        if end == len(timings) or timings[end].station != timing.station:
            first = timings[start]
            yield first, Stop(first.station, first.seconds, timing.seconds, None, first.row)
            start = end


def _step(a: Timing, b: Timing) -> int:
    return (b.seconds - a.seconds) % DAY


def _runs_forward(timings: Sequence[Timing]) -> bool:
    return all(_step(a, b) <= LONGEST_STEP for a, b in pairwise(timings))


def _walk(visits: list[Visit], upward: bool) -> list[Timing]:
    if not upward:
        return [timing for visit in visits for timing in visit]
    # Read upward, a station's arrival is printed now above its departure, now below.
    turned = (visit if _runs_forward(visit) else visit[::-1] for visit in reversed(visits))
    return [timing for visit in turned for timing in visit]


def _cuts(visits: list[Visit], steps: list[int]) -> list[int]:
    """Where a branch may begin: the times turn round, or a station is listed again."""
    turns = [step > LONGEST_STEP for step in steps]
    cuts = [turns.index(way) + 1 for way in (True, False) if way in turns]
    seen = set()
    for index, visit in enumerate(visits):
        if visit[0].station in seen:
            cuts.append(index)
        seen.add(visit[0].station)
    return cuts[:_MAX_BRANCHES]


def _arrangements(
    upper: list[Visit], lower: list[Visit]
) -> Iterator[tuple[list[Timing], list[Timing]]]:
    for upper_way, lower_way in product((False, True), repeat=2):
        main, branch = _walk(upper, upper_way), _walk(lower, lower_way)
        yield main, branch
        yield branch, main


def _longest_run(timings: list[Timing]) -> list[int]:
    """Of runs that keep as many times, the quickest: 19.18, 18.23, 19.30 loses 18.23."""
    best: list[tuple[int, int, int]] = []  # for each end: the score, minus the duration, and whence
    for index, timing in enumerate(timings):
        ways, nearest = [(1, 0, -1)], DAY
        for earlier in range(max(0, index - _LOOK_BACK), index):
            step = _step(timings[earlier], timing)
            # A leap back to the hour of an earlier time ends a run of cells with a wrong hour.
            gain = -1 if step > max(_LEAP, 2 * nearest) else 1
            nearest = min(nearest, step)
            if step <= LONGEST_STEP:
                ways.append((best[earlier][0] + gain, best[earlier][1] - step, earlier))
        best.append(max(ways))
    run = [max(range(len(best)), key=lambda index: best[index][:2])]
    while best[run[-1]][2] >= 0:
        run.append(best[run[-1]][2])
    return run[::-1]

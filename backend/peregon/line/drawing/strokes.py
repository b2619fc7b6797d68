"""Turns the course of each piece of track into the shapes of sections."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, pairwise
from math import dist

from peregon.line.drawing import sizes
from peregon.line.drawing.shapes import Berth, Point, SectionShape, SectionWay, Stroke
from peregon.line.objects import Position
from peregon.line.plan import Step, TrackPlan

Course = tuple[Step, list[Point]]  # both lead rightwards

_MOST_WAYS = 64  # a section with more is shown lit as a whole


def section_shapes(
    courses: list[Course], plan: TrackPlan, fine: bool = False
) -> list[SectionShape]:
    """With `fine`, the joints of short sections are hairlines, or a throat would look dashed."""
    by_section = defaultdict(list)
    for course in courses:
        by_section[course[0].section].append(course)
    return [_shape(section, own, plan, fine) for section, own in by_section.items()]


def stretch_of(points: list[Point], start: float, end: float) -> list[Point]:
    """The part of a polyline between two distances along it."""
    part, gone = [], 0.0
    for a, b in pairwise(points):
        length = dist(a, b)
        if length and gone < end and start < gone + length:
            for along in (max(start - gone, 0), min(end - gone, length)):
                share = along / length
                x, y = a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share
                part.append((round(x, 2), round(y, 2)))
        gone += length
    return list(dict.fromkeys(part))


def _shape(section: str, courses: list[Course], plan: TrackPlan, fine: bool) -> SectionShape:
    strokes: list[Stroke] = []
    drawn_by = defaultdict(list)
    for step, points in courses:
        for stroke in _strokes(step, points, fine):
            drawn_by[step].append(len(strokes))
            drawn_by[step.reverse].append(len(strokes))
            strokes.append(stroke)
    ways = {
        frozenset(index for step in steps for index in drawn_by[step]): needs
        for steps, needs in islice(_ways_through(section, plan), 2 * _MOST_WAYS + 1)
        if needs
    }
    onward = (turn.step.section for step, _ in courses for turn in step.turns)
    return SectionShape(
        id=section,
        strokes=strokes,
        ways=[SectionWay(needs=needs, strokes=sorted(lit)) for lit, needs in ways.items()]
        if len(ways) <= _MOST_WAYS
        else [],
        berth=_berth(courses),
        on_right=[other for other in dict.fromkeys(onward) if other != section],
    )


def _strokes(step: Step, points: list[Point], fine: bool) -> Iterator[Stroke]:
    length = sum(dist(a, b) for a, b in pairwise(points))
    most = length / (60 if fine else 4)
    start, end = min(_joint_gap(step.reverse), most), length - min(_joint_gap(step), most)
    left, right = _blade(step.reverse), _blade(step)
    blade = min(sizes.BLADE, (end - start) * (0.4 if left and right else 0.8))
    if left:
        yield Stroke(points=stretch_of(points, start, start + blade), blade=left)
        start += blade
    if right:
        yield Stroke(points=stretch_of(points, end - blade, end), blade=right)
        end -= blade
    yield Stroke(points=stretch_of(points, start, end), blade={})


def _joint_gap(step: Step) -> float:
    return sizes.JOINT_GAP if any(turn.step.section != step.section for turn in step.turns) else 0


def _blade(arriving: Step) -> dict[str, Position]:
    """What every way on from this leg needs."""
    needs = [turn.way.needs for turn in arriving.turns]
    first = needs[0].items() if needs else ()
    return {switch: at for switch, at in first if all(other.get(switch) is at for other in needs)}


def _ways_through(
    section: str, plan: TrackPlan
) -> Iterator[tuple[list[Step], dict[str, Position]]]:
    paths: list[tuple[list[Step], dict[str, Position]]]
    paths = [([step], {}) for step in plan.entrances(section)]
    while paths:
        steps, needs = paths.pop()
        inside = [turn for turn in steps[-1].turns if turn.step.section == section]
        if not inside:
            yield steps, needs
        for step, way in inside:
            if step not in steps and all(needs.get(s, at) is at for s, at in way.needs.items()):
                paths.append(([*steps, step], {**needs, **way.needs}))


def _berth(courses: list[Course]) -> Berth:
    """The level on which most of the section lies, or its switches, which every train passes."""
    levels = defaultdict(list)
    for _, points in courses:
        for a, b in pairwise(points):
            levels[(a[1] + b[1]) / 2].append((a[0], b[0]))
    at_switches = [points[-1][1] for step, points in courses if len(step.node.ways) > 1]
    y = max(
        [y for y in at_switches if y in levels] or levels,
        key=lambda y: sum(right - left for left, right in levels[y]),
    )
    xs = [x for span in levels[y] for x in span]
    return Berth(left=min(xs), right=max(xs), y_leftwards=y, y_rightwards=y)

"""Draws the threads, with their minutes, numbers and running times."""

from collections.abc import Iterator, Sequence
from math import dist

from peregon.formats.graph_sheet.courses import Course, Stretch, runs_over, stretches
from peregon.formats.graph_sheet.font import width_of
from peregon.formats.graph_sheet.frame import Frame, Strip
from peregon.formats.graph_sheet.labels import (
    NUMBER,
    minute_places,
    number_place,
    obtuse_angles,
    running_places,
)
from peregon.formats.graph_sheet.lettering import Lettering
from peregon.formats.graph_sheet.shapes import WHITE, Dot, Path, Point, Shape, Text
from peregon.graph.report.period import Period
from peregon.line.norms import Category
from peregon.protocol.state import Stroke

# Executed, planned, and the width, which tells passenger trains apart in monochrome.
PENS = {
    Category.PASSENGER: ("#d0101c", "#f2b0b3", 0.45),
    Category.SUBURBAN: ("#087a36", "#a3d4b5", 0.33),
    Category.FREIGHT: ("#10244d", "#b0bcd4", 0.24),
    Category.OTHER: ("#7a4a12", "#d8c3a6", 0.24),
}
CORRECTED = "#ffdd00"
GAP = (0.25, 0.7)
_DASHES = {"dashed": (1.8, 0.9), "dash_dot": (2.4, 0.7, 0.4, 0.7)}
_DOT = 0.65
_NUMBER_EVERY = 5  # stations


def stroked(points: Sequence[Point], colour: str, width: float, stroke: Stroke) -> list[Shape]:
    if stroke == "double":
        return [Path(points, colour, 2 * width + 0.3), Path(points, WHITE, 0.3)]
    return [Path(points, colour, width, _DASHES.get(stroke, ()))]


class Threads:
    def __init__(
        self, courses: Sequence[Course], frame: Frame, period: Period, lettering: Lettering
    ) -> None:
        self._frame, self._period, self._lettering = frame, period, lettering
        self._executed = {course.run for course in courses if not course.planned}
        self._drawn = [
            (course, strip, list(stretches(course, frame, strip, period.links)))
            for course in courses
            if course.knots[0].time <= frame.end and course.knots[-1].time >= frame.start
            for strip in frame.strips
            if runs_over(course, strip)
        ]

    def lines(self) -> Iterator[Shape]:
        for course, _, parts in self._drawn:
            colour, faint, width = PENS[course.category]
            for points, recorded in _joined(parts):
                if course.planned:
                    yield from stroked(points, faint, 0.16, course.stroke)
                    continue
                self._lettering.avoid(points)
                if recorded:
                    yield from stroked(points, colour, width, course.stroke)
                else:
                    yield Path(points, colour, 0.24, GAP)

    def dots(self) -> Iterator[Shape]:
        for course, index, _, (x, y) in self._events():
            if "corrected" in (course.knots[index].event or ()):
                self._lettering.reserve(x, y, _DOT)
                yield Dot(x, y, _DOT, CORRECTED)
            elif len(course.knots) == 1:
                yield Dot(x, y, _DOT / 2, PENS[course.category][0])

    def letter_minutes(self) -> None:
        for course, index, strip, (x, y) in self._events():
            digit = str(self._period.local(course.knots[index].time).minute % 10)
            angles, colour = obtuse_angles(course, index, strip), PENS[course.category][0]
            self._lettering.place(minute_places(digit, x, y, angles, colour), 1.2)

    def _events(self) -> Iterator[tuple[Course, int, Strip, Point]]:
        frame = self._frame
        for course, strip, _ in self._drawn:
            for index, knot in enumerate(course.knots):
                if (
                    knot.event
                    and frame.start <= knot.time <= frame.end
                    and knot.station in strip.ys
                ):
                    yield course, index, strip, (frame.x(knot.time), strip.ys[knot.station])

    def letter_numbers(self) -> None:
        for course, strip, parts in sorted(self._drawn, key=lambda drawn: drawn[0].planned):
            if not (course.planned and course.run in self._executed):
                self._number(course, strip, parts)
        for course, _, parts in self._drawn:
            for part in parts:
                event = part.reached.event
                if event and "running" in event and part.reached.time <= self._frame.end:
                    text = f"{event['running']:+}".replace("-", "−")
                    self._lettering.place(running_places(part, text, PENS[course.category][0]))

    def _number(self, course: Course, strip: Strip, parts: list[Stretch]) -> None:
        colour = "#8a929b" if course.planned else PENS[course.category][0]
        moving = [part for part in parts if part.moves] or parts
        firsts = range(0, max(1, len(moving) - 2), _NUMBER_EVERY)
        for group in filter(None, (moving[first : first + _NUMBER_EVERY - 2] for first in firsts)):
            room = width_of(course.number, NUMBER, True) + 3
            roomy = [part for part in group if dist(part.start, part.end) > room] or group
            self._lettering.place(
                number_place(part, share, course, colour)
                for part in roomy
                for share in ((0.5, 0.3, 0.7) if dist(part.start, part.end) > 2 * room else (0.5,))
            )
        lone = course.knots[0]
        if len(course.knots) == 1 and lone.station in strip.ys:
            x, y = self._frame.x(lone.time), strip.ys[lone.station]
            self._lettering.place(
                Text(x, y + drop, course.number, NUMBER, colour, "middle", True)
                for drop in (-2.4, 4)
            )


def _joined(parts: Sequence[Stretch]) -> list[tuple[list[Point], bool]]:
    lines: list[tuple[list[Point], bool]] = []
    for part in parts:
        if lines and lines[-1][1] == part.recorded and dist(lines[-1][0][-1], part.start) < 0.01:
            lines[-1][0].append(part.end)
        else:
            lines.append(([part.start, part.end], part.recorded))
    return lines

"""Draws the threads, with their minutes, numbers and running times."""

from collections.abc import Iterator, Sequence
from math import atan2, degrees, dist

from peregon.formats.graph_sheet.courses import Course, Stretch, runs_over, stretches
from peregon.formats.graph_sheet.font import CAPITAL, width_of
from peregon.formats.graph_sheet.frame import Frame, Strip
from peregon.formats.graph_sheet.lettering import Lettering
from peregon.formats.graph_sheet.shapes import WHITE, Anchor, Dot, Path, Point, Shape, Text
from peregon.graph.report.period import Period
from peregon.line.norms import Category, leading_number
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
_DIGIT, _NUMBER, _RUNNING = 2.1, 2.5, 1.9
_NUMBER_EVERY = 6  # stations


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

    def events(self) -> Iterator[Shape]:
        """Letters the minutes, and gives the dots."""
        for course, strip, parts in self._drawn:
            colour = PENS[course.category][0]
            for index, knot in enumerate(course.knots):
                on_page = self._frame.start <= knot.time <= self._frame.end
                if not (knot.event and on_page and knot.station in strip.ys):
                    continue
                x, y = self._frame.x(knot.time), strip.ys[knot.station]
                digit = str(self._period.local(knot.time).minute % 10)
                self._lettering.place(_minute(digit, x, y, _angles(course, index, strip), colour))
                if "corrected" in knot.event:
                    yield Dot(x, y, 0.65, CORRECTED)
                elif not parts:
                    yield Dot(x, y, 0.3, colour)

    def letter(self) -> None:
        for course, strip, parts in sorted(self._drawn, key=lambda drawn: drawn[0].planned):
            if not (course.planned and course.run in self._executed):
                self._number(course, strip, parts)
        for course, _, parts in self._drawn:
            for part in parts:
                event = part.reached.event
                if event and "running" in event and part.reached.time <= self._frame.end:
                    text = f"{event['running']:+}".replace("-", "−")
                    self._lettering.place(_beside(part, text, PENS[course.category][0]))

    def _number(self, course: Course, strip: Strip, parts: list[Stretch]) -> None:
        colour = "#8a929b" if course.planned else PENS[course.category][0]
        moving = [part for part in parts if part.moves] or parts
        firsts = range(0, max(1, len(moving) - 2), _NUMBER_EVERY)
        for group in filter(None, (moving[first : first + _NUMBER_EVERY - 2] for first in firsts)):
            room = width_of(course.number, _NUMBER, True) + 3
            roomy = [part for part in group if dist(part.start, part.end) > room] or group
            self._lettering.place(
                _along(part, share, course, colour)
                for part in roomy
                for share in ((0.5, 0.3, 0.7) if dist(part.start, part.end) > 2 * room else (0.5,))
            )
        lone = course.knots[0]
        if len(course.knots) == 1 and lone.station in strip.ys:
            x, y = self._frame.x(lone.time), strip.ys[lone.station]
            self._lettering.place(
                Text(x, y + drop, course.number, _NUMBER, colour, "middle", True)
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


def _angles(course: Course, index: int, strip: Strip) -> list[tuple[int, int]]:
    """The obtuse angles that a minute may stand in, as steps right and down from its event."""
    knot = course.knots[index]
    here = strip.ys[knot.station]

    def side(others: Sequence[str]) -> int:
        other = next((station for station in others if station != knot.station), None)
        return 0 if other is None or other not in strip.ys else 1 if strip.ys[other] > here else -1

    stations = [knot.station for knot in course.knots]
    came, goes = side(stations[:index][::-1]), side(stations[index:])
    by_number = 1 if leading_number(course.number) % 2 else -1
    arriving, leaving = (1, came or -goes or -by_number), (-1, goes or -came or by_number)
    kind = knot.event["kind"] if knot.event else "pass"
    return {"arrival": [arriving], "departure": [leaving], "pass": [leaving, arriving]}[kind]


def _minute(
    digit: str, x: float, y: float, angles: list[tuple[int, int]], colour: str
) -> Iterator[Text]:
    for aside, away in ((0.15, 0.4), (0.7, 0.4), (-0.3, 2.1), (1.3, 0.4), (0.6, 2.1)):
        for right, down in angles:
            anchor: Anchor = "start" if right > 0 else "end"
            baseline = y + away + _DIGIT * CAPITAL if down > 0 else y - away
            yield Text(x + right * aside, baseline, digit, _DIGIT, colour, anchor)


def _point(part: Stretch, share: float) -> Point:
    (x0, y0), (x1, y1) = part.start, part.end
    return x0 + (x1 - x0) * share, y0 + (y1 - y0) * share


def _along(part: Stretch, share: float, course: Course, colour: str) -> Text:
    across, down = part.end[0] - part.start[0], part.end[1] - part.start[1]
    lift = (0.85 if course.stroke == "double" else 0.6) / (dist(part.start, part.end) or 1)
    x, y = _point(part, share)
    angle = degrees(atan2(down, across))
    x, y = x + down * lift, y - across * lift
    return Text(x, y, course.number, _NUMBER, colour, "middle", not course.planned, angle)


def _beside(part: Stretch, text: str, colour: str) -> Iterator[Text]:
    below: tuple[Anchor, Anchor] = ("end", "start")
    for anchor in below if part.end[1] > part.start[1] else below[::-1]:
        for share in (0.5, 0.65, 0.35, 0.78, 0.22):
            x, y = _point(part, share)
            yield Text(
                x + (0.6 if anchor == "start" else -0.6), y + 0.8, text, _RUNNING, colour, anchor
            )

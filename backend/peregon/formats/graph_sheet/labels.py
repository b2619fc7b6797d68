"""Where the conventions let a thread's labels stand, the best place first."""

from collections.abc import Iterator, Sequence
from math import atan2, degrees, dist

from peregon.formats.graph_sheet.courses import Course, Stretch
from peregon.formats.graph_sheet.font import CAPITAL
from peregon.formats.graph_sheet.frame import Strip
from peregon.formats.graph_sheet.shapes import Anchor, Point, Text
from peregon.line.norms import leading_number

_DIGIT, NUMBER, _RUNNING = 2.3, 2.7, 2.0


def obtuse_angles(course: Course, index: int, strip: Strip) -> list[tuple[int, int]]:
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


def minute_places(
    digit: str, x: float, y: float, angles: list[tuple[int, int]], colour: str
) -> Iterator[Text]:
    for aside, away in ((0.25, 0.45), (0.8, 0.45), (1.4, 0.45), (-0.2, 2.3), (0.8, 2.3)):
        for right, down in angles:
            anchor: Anchor = "start" if right > 0 else "end"
            baseline = y + away + _DIGIT * CAPITAL if down > 0 else y - away
            yield Text(x + right * aside, baseline, digit, _DIGIT, colour, anchor)


def _point(part: Stretch, share: float) -> Point:
    (x0, y0), (x1, y1) = part.start, part.end
    return x0 + (x1 - x0) * share, y0 + (y1 - y0) * share


def number_place(part: Stretch, share: float, course: Course, colour: str) -> Text:
    across, down = part.end[0] - part.start[0], part.end[1] - part.start[1]
    lift = (0.95 if course.stroke == "double" else 0.7) / (dist(part.start, part.end) or 1)
    x, y = _point(part, share)
    angle = degrees(atan2(down, across))
    x, y = x + down * lift, y - across * lift
    return Text(x, y, course.number, NUMBER, colour, "middle", not course.planned, angle)


def running_places(part: Stretch, text: str, colour: str) -> Iterator[Text]:
    below: tuple[Anchor, Anchor] = ("end", "start")
    for anchor in below if part.end[1] > part.start[1] else below[::-1]:
        for share in (0.5, 0.65, 0.35, 0.78, 0.22):
            x, y = _point(part, share)
            yield Text(
                x + (0.6 if anchor == "start" else -0.6), y + 0.8, text, _RUNNING, colour, anchor
            )

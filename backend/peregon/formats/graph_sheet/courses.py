"""Planned and executed trains, as lines across one strip of a page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from peregon.formats.graph_sheet.frame import Frame, Strip
from peregon.formats.graph_sheet.shapes import Point
from peregon.graph.report.period import Period
from peregon.graph.report.speeds import Links
from peregon.graph.schedule import Run
from peregon.graph.strokes import stroke_of
from peregon.line.norms import Category
from peregon.protocol.state import EventView, Stroke, ThreadView
from peregon.protocol.times import to_seconds


@dataclass(frozen=True, slots=True)
class Knot:
    station: str
    time: float
    event: EventView | None = None


@dataclass(frozen=True, slots=True)
class Course:
    number: str
    category: Category
    stroke: Stroke
    knots: Sequence[Knot]
    run: str | None
    planned: bool = False


@dataclass(frozen=True, slots=True)
class Stretch:
    """From one knot to the next, cut off at the edges of the page."""

    start: Point
    end: Point
    left: Knot
    reached: Knot
    recorded: bool  # false where the train went by stations unseen

    @property
    def moves(self) -> bool:
        return self.left.station != self.reached.station


def planned_course(run: Run) -> Course:
    knots = [
        Knot(call.station, time)
        for call in run.calls
        for time in dict.fromkeys((call.arrival, call.departure))
    ]
    return Course(run.number, run.category, stroke_of(run.number), knots, run.id, planned=True)


def executed_course(thread: ThreadView, period: Period) -> Course:
    knots = [Knot(e["station"], to_seconds(e["time"]), e) for e in thread["events"]]
    if thread["id"] in period.live and thread["events"][-1]["kind"] == "arrival":
        knots.append(Knot(knots[-1].station, max(period.now, knots[-1].time)))
    number = thread["number"] + ("?" if thread["provisional"] else "")
    return Course(number, thread["category"], thread.get("stroke", "solid"), knots, thread["run"])


def runs_over(course: Course, strip: Strip) -> bool:
    """A train that only touches a strip's junction is drawn on the strip that it runs along."""
    stations = {knot.station for knot in course.knots}
    return len(stations & strip.ys.keys()) >= min(2, len(stations))


def stretches(course: Course, frame: Frame, strip: Strip, links: Links) -> Iterator[Stretch]:
    for left, reached in pairwise(course.knots):
        link = left.station, reached.station
        on_page = reached.time > frame.start and left.time < frame.end
        if not (on_page and left.station in strip.ys and reached.station in strip.ys):
            continue
        recorded = left.station == reached.station or strip.joins(*link)
        if recorded or link not in links:
            y0, y1 = strip.ys[left.station], strip.ys[reached.station]
            slope = (y1 - y0) / ((reached.time - left.time) or 1)
            first, last = max(left.time, frame.start), min(reached.time, frame.end)
            start = frame.x(first), y0 + slope * (first - left.time)
            end = frame.x(last), y1 - slope * (reached.time - last)
            yield Stretch(start, end, left, reached, recorded)

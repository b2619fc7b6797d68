"""A day's timetable as a graph, with a ring on each violation."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from peregon.engineering.plots import Axis, Panel, Plot, Point, Series, Spot, Tick, Tone
from peregon.engineering.sheet import Text
from peregon.engineering.units import CLOCK
from peregon.engineering.violations.check import Violation
from peregon.engineering.violations.words import sentence
from peregon.graph.runs import Run
from peregon.graph.strips import strips_of
from peregon.graph.timetable import DAY
from peregon.line.model import Line
from peregon.line.norms import Category

_TONES: dict[Category, Tone] = {Category.PASSENGER: "second", Category.SUBURBAN: "third"}
_SHOWN = 6 * 3600
_STATIONS_A_HEIGHT = 4.5


def day_plot(
    title: Text, runs: Sequence[Run], found: Sequence[Violation], line: Line, midnight: float
) -> Plot:
    """A panel for the main line, and one for each branch."""
    panels = []
    for strip in strips_of(line):
        heights = {each["station"]: each["distance"] for each in strip["stations"]}
        ticks = [Tick(y, line.stations[station].name) for station, y in heights.items()]
        series = [
            Series(run.number, points, "thread", _TONES.get(run.category, "first"))
            for run in runs
            for points in _threads(run, heights, midnight)
        ]
        spots = [
            Spot(
                violation.time - midnight,
                y,
                sentence(violation, line),
                "warning" if violation.kind == "running_time" else "fault",
            )
            for violation in found
            if (y := _height(violation, heights)) is not None
        ]
        axis = Axis("", ticks=ticks, reverse=True)
        panels.append(
            Panel(axis, series, spots=spots, height=max(len(ticks) / _STATIONS_A_HEIGHT, 0.8))
        )
    start = min(max(found[0].time - midnight - 3600, 0), DAY - _SHOWN) if found else 0
    start -= start % 3600
    return Plot(title, Axis("", CLOCK, 0, DAY), panels, window=(start, start + _SHOWN))


def _threads(run: Run, heights: dict[str, float], midnight: float) -> Iterator[list[Point]]:
    for on_strip, calls in groupby(run.calls, lambda call: call.station in heights):
        if on_strip:
            points = (
                (t - midnight, heights[c.station]) for c in calls for t in (c.arrival, c.departure)
            )
            yield list(dict.fromkeys(points))


def _height(violation: Violation, heights: dict[str, float]) -> float | None:
    beyond = violation.leg.to if violation.leg and violation.share else violation.station
    if violation.station not in heights or beyond not in heights:
        return None
    near = heights[violation.station]
    return near + violation.share * (heights[beyond] - near)

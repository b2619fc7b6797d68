"""A sheet's plots on paper, one below another, as SVG."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, floor, log10

from peregon.engineering.plots import Axis, Bars, Panel, Plot, Point, Series, Tick
from peregon.formats.design.wording import Wording
from peregon.formats.graph_sheet.font import fitted, width_of
from peregon.formats.graph_sheet.shapes import INK, QUIET, Box, Document, Dot, Path, Shape, Text
from peregon.formats.graph_sheet.svg import write_svg

_WIDTH, _LEFT, _RIGHT = 280.0, 32.0, 272.0  # mm
_PANEL, _BAR, _LETTER = 55.0, 6.0, 2.8
_GRID = "#d5d9dd"
_TONES = {
    "first": "#0a69c2",
    "second": "#8a4fc7",
    "third": "#0b8a84",
    "fourth": "#8a6d1d",
    "muted": "#7b8691",
    "good": "#13773f",
    "warning": "#c26a00",
    "fault": "#d0201b",
}
_CLOCK_STEPS = (60, 300, 600, 1800, 3600, 7200, 10800, 21600, 43200)


@dataclass(frozen=True)
class _Scale:
    low: float
    high: float
    start: float
    end: float
    ticks: Sequence[Tick]

    def __call__(self, value: float) -> float:
        share = (min(max(value, self.low), self.high) - self.low) / (self.high - self.low)
        return self.start + share * (self.end - self.start)


def draw_plots(title: str, plots: Sequence[Plot | Bars], say: Wording) -> bytes:
    paper = _Paper(say)
    for plot in plots:
        paper.top += 8
        paper.shapes.append(Text(4, paper.top, say(plot.title), 4, bold=True))
        if isinstance(plot, Bars):
            paper.bars(plot)
        else:
            paper.plot(plot)
    return write_svg(Document(title, _WIDTH, paper.top + 4, [paper.shapes]))


class _Paper:
    def __init__(self, say: Wording) -> None:
        self.say, self.top, self.shapes = say, 0.0, list[Shape]()

    def plot(self, plot: Plot) -> None:
        along = [x for panel in plot.panels for series in panel.series for x, _ in series.points]
        x = self._scale(plot.x, along + [mark.at for mark in plot.landmarks], _LEFT, _RIGHT, 12)
        self.top = first = self.top + (7 if plot.landmarks else 1)
        for panel in plot.panels:
            self._panel(panel, x)
        free = 0.0
        for mark in sorted(plot.landmarks, key=lambda mark: x(mark.at)):
            at, label, colour = x(mark.at), self.say(mark.label), _TONES[mark.tone]
            self.shapes.append(Path([(at, first), (at, self.top)], colour, 0.2, (1, 0.6)))
            if at - (half := width_of(label, _LETTER) / 2) > free:
                self.shapes.append(Text(at, first - 1, label, _LETTER, INK, "middle"))
                free = at + half + 1
        for span in plot.spans:
            (left, right), label = sorted((x(span.start), x(span.end))), self.say(span.label)
            colour = _TONES[span.flag or "muted"]
            self.shapes.append(
                Box(left + 0.2, self.top + 1, right - 0.2, self.top + 5, colour, 0.2)
            )
            if width_of(label, _LETTER) < right - left:
                self.shapes.append(
                    Text((left + right) / 2, self.top + 4, label, _LETTER, INK, "middle")
                )
        self.top += 5 if plot.spans else 0
        self._foot(plot.x, x)

    def bars(self, plot: Bars) -> None:
        totals = [0, *(sum(bar.values) for bar in plot.bars), *(limit.at for limit in plot.limits)]
        x = self._scale(plot.axis, [total * 1.08 for total in totals], 70, _RIGHT, 8)
        colours = [list(_TONES.values())[n % 5] for n in range(len(plot.parts))]
        self._legend(70, list(zip(map(self.say, plot.parts), colours, strict=True)))
        first = self.top
        for bar in plot.bars:
            middle, reached = self.top + _BAR / 2, 0.0
            label, size = fitted(self.say(bar.label), _LETTER, 64)
            self.shapes.append(Text(68, middle + 1, label, size, INK, "end"))
            for value, colour in zip(bar.values, colours, strict=False):
                self.shapes.append(
                    Box(x(reached), middle - 2, x(reached + value), middle + 2, colour, 0.85)
                )
                reached += value
            total, colour = self.say.shown(reached, plot.axis.unit), _TONES[bar.flag or "muted"]
            self.shapes.append(Text(x(reached) + 1, middle + 1, total, _LETTER, colour, bold=True))
            self.top += _BAR
        for limit in plot.limits:
            at, colour = x(limit.at), _TONES[limit.tone]
            self.shapes.append(Path([(at, first), (at, self.top)], colour, 0.3, (1.5, 1)))
            self.shapes.append(Text(at, first - 0.5, self.say(limit.label), _LETTER, colour, "end"))
        self._foot(plot.axis, x)

    def _panel(self, panel: Panel, x: _Scale) -> None:
        title = self.say.heading(panel.y.label, panel.y.unit)
        self.shapes.append(Text(4, self.top + 4, title, _LETTER, QUIET))
        named = {self.say(s.name): _TONES[s.tone] for s in panel.series if s.shape != "thread"}
        self._legend(max(_LEFT, 10 + width_of(title, _LETTER)), list(named.items()))
        top, self.top = self.top, self.top + _PANEL * panel.height
        values = [y for series in panel.series for _, y in series.points]
        values += [limit.at for limit in panel.limits] + [spot.y for spot in panel.spots]
        y = self._scale(panel.y, values, self.top, top, max(2, round(5 * panel.height)))
        for tick in y.ticks:
            label, size = fitted(self.say(tick.label), _LETTER, _LEFT - 3)
            self.shapes.append(Path([(_LEFT, y(tick.at)), (_RIGHT, y(tick.at))], _GRID))
            self.shapes.append(Text(_LEFT - 1.5, y(tick.at) + 1, label, size, QUIET, "end"))
        self.shapes += (Path([(x(t.at), top), (x(t.at), self.top)], _GRID) for t in x.ticks)
        for series in panel.series:
            points, colour = [(x(a), y(b)) for a, b in _course(series, x)], _TONES[series.tone]
            width = 0.2 if series.shape == "thread" else 0.4
            self.shapes.append(Path(points, colour, width, (1.5, 1) if series.dashed else ()))
            if series.shape == "thread" and points:
                self.shapes.append(Text(*points[0], self.say(series.name), 1.8, colour, angle=-60))
        for limit in panel.limits:
            at, colour = y(limit.at), _TONES[limit.tone]
            self.shapes.append(Path([(_LEFT, at), (_RIGHT, at)], colour, 0.3, (1.5, 1)))
            self.shapes.append(Text(_RIGHT, at - 1, self.say(limit.label), _LETTER, colour, "end"))
        seen = (spot for spot in panel.spots if x.low <= spot.x <= x.high)
        self.shapes += (Dot(x(spot.x), y(spot.y), 0.9, _TONES[spot.tone]) for spot in seen)

    def _legend(self, left: float, keys: Sequence[tuple[str, str]]) -> None:
        for name, colour in keys:
            self.shapes.append(Box(left, self.top + 2.6, left + 4, self.top + 3.6, colour, 1))
            self.shapes.append(Text(left + 5, self.top + 4, name, _LETTER))
            left += width_of(name, _LETTER) + 10
        self.top += 8

    def _foot(self, axis: Axis, x: _Scale) -> None:
        self.shapes.append(Path([(x.start, self.top), (x.end, self.top)], QUIET))
        for tick in x.ticks:
            label = self.say(tick.label)
            self.shapes.append(Text(x(tick.at), self.top + 4, label, _LETTER, QUIET, "middle"))
        self.top += 9
        title = self.say.heading(axis.label, axis.unit)
        self.shapes.append(Text(_RIGHT, self.top, title, _LETTER, QUIET, "end"))

    def _scale(
        self, axis: Axis, values: Sequence[float], start: float, end: float, count: int
    ) -> _Scale:
        held = [*values, *(tick.at for tick in axis.ticks)] or [0]
        low = min(held) if axis.low is None else axis.low
        high = max(held) if axis.high is None else axis.high
        high = high if high > low else low + 1
        power = 10.0 ** floor(log10(rough := (high - low) / count))
        steps = _CLOCK_STEPS if axis.unit.notation == "clock" else ()
        step = next(s for s in (*steps, power, 2 * power, 5 * power, 10 * power) if s >= rough)
        round_ones = (n * step for n in range(ceil(low / step), floor(high / step) + 1))
        ticks = axis.ticks or [Tick(at, self.say.shown(at, axis.unit.to(4))) for at in round_ones]
        return _Scale(low, high, *((end, start) if axis.reverse else (start, end)), ticks)


def _course(series: Series, x: _Scale) -> Iterator[Point]:
    """As much of it as the axis holds."""
    for (x0, y0), (x1, y1) in pairwise(series.points):
        if max(x0, x1) < x.low or min(x0, x1) > x.high:
            continue
        if x0 == x1:
            yield from ((x0, y0), (x1, y1))
            continue
        slope = 0 if series.shape == "step" else (y1 - y0) / (x1 - x0)
        for end in (x0, x1):
            at = min(max(end, x.low), x.high)
            yield at, y0 + slope * (at - x0)

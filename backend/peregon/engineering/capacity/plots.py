"""Capacity by section, and the period as it looks on a graph."""

from collections.abc import Sequence

from peregon.engineering.capacity.section import Section
from peregon.engineering.capacity.steps import unit_of
from peregon.engineering.plots import Axis, Bar, Bars, Flag, Limit, Panel, Plot, Series, Span, Tick
from peregon.engineering.sheet import Text, sums
from peregon.engineering.units import MINUTES

CAPACITY = Text("Capacity", "Пропускная способность")
_ODD, _EVEN = Text("odd", "нечётный"), Text("even", "чётный")
_BEYOND = 0.15  # of the section, that a thread is drawn past each station


def capacity_bars(sections: Sequence[Section], limiting: Section) -> Bars:
    parts = [
        Text("Passenger and pick-up", "Съём пассажирскими и сборными"),
        Text("Freight", "Грузовые"),
        Text("Spare", "Резерв"),
    ]
    bars = []
    for section in sections:
        removed, needed = (min(n, section.capacity) for n in (section.removed, section.needed))
        values = [removed, needed - removed, section.capacity - needed]
        flag: Flag | None = (
            "fault" if section.reserve < 0 else "warning" if section is limiting else None
        )
        bars.append(Bar(section.name, values if limiting.traffic else [section.capacity], flag))
    return Bars(
        Text("Capacity by section", "Пропускная способность по перегонам"),
        Axis(CAPACITY, unit_of(limiting.graph)),
        parts if limiting.traffic else [CAPACITY],
        bars,
        [Limit(limiting.capacity, Text("limit", "предел"), "warning")],
    )


def period_plot(section: Section) -> Plot:
    """Two periods. The first station is at 0 and the second at 1."""
    stations = section.design.line.stations
    ticks = [Tick(y, stations[s.station].name) for y, s in enumerate((section.start, section.end))]
    series, spans = _single(section) if section.single else _double(section)
    y = Axis("", low=-2 * _BEYOND, high=1 + 2 * _BEYOND, ticks=ticks, reverse=True)
    title = Text("Period: {name}", "Период графика: {name}").fill(name=section.name)
    return Plot(
        title, Axis(Text("Time", "Время"), MINUTES), [Panel(y, series, height=1.2)], spans=spans
    )


def _thread(
    left: float, minutes: float, *, odd: bool, waits: float = 0, stays: float = 0
) -> Series:
    """It stands for `waits` before it leaves, and for `stays` when it has come."""
    beyond, reached = _BEYOND * minutes, left + minutes
    points = [
        (left - waits - beyond, -_BEYOND),
        (left - waits, 0),
        (left, 0),
        (reached, 1),
        (reached + stays, 1),
        (reached + stays + beyond, 1 + _BEYOND),
    ]
    points = [(time, y if odd else 1 - y) for time, y in dict.fromkeys(points)]
    return Series(_ODD if odd else _EVEN, points, "thread", "first" if odd else "second")


def _single(section: Section) -> tuple[list[Series], list[Span]]:
    pattern, period = section.pattern, section.periods[section.pattern]
    # A train that waits is there for both intervals of its meet; the other is drawn as its own.
    first, second = (at + 2 for at in (period.at_start, period.at_end))
    series = []
    for start in (0, period.minutes):
        waits, stays = first * pattern.odd_starts, second * (not pattern.even_starts)
        series.append(_thread(start, period.odd, odd=True, waits=waits, stays=stays))
        waits, stays = second * pattern.even_starts, first * (not pattern.odd_starts)
        left = start + period.odd + period.at_end
        series.append(_thread(left, period.even, odd=False, waits=waits, stays=stays))
    spans, clock = [], 0.0
    for symbol, minutes in (
        ("t′", period.odd),
        ("τc" if pattern.even_starts else "τn", period.at_end),
        ("t″", period.even),
        ("τc" if pattern.odd_starts else "τn", period.at_start),
    ):
        label = sums(symbol + " = {}", minutes)
        spans.append(
            Span(clock, clock + minutes, label, "warning" if "τ" in symbol else None, label)
        )
        clock += minutes
    return series, [*spans, Span(clock, 2 * clock, sums("T = {}", clock))]


def _double(section: Section) -> tuple[list[Series], list[Span]]:
    series = [
        _thread(n * headway, run.pure, odd=odd)
        for odd, run, headway in zip((True, False), section.runs, section.headways, strict=True)
        for n in range(3)
    ]
    return series, [Span(0, section.period, sums("I = {}", section.period))]

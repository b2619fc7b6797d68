"""The crossings of a line, for each route or direction over them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from peregon.engineering.crossing import timing as words
from peregon.engineering.crossing.inputs import CrossingInputs, way_key, way_name
from peregon.engineering.crossing.plot import approach_plot
from peregon.engineering.crossing.timing import Timing
from peregon.engineering.plots import Axis, Bar, Bars, Flag, Landmark, Plot, Span
from peregon.engineering.sheet import Column, Finding, Result, Row, Sheet, Table, Text, joined
from peregon.engineering.units import KMH, METRES, SECONDS
from peregon.line.crossing_ways import Way, approach_of, is_delayed, pieces_of, ways_over, zones_of
from peregon.line.crossings import BARRIER_DELAY
from peregon.line.model import Line
from peregon.line.objects import LevelCrossing
from peregon.line.plan import Step

_COLUMNS = (
    Column("crossing", Text("Crossing", "Переезд")),
    Column("route", Text("Route", "Маршрут")),
    Column("speed", Text("Speed", "Скорость"), KMH),
    Column("warning_time", words.WARNING, SECONDS),
    Column("approach_length", words.NEEDED, METRES),
    Column("first_section", Text("Begins with", "Первая секция")),
    Column("actual_length", Text("Actual approach", "Фактический участок"), METRES),
    Column("actual_warning", words.ACTUAL, SECONDS),
    Column("closing_delay", words.CLOSING_DELAY, SECONDS),
    Column("signal_delay", words.SIGNAL_DELAY, SECONDS),
)


@dataclass(frozen=True)
class _Case:
    crossing: LevelCrossing
    way: Way
    approach: Sequence[Step]
    timing: Timing

    @property
    def name(self) -> Text:
        return joined([Text(self.crossing.name, self.crossing.name), way_name(self.way)], ": ")

    @property
    def flag(self) -> Flag | None:
        return "warning" if self.timing.is_short else None


def by_routes(given: CrossingInputs, line: Line) -> Sheet:
    crossings = [c for c in line.crossings.values() if given.crossing in (None, c.id)]
    cases = [case for crossing in crossings for case in _cases(crossing, given, line)]
    if not cases:
        text = Text(
            "no route runs over it; give a speed", "маршрутов через него нет; задайте скорость"
        )
        raise given.impossible("crossing", text)
    wanted = [case for case in cases if given.route in (None, way_key(case.crossing, case.way))]
    if not wanted:
        text = Text("it is not over this crossing", "он не проходит через этот переезд")
        raise given.impossible("route", text)
    shown = max(wanted, key=lambda case: (case.timing.signal_delay, case.timing.closing_delay))
    rows = [_row(case, line) for case in cases]
    return Sheet(
        list(shown.timing.results() if given.route else _greatest(cases)),
        list(shown.timing.steps()),
        [
            Table(
                "routes", Text("Routes over the crossing", "Маршруты через переезд"), _COLUMNS, rows
            )
        ],
        [_ends_short(case) for case in cases if case.timing.is_short],
        [_plot(shown, line), _bars(cases)],
        subject=Text("worked through for {it}", "подробно — {it}").fill(it=shown.name),
    )


def _cases(crossing: LevelCrossing, given: CrossingInputs, line: Line) -> Iterator[_Case]:
    length = given.length or crossing.length
    road, least = (length, given.detection_delay, given.acceleration), line.rule_book.least_warning
    warning = Timing(*road, speed=0, least_warning=least).warning
    for way in ways_over(crossing, line, warning):
        steps = approach_of(way, warning)
        if zones := zones_of(steps):
            start = zones_of(way.steps) if way.route and is_delayed(way.route, line) else []
            speed = max(zone.limit for zone in zones)
            timing = Timing(*road, speed, zones, start, least)
            yield _Case(crossing, way, steps, timing)


def _greatest(cases: Sequence[_Case]) -> Iterator[Result]:
    for key, label, unit, name in (
        ("warning_time", words.WARNING, SECONDS, "warning"),
        ("approach_length", words.NEEDED, METRES, "needed"),
        ("closing_delay", words.CLOSING_DELAY, SECONDS, "closing_delay"),
        ("signal_delay", words.SIGNAL_DELAY, SECONDS, "signal_delay"),
    ):
        values = [getattr(case.timing, name) for case in cases]
        case = cases[values.index(max(values))]
        note = Text("greatest; {it}", "наибольшее; {it}").fill(it=case.name)
        yield Result(key, label, max(values), unit, note=note if len(set(values)) > 1 else "")
    yield Result("barrier_delay", words.BARRIER_DELAY, round(BARRIER_DELAY), SECONDS)


def _row(case: _Case, line: Line) -> Row:
    timing, first = case.timing, line.sections[case.approach[0].section]
    cells = (
        *(case.crossing.name, way_name(case.way), timing.speed, timing.warning, timing.needed),
        *(first.name, timing.actual_length, timing.actual, timing.closing_delay),
        timing.signal_delay if timing.start else None,
    )
    return Row(cells, case.flag)


def _ends_short(case: _Case) -> Finding:
    text = Text(
        "{it}: the plan ends before the approach is long enough. "
        "The warning must begin beyond the district, or the train must start from rest.",
        "{it}: план путей кончается раньше, чем участок приближения. "
        "Извещение нужно подавать из-за границы участка, либо поезд должен трогаться с места.",
    )
    return Finding("warning", text.fill(it=case.name))


def _plot(case: _Case, line: Line) -> Plot:
    left, spans, signals = case.timing.actual_length, [], []
    for section, pieces in groupby(pieces_of(case.approach), key=lambda piece: piece[0].section):
        start = left
        for step, zone in pieces:
            left -= zone.length
            if step.signal and zone.length == step.length:
                signals.append(Landmark(left, step.signal.name, "signal"))
        spans.append(Span(start, max(0, left), line.sections[section].name))
    return approach_plot(case.timing, case.name, signals, spans)


def _bars(cases: Sequence[_Case]) -> Bars:
    bars = []
    for case in cases:
        timing = case.timing
        needed, delay = min(timing.warning, timing.actual), timing.closing_delay
        bars.append(
            Bar(case.name, [needed, max(0, timing.actual - needed - delay), delay], case.flag)
        )
    parts = [words.WARNING, Text("Excess", "Излишек"), words.CLOSING_DELAY]
    return Bars(
        words.ACTUAL, Axis(Text("Before the train", "До прихода поезда"), SECONDS), parts, bars
    )

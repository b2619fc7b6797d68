"""The headways of a sheet, for each line track and block by block."""

from collections.abc import Iterator, Sequence

from peregon.engineering.intervals.formulas import Block, Sum, rounded_up
from peregon.engineering.intervals.running import Design, block_headways, passing, running_time
from peregon.engineering.intervals.sides import headway_of
from peregon.engineering.intervals.words import NAMES, leg_name, numbers_of, symbols_of
from peregon.engineering.plots import Axis, Bar, Bars
from peregon.engineering.sheet import Column, Row, Step, Table, Text, sums
from peregon.engineering.units import METRES, MINUTES
from peregon.graph.itinerary import Leg
from peregon.line.intervals import Interval

_LINE = Column("line", Text("Line", "Перегон"))
_HEADWAY = NAMES[Interval.HEADWAY]


def _blocks(design: Design, leg: Leg) -> list[tuple[str, Block, Sum]]:
    if leg.track.semi_automatic:
        return []
    ends = bool(leg.track.sender(leg.direction)), bool(leg.to)
    names = (design.line.sections[b].name for b in leg.track.blocks_towards(leg.direction))
    run, totals = passing(design, leg, *ends), block_headways(design, leg, *ends)
    return list(zip(names, run.blocks, totals, strict=True))


def headway_table(design: Design, legs: Sequence[Leg]) -> Table:
    columns = [
        _LINE,
        Column("running_time", Text("Running time", "Время хода"), MINUTES),
        Column("start", Text("Start", "Разгон"), MINUTES),
        Column("stop", Text("Stop", "Замедление"), MINUTES),
        Column("block", Text("Limiting block", "Ограничивающий блок-участок")),
        Column("exact", Text("Calculated", "По расчёту"), MINUTES),
        Column("headway", _HEADWAY, MINUTES),
    ]
    rows = []
    for leg in legs:
        run, exact = running_time(design, leg), headway_of(design, leg)
        times = (run.pure, run.start, run.stop) if leg.track.start and leg.track.end else [None] * 3
        worst = max(_blocks(design, leg), key=lambda block: block[2].minutes, default=None)
        block = worst[0] if worst else Text("the whole line", "весь перегон")
        rows.append(Row([leg_name(leg, design.line), *times, block, exact, rounded_up(exact)]))
    return Table("headways", Text("Headways", "Межпоездные интервалы"), columns, rows)


def block_table(design: Design, legs: Sequence[Leg], *, folded: bool) -> Table:
    columns = [
        _LINE,
        Column("number", Text("No.", "№")),
        Column("block", Text("Block", "Блок-участок")),
        Column("length", Text("Length", "Длина"), METRES),
        Column("time", Text("Time, t", "Время хода, t"), MINUTES),
        Column("formula", Text("Formula", "Формула")),
        Column("numbers", Text("In numbers", "В числах")),
        Column("interval", Text("Interval", "Интервал"), MINUTES),
    ]
    rows = [
        Row(
            [
                leg_name(leg, design.line),
                number,
                name,
                *block,
                symbols_of(total),
                numbers_of(total),
                total.minutes,
            ]
        )
        for leg in legs
        for number, (name, block, total) in enumerate(_blocks(design, leg), 1)
    ]
    title = Text("Headways, block by block", "Интервалы по блок-участкам")
    return Table("blocks", title, columns, rows, folded)


def semi_automatic_steps(design: Design, legs: Sequence[Leg]) -> Iterator[Step]:
    for leg in (leg for leg in legs if leg.track.semi_automatic):
        run, exact = running_time(design, leg), headway_of(design, leg)
        parts = [
            run.pure,
            run.start * bool(leg.track.sender(leg.direction)),
            run.stop * bool(leg.to),
        ]
        formula = Text("t + start + stop + τf", "t + разгон + замедление + τf")
        numbers = sums("{} + {} + {} + {}", *parts, exact - sum(parts))
        yield Step(_HEADWAY, formula, exact, MINUTES, numbers, leg_name(leg, design.line))


def headway_bars(design: Design, legs: Sequence[Leg]) -> Bars:
    bars = [Bar(leg_name(leg, design.line), [headway_of(design, leg)]) for leg in legs]
    title = Text("Headway by line", "Межпоездной интервал по перегонам")
    return Bars(title, Axis(_HEADWAY, MINUTES), [_HEADWAY], bars)


def block_bars(design: Design, leg: Leg) -> Bars:
    exact = headway_of(design, leg)
    bars = [
        Bar(name, [total.minutes], "warning" if total.minutes == exact else None, numbers_of(total))
        for name, _, total in _blocks(design, leg)
    ]
    title = Text("{line}, block by block", "{line}, по блок-участкам")
    return Bars(
        title.fill(line=leg_name(leg, design.line)), Axis(_HEADWAY, MINUTES), [_HEADWAY], bars
    )

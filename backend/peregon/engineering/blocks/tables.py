"""A layout's steps and tables."""

from collections.abc import Sequence
from math import inf

from peregon.engineering import units
from peregon.engineering.blocks import words
from peregon.engineering.blocks.braking import AUTOSTOP, REACTION
from peregon.engineering.blocks.case import Case
from peregon.engineering.blocks.layout import Layout
from peregon.engineering.blocks.survey import Survey
from peregon.engineering.plots import Flag, Words
from peregon.engineering.sheet import Column, Row, Step, Table, Text, joined, sums
from peregon.engineering.units import METRES, MINUTES, ORDINATE, SECONDS

SERIES = ("I", "II", "III", "IV")
_SIGNAL = Column("signal", Text("Signal", "Светофор"))
_ORDINATE = Column("ordinate", Text("Ordinate", "Ордината"), ORDINATE)
_DISCARDED = Text("beyond the entry signal: discarded", "за входным светофором: отброшен")


def first_span_steps(layout: Layout, case: Case) -> list[Step]:
    stretch, group = case.stretch, Text("First span", "Первый пролёт")
    start, end = stretch.middle(stretch.exit), stretch.middle(layout.span_end)
    is_entry = layout.span_end >= stretch.entry
    rows: list[tuple[Text, str, float, units.Unit, Words]] = [
        (
            Text("Design interval", "Расчётный интервал"),
            "Ip = (1 − r)·Iz",
            layout.spacing,
            SECONDS,
            sums("{} · {}", 1 - case.rules.reserve, layout.headway),
        ),
        (
            Text("End of the span", "Конец пролёта"),
            "S" if is_entry else "S = sTail(tHead(S0) + Ip)",
            case.ground.ordinate(layout.span_end),
            ORDINATE,
            Text("the entry signal", "входной светофор")
            if is_entry
            else sums("sTail({} + {})", stretch.head(stretch.exit), layout.spacing, digits=1),
        ),
        (Text("Its length", "Его длина"), "S − S0", layout.span_end - stretch.exit, METRES, ""),
        (
            Text("Time for each of its blocks", "Время на каждый его блок-участок"),
            "(tMid(S) − tMid(S0)) / n",
            (end - start) / layout.span_blocks,
            SECONDS,
            sums("({} − {}) / {}", end, start, layout.span_blocks, digits=1),
        ),
    ]
    return [Step(*row, group) for row in rows]


def braking_steps(found: Survey, case: Case) -> list[Step]:
    """For the signal that needs most."""
    brakes, block = case.brakes, max(found.blocks, key=lambda block: block.need.governing)
    need = block.need
    if brakes.table or not need.distances:
        return []
    group = Text("Braking from {place}", "Торможение от {place}")
    group = group.fill(place=case.ground.written(block.start))
    labels = (
        Text("A: full service braking", "A: полное служебное торможение"),
        Text("B: emergency braking by the autostop", "B: экстренное торможение автостопом"),
        Text("C: service braking to the yellow's speed", "C: служебное до скорости на жёлтый"),
    )
    ends, waits = (0, 0, brakes.yellow_speed), (0, AUTOSTOP, REACTION)
    return [
        Step(
            labels[k],
            "v·t / 3.6 + (v² − u²) / (25.92·b)",
            need.distances[k],
            METRES,
            sums(
                "{0} · {1} / {2} + ({0}² − {3}²) / ({4} · {5})",
                *(speed, brakes.delay + waits[k], 3.6, ends[k], 25.92),
                brakes.decelerations(need.gradient)[k],
                digits=3,
            ),
            group,
        )
        for k, speed in enumerate(brakes.capped(need.rounded))
        if speed > ends[k]
    ]


def placing(layout: Layout, case: Case, names: Sequence[Words]) -> Table:
    rows, ground = [], case.ground
    for index, signal in enumerate(layout.signals):
        is_entry = index == len(names) - 1
        rule: Text | None = None
        if signal.follows is not None:
            rule = Text("tail, after {name}", "хвост, за {name}").fill(name=names[signal.follows])
        elif signal.first is not None:
            rule = Text("middle", "середина")
        first = None if signal.first in (None, inf) else ground.ordinate(signal.first or 0)
        told = words.corrections(signal)
        if is_entry and signal.first != signal.place:
            told = _DISCARDED
        series = SERIES[index % case.rules.aspects]
        cells = [
            names[index],
            series,
            rule,
            signal.time,
            first,
            ground.ordinate(signal.place),
            told,
        ]
        rows.append(Row(cells))
    columns = [
        _SIGNAL,
        Column("series", Text("Series", "Серия")),
        Column("rule", Text("Placed by", "Ставится по")),
        Column("time", Text("Time", "Время"), SECONDS),
        Column("first", Text("First result", "Первый результат"), ORDINATE),
        _ORDINATE,
        Column("correction", Text("Correction", "Поправка")),
    ]
    return Table("signals", Text("Signals", "Светофоры"), columns, rows)


def blocks(found: Survey, case: Case, names: Sequence[Words]) -> Table:
    rows = []
    for name, block in zip(names, found.blocks, strict=False):
        need = block.need
        verdict = joined(map(words.failure, block.failures), "; ")
        if not block.failures:
            skipped = Text(
                "passes; too slow to check braking", "в норме; торможение не проверяется"
            )
            verdict = Text("passes", "в норме") if need.distances else skipped
        distances = (*need.distances, need.governing) if need.distances else (None,) * 4
        gradient = need.gradient if need.distances and not case.brakes.table else None
        cells = [name, case.ground.ordinate(block.start), block.length, need.speed, need.rounded]
        rows.append(
            Row([*cells, gradient, *distances, verdict], "fault" if block.failures else None)
        )
    columns = [
        _SIGNAL,
        _ORDINATE,
        Column("length", Text("Block ahead", "Блок-участок"), METRES),
        Column("speed", Text("All-out", "Форсир."), units.KMH),
        Column("rounded", Text("Taken", "Принято"), units.KMH),
        Column("gradient", Text("Gradient", "Уклон"), units.PER_MILLE),
        *(Column(letter.lower(), Text(letter, letter), METRES) for letter in "ABC"),
        Column("need", Text("Needed", "Нужно"), METRES),
        Column("check", Text("Check", "Проверка")),
    ]
    return Table("blocks", Text("Lengths and braking", "Длины и торможение"), columns, rows)


def headways(found: Survey, case: Case, names: Sequence[Words], flag: Flag | None) -> Table:
    rows = []
    for local in found.headways:
        head = case.stretch.head(found.blocks[local.first].start)
        times = head, head + local.seconds, local.seconds / 60
        rows.append(
            Row(
                [names[local.first], names[local.last], *times],
                flag if local is found.worst else None,
            )
        )
    columns = [
        _SIGNAL,
        Column("clears", Text("Tail clears", "Хвост проходит")),
        Column("head", Text("Head's time", "Время головы"), SECONDS),
        Column("tail", Text("Tail's time", "Время хвоста"), SECONDS),
        Column("headway", Text("Headway", "Интервал"), MINUTES),
    ]
    return Table(
        "headways", Text("Headway at each signal", "Интервалы по светофорам"), columns, rows
    )


def rejected(attempts: Sequence[Layout], case: Case) -> Table:
    columns = [
        Column("headway", Text("Headway", "Интервал"), MINUTES),
        Column("why", Text("Why it does not hold", "Почему не выходит")),
    ]
    rows = [Row([tried.headway / 60, words.why_not(tried, case.ground)]) for tried in attempts]
    return Table("attempts", Text("Headways tried", "Отвергнутые интервалы"), columns, rows)

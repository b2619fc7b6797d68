"""The station intervals of a sheet: their table, their steps and their lines for the line file."""

from collections.abc import Iterator, Sequence

from peregon.engineering.intervals import formulas
from peregon.engineering.intervals.formulas import METRES_A_MINUTE, rounded_up
from peregon.engineering.intervals.running import Design
from peregon.engineering.intervals.sides import (
    Approach,
    Side,
    far_side,
    headway_of,
    insert_behind,
    intervals_at,
    sides_of,
)
from peregon.engineering.intervals.words import NAMES, step_of
from peregon.engineering.sheet import Column, Finding, Row, Step, Table, Text, joined, sums
from peregon.engineering.units import KMH, METRES, MINUTES, amount
from peregon.line.file.intervals import line_id
from peregon.line.intervals import Interval

_AT_STATIONS = [kind for kind in Interval if kind is not Interval.HEADWAY]
_OPERATIONS = (
    ("ta", "confirm_arrival", Text("Confirming an arrival", "Контроль прибытия")),
    ("tp", "confirm_passing", Text("Confirming a passing", "Контроль проследования")),
    ("tr", "route_setting", Text("Setting a route", "Приготовление маршрута")),
    ("ts", "signal_clearing", Text("Clearing a signal", "Открытие светофора")),
    ("tv", "perception", Text("Taking in a signal", "Восприятие сигнала")),
    ("tg", "starting", Text("Starting the train", "Приведение поезда в движение")),
    ("td", "dialogue", Text("Dialogue between stations", "Переговоры между станциями")),
    ("tb", "block_release", Text("Releasing the line", "Блок-сигналы прибытия и согласия")),
)


def _insert(
    design: Design, side: Side, insert: float | None
) -> tuple[float, tuple[float, float]] | None:
    """The metres between its reference axes, and the two trains' speeds."""
    far, metres = far_side(side, design.line), insert or insert_behind(side, design.line)
    if not (far and metres and side.outward.track.single):
        return None
    own, other = (intervals_at(design, s).approaches[Interval.ARRIVAL].speed for s in (side, far))
    return metres, (own, other)


def values_at(design: Design, side: Side, insert: float | None = None) -> dict[Interval, float]:
    """Trains cross without stopping only where a second track runs on, or an insert is tried."""
    values = {kind: total.minutes for kind, total in intervals_at(design, side).sums.items()}
    far = far_side(side, design.line)
    if tried := _insert(design, side, insert):
        values[Interval.NON_STOP] = formulas.non_stop_crossing(values[Interval.NON_STOP], *tried)
    elif far and far.inward.track.single:
        values.pop(Interval.NON_STOP, None)
    return values


def station_table(design: Design, sides: Sequence[Side], insert: float | None) -> Table:
    line = design.line
    columns = [
        Column("station", Text("Station", "Станция")),
        Column("side", Text("Side", "Со стороны")),
        *(Column(kind.value, NAMES[kind], MINUTES) for kind in _AT_STATIONS),
    ]
    rows = [
        Row(
            [
                line.stations[side.station].name,
                side.name(line),
                *map(values_at(design, side, insert).get, _AT_STATIONS),
            ],
            "warning" if any(understated(design, side)) else None,
        )
        for side in sides
    ]
    return Table("stations", Text("Station intervals", "Станционные интервалы"), columns, rows)


def _place(design: Design, side: Side) -> Text:
    return Text("{station}, {side} side", "{station}, со стороны {side}").fill(
        station=design.line.stations[side.station].name, side=side.name(design.line)
    )


def understated(design: Design, side: Side) -> Iterator[Finding]:
    values = {kind: total.minutes for kind, total in intervals_at(design, side).sums.items()}
    for kind, least in (values | {Interval.HEADWAY: headway_of(design, side.outward)}).items():
        stated = side.stated(kind, design.line)
        if stated is not None and stated < least - 0.005:
            text = Text(
                "{place}. {kind}: the line file states {stated}, but this train needs {least}.",
                "{place}. {kind}: в файле участка {stated}, а этому поезду нужно {least}.",
            )
            minutes = {"stated": amount(stated, MINUTES), "least": amount(least, MINUTES)}
            yield Finding(
                "warning", text.fill(place=_place(design, side), kind=NAMES[kind], **minutes)
            )


def given_steps(design: Design) -> Iterator[Step]:
    group = Text("Given", "Исходные данные")
    yield Step(
        Text("Train length, Lt", "Длина поезда, Lt"), "", design.train.length, METRES, "", group
    )
    for symbol, key, label in _OPERATIONS:
        minutes = getattr(design.line.operations, key)
        yield Step(joined([label, Text(symbol, symbol)]), "", minutes, MINUTES, "", group)


def side_steps(design: Design, side: Side, insert: float | None) -> Iterator[Step]:
    found, group = intervals_at(design, side), _place(design, side)
    for kind, minutes in values_at(design, side, insert).items():
        if approach := found.approaches.get(kind):
            yield from _approach_steps(approach, NAMES[kind], group)
        tried = _insert(design, side, insert) if kind is Interval.NON_STOP else None
        if not tried:
            yield step_of(NAMES[kind], found.sums[kind], group)
            continue
        metres, speeds = tried
        mean, least = formulas.between_axes(metres, speeds), found.sums[kind]
        yield step_of(Text("Its least value, τ", "Наименьшее значение, τ"), least, group)
        numbers = sums("({0} / {1} + {0} / {2}) / (2 · {3})", metres, *speeds, METRES_A_MINUTE)
        label = Text("Mean time between the axes, tm", "Среднее время хода между осями, tm")
        yield Step(label, "(L / V1 + L / V2) / (2 · 16.7)", mean, MINUTES, numbers, group)
        numbers = sums("max({}; {})", least.minutes, mean)
        yield Step(NAMES[kind], "max(τ; tm)", minutes, MINUTES, numbers, group)


def _approach_steps(approach: Approach, name: Text, group: Text) -> Iterator[Step]:
    symbols = " + ".join(symbol for symbol, _ in approach.parts)
    lengths = joined((sums("{}", metres, digits=0) for _, metres in approach.parts), " + ")
    label = Text("{name}: distance, L", "{name}: расстояние, L").fill(name=name)
    yield Step(label, symbols, approach.metres, METRES, lengths, group)
    label = Text("Mean speed over it, V", "Средняя скорость на нём, V")
    yield Step(label, Text("running curve", "кривая скорости"), approach.speed, KMH, "", group)
    numbers = sums(
        "{} / ({} · {})", round(approach.metres), METRES_A_MINUTE, approach.speed, digits=1
    )
    label = Text("Travel, t", "Время хода, t")
    yield Step(
        label, Text("L / (16.7 · V)", "L / (16,7 · V)"), approach.minutes, MINUTES, numbers, group
    )


def file_entry(design: Design, side: Side, step: float) -> dict[str, object]:
    """What governs trains at this side, rounded up."""
    line, track = design.line, side.outward.track
    found, far = intervals_at(design, side).sums, far_side(side, line)
    others = [s for s in sides_of(side.station, line) if s != side]
    kinds = {
        # Once stated, it would bar two trains from being received together.
        Interval.ARRIVAL: not line.stations[side.station].simultaneous_reception,
        Interval.CROSSING: True,
        Interval.NON_STOP: far and not far.inward.track.single,
        Interval.FOLLOWING: track.semi_automatic,
        Interval.FOLLOWING_FROM_REST: track.semi_automatic,
    }
    is_plain = side.outward.to and all(s.outward.to != side.outward.to for s in others)
    entry: dict[str, object] = {
        "station": side.station,
        "side": side.outward.to if is_plain else line_id(track),
    }
    entry |= {k.value: rounded_up(found[k].minutes, step) for k in found if kinds[k]}
    if not track.semi_automatic:
        # No station states the headway of trains that come from beyond the district.
        legs = [side.outward] if side.outward.to else [side.outward, side.inward]
        entry["headway"] = rounded_up(max(headway_of(design, leg) for leg in legs))
    return entry

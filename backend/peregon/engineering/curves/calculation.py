"""`peregon design curve`."""

from collections.abc import Callable
from math import ceil, floor
from typing import Annotated

from peregon.engineering import units
from peregon.engineering.catalogue import Calculation, Sources
from peregon.engineering.curves import panels
from peregon.engineering.curves.ground import Ground, as_given, between, chosen_section
from peregon.engineering.curves.inputs import SECTION, RunInputs, SectionInputs, ordinate
from peregon.engineering.curves.run import DesignRun, design_train, own_run, run_over
from peregon.engineering.curves.workings import force_tables, train_steps
from peregon.engineering.inputs import YesNo
from peregon.engineering.plots import Landmark, Plot, Series
from peregon.engineering.sheet import Column, Result, Row, Sheet, Table, Text
from peregon.line.model import Line
from peregon.traction.curve import Curve
from peregon.traction.performance import KMH

_LONGEST = 200_000
_LISTED_EVERY = 100  # metres
_HEAD = Text("Of the head; in place of a line track", "По голове поезда; вместо пути перегона")
_ORDINATE = Column("ordinate", Text("Ordinate", "Ордината"), units.ORDINATE)
_SPEEDS = (
    Column("speed", Text("Speed", "Скорость"), units.KMH),
    Column("all_out", Text("All-out speed", "Форсированная скорость"), units.KMH),
)


class _Extent(SectionInputs):
    start: Annotated[float | None, ordinate(Text("Start", "Начало"), _HEAD)] = None
    end: Annotated[float | None, ordinate(Text("End", "Конец"), _HEAD)] = None
    from_rest: Annotated[bool, YesNo(Text("Starts from rest", "С места"), group=SECTION)] = True
    to_rest: Annotated[
        bool, YesNo(Text("Stops at the end", "С остановкой в конце"), group=SECTION)
    ] = True


class CurveInputs(RunInputs, _Extent):
    pass


def calculate(given: CurveInputs, sources: Sources) -> Sheet:
    run = _run(given, sources.line)
    normal, ground = run.normal, run.ground
    metres = normal.places[-1] - normal.places[0]
    to_axes = Text("axis to axis", "между осями") if ground.track and not run.is_own else ""
    results = [
        Result("time", Text("Running time", "Время хода"), normal.seconds / 60, units.MINUTES),
        Result("all_out_time", panels.ALL_OUT, run.all_out.seconds / 60, units.MINUTES),
        Result("distance", Text("Distance", "Расстояние"), metres, units.METRES, note=to_axes),
        Result(
            "mean_speed",
            Text("Mean speed", "Средняя скорость"),
            metres / normal.seconds / KMH,
            units.KMH,
        ),
        Result(
            "highest_speed",
            Text("Highest speed", "Наибольшая скорость"),
            max(normal.speeds) / KMH,
            units.KMH,
        ),
    ]
    tables = [*_at_signals(run), *force_tables(run.train), _listing(run)]
    plot = _plot(run)
    return Sheet(results, train_steps(run), tables, run.findings, [plot], subject=ground.name)


def _run(given: CurveInputs, line: Line | None) -> DesignRun:
    train = design_train(given, line)
    by_ordinates = given.start is not None or given.end is not None
    if line and not by_ordinates:
        ground, start = chosen_section(given, line), train.length / 2
    elif given.curve and not by_ordinates:
        ends = {"start": given.curve[0].ordinate, "end": given.curve[-1].ordinate}
        ground, start = _table_ground(given.model_copy(update=ends)), 0
    else:
        ground, start = between(given, "start", "end", _LONGEST), 0
    ground = as_given(ground, given, 0)
    if given.curve:
        return own_run(given, ground, train)
    end = start + ground.course.axis
    return run_over(ground, train, start, end, starts=given.from_rest, stops=given.to_rest)


def _table_ground(given: CurveInputs) -> Ground:
    """With nothing else to go by, the train runs the way that the table's times rise."""
    first, last = given.curve[0], given.curve[-1]
    if not 1 <= abs(last.ordinate - first.ordinate) <= _LONGEST:
        text = Text("it must cover 1 m to 200 km", "она должна охватывать от 1 м до 200 км")
        raise given.impossible("curve", text)
    if (first.time or 0) > (last.time or 0):
        given = given.model_copy(update={"start": given.end, "end": given.start})
    return between(given, "start", "end", _LONGEST)


def _at_signals(run: DesignRun) -> list[Table]:
    normal, length = run.normal, run.train.length

    def passes(head: float) -> float | None:
        return normal.time_at(head) if normal.places[0] <= head <= normal.places[-1] else None

    rows = [
        Row(
            [
                signal.name,
                run.ground.ordinate(place),
                *(passes(place + behind) for behind in (0, length / 2, length)),
                *(curve.speed_at(place) / KMH for curve in (normal, run.all_out)),
            ]
        )
        for place, signal in run.ground.course.signals
        if passes(place) is not None
    ]
    columns = [
        Column("signal", Text("Signal", "Светофор")),
        _ORDINATE,
        Column("head", Text("Head passes", "Голова"), units.SECONDS),
        Column("middle", Text("Middle", "Середина"), units.SECONDS),
        Column("tail", Text("Tail", "Хвост"), units.SECONDS),
        *_SPEEDS,
    ]
    return [Table("signals", Text("At the signals", "У светофоров"), columns, rows)] if rows else []


def _listing(run: DesignRun) -> Table:
    """It has the columns of an engineer's own curve, so that it can be corrected and given back."""
    ground, first, last = run.ground, run.normal.places[0], run.normal.places[-1]
    low, high = sorted(ground.ordinate(place) for place in (first, last))
    every = _LISTED_EVERY * ceil((high - low) / _LONGEST)
    marks = range(ceil((low + 10) / every), floor((high - 10) / every) + 1)
    rows = [
        Row(
            [
                ground.ordinate(place),
                run.normal.time_at(place),
                *(curve.speed_at(place) / KMH for curve in (run.normal, run.all_out)),
            ]
        )
        for place in (first, *sorted(ground.place(mark * every) for mark in marks), last)
    ]
    columns = [_ORDINATE, Column("time", Text("Time", "Время"), units.SECONDS), *_SPEEDS]
    return Table("curve", Text("Running curve", "Кривая хода"), columns, rows, folded=True)


def _plot(run: DesignRun) -> Plot:
    def minutes(curve: Curve) -> Callable[[float], float]:
        return lambda head: (curve.time_at(head) - curve.times[0]) / 60

    times = [Series(panels.NORMAL, panels.traced(run, minutes(run.normal)))]
    if run.all_out is not run.normal:
        points = panels.traced(run, minutes(run.all_out))
        times.append(Series(panels.ALL_OUT, points, tone="second", dashed=True))
    landmarks = [
        Landmark(run.ground.ordinate(place), signal.name, "signal")
        for place, signal in run.ground.course.signals
        if run.normal.places[0] <= place <= run.normal.places[-1]
    ]
    return Plot(
        Text("Speed and time, by the train's head", "Скорость и время по голове поезда"),
        panels.along(run),
        [panels.speed_panel(run), panels.time_panel(times), *panels.height_panels(run)],
        landmarks,
    )


def first_section(line: Line) -> dict[str, object]:
    tracks = sorted(line.line_tracks.values(), key=lambda track: not (track.start and track.end))
    return {"section": tracks[0].id} if tracks else {}


CALCULATION = Calculation(
    Text("Running curve", "Кривая хода"),
    Text(
        "Speed and time against distance for a train, over gradients and speed limits.",
        "Скорость и время хода поезда по пути с учётом уклонов и ограничений скорости.",
    ),
    CurveInputs,
    calculate,
    prefill=first_section,
)

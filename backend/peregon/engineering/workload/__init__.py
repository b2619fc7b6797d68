"""A dispatcher's load in the busiest shift, against the limit of 95%."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from peregon.engineering.catalogue import Calculation, Sources
from peregon.engineering.plots import Axis, Bar, Bars, Flag, Limit, Panel, Plot, Series
from peregon.engineering.sheet import Column, Finding, Result, Row, Sheet, Step, Table, Text, sums
from peregon.engineering.units import CLOCK, MINUTES, PERCENT, amount
from peregon.engineering.workload.inputs import NORMS, SOURCES, WorkloadInputs
from peregon.engineering.workload.shifts import LIMIT, SHIFT, Shift, shifts_of
from peregon.line.model import Line

_MINUTES = MINUTES.to(1)
_LOAD, _WORK = Text("Load", "Загрузка"), Text("Work", "Затраты времени")
_BUSIEST = Text("Busiest shift", "Самая напряжённая смена")
_LIMIT = Limit(LIMIT, Text("limit 95%", "предел 95%"))
_PARTS = {
    Text("Every shift", "Постоянные"): ("handover", "rest", "assess_station", "assess_boundary"),
    Text("Trains", "Поезда"): ("boundary_train", "passing_train", "stopping_train", "local_work"),
    Text("Commands", "Команды"): ("command", "responsible_command"),
    Text("Orders and alarms", "Приказы и тревоги"): ("order", "alarm"),
}


def calculate(given: WorkloadInputs, sources: Sources) -> Sheet:
    line, shifts = sources.the_line(), shifts_of(given, sources)
    busiest = max(shifts, key=lambda shift: round(shift.load, 6))
    reserve = SHIFT * LIMIT / 100 - busiest.minutes()
    changed = {name: it for name, it in given.norms.items() if it != getattr(line.workload, name)}
    norms = line.workload.model_dump(exclude_defaults=True) | changed
    return Sheet(
        [
            Result("load", _LOAD, busiest.load, PERCENT, _flag(busiest), _LIMIT.label),
            Result("work", _WORK, busiest.minutes(), _MINUTES, note=Text("of 720", "из 720")),
            Result("reserve", Text("Left below the limit", "Резерв до предела"), reserve, _MINUTES),
            Result("busiest_shift", _BUSIEST, busiest.name),
        ],
        list(_steps(busiest)),
        [_by_station(busiest, line), _by_shift(shifts)],
        list(_findings(busiest, reserve, line)),
        [_bars(shifts), _by_hour(busiest)],
        line_file=_yaml(norms) if changed else None,
        subject=SOURCES[given.source],
        line_changes={("workload",): norms} if changed else None,
    )


def _flag(shift: Shift) -> Flag:
    return "fault" if round(shift.load, 6) > LIMIT else "good" if shift.is_whole else "warning"


def _yaml(norms: dict[str, float]) -> str:
    return "workload:\n" + "".join(f"  {name}: {minutes:g}\n" for name, minutes in norms.items())


def _steps(shift: Shift) -> Iterator[Step]:
    formula = Text("count · norm", "число · норма")
    for group, tasks in _PARTS.items():
        for task in tasks:
            numbers = sums("{} · {}", shift.counts[task], shift.norms[task])
            yield Step(NORMS[task], formula, shift.minutes([task]), _MINUTES, numbers, group)
    parts = sums(" + ".join(["{}"] * len(_PARTS)), *map(shift.minutes, _PARTS.values()), digits=1)
    yield Step(_WORK, "T = Σ", shift.minutes(), _MINUTES, parts, _BUSIEST)
    numbers = sums("100 · {} / {}", shift.minutes(), SHIFT, digits=1)
    yield Step(_LOAD, "100 · T / 720", shift.load, PERCENT, numbers, _BUSIEST)


def _findings(shift: Shift, reserve: float, line: Line) -> Iterator[Finding]:
    if _flag(shift) == "fault":
        text = Text(
            "The shift of {name} has {over} more work than the limit allows. "
            "Set more routes automatically, or divide the district.",
            "В смене {name} работы на {over} больше предела. "
            "Нужно шире применять автоматику или разделить участок.",
        )
        yield Finding("fault", text.fill(name=shift.name, over=amount(-reserve, _MINUTES)))
    if not shift.is_whole:
        text = Text(
            "The journal covers only {known} of this shift, so its real load may be higher.",
            "Журнал покрывает лишь {known} этой смены: настоящая загрузка может быть выше.",
        )
        yield Finding("warning", text.fill(known=amount(shift.known, MINUTES.to(0))))
    assumed = [
        name
        for name, field in type(line.workload).model_fields.items()
        if name not in ("rest", *line.workload.model_fields_set)
        and shift.norms[name] == field.default
    ]
    if assumed:
        text = Text(
            "Time norms that are Peregon's assumptions: {n} of {all}. "
            "Give the railway's own under “workload” in the line file.",
            "Норм времени, принятых как допущение: {n} из {all}. "
            "Задайте нормы своей дороги в разделе «workload» файла участка.",
        )
        yield Finding("note", text.fill(n=len(assumed), all=len(NORMS)))


def _by_station(shift: Shift, line: Line) -> Table:
    tasks = "passing_train", "stopping_train", "boundary_train", "local_work", "command"
    rows = []
    for station in line.stations.values():
        deeds = [deed for deed in shift.deeds if deed.station == station.id]
        there = Shift(shift.begins, deeds, {"assess_station": 1}, shift.norms, shift.known)
        counts = (there.counts[task] for task in tasks)
        rows.append(Row((station.name, *counts, there.minutes(), there.load)))
    columns = (
        Column("station", Text("Station", "Станция")),
        *(Column(task, NORMS[task]) for task in tasks),
        Column("work", _WORK, _MINUTES),
        Column("load", _LOAD, PERCENT),
    )
    return Table(
        "stations", Text("The busiest shift, by station", "Смена по станциям"), columns, rows
    )


def _by_shift(shifts: Sequence[Shift]) -> Table:
    columns = (
        Column("shift", Text("Shift", "Смена")),
        Column("known", Text("Covered", "Есть данные"), MINUTES.to(0)),
        Column("work", _WORK, _MINUTES),
        Column("load", _LOAD, PERCENT),
    )
    rows = [Row((s.name, s.known, s.minutes(), s.load), _trouble(s)) for s in shifts]
    return Table("shifts", Text("Shifts", "Смены"), columns, rows, folded=True)


def _trouble(shift: Shift) -> Flag | None:
    return None if _flag(shift) == "good" else _flag(shift)


def _bars(shifts: Sequence[Shift]) -> Bars:
    partly = Text("The journal covers only a part of it", "Журнал покрывает её лишь частично")
    bars = [
        Bar(
            shift.name,
            [100 * shift.minutes(tasks) / SHIFT for tasks in _PARTS.values()],
            _trouble(shift),
            "" if shift.is_whole else partly,
        )
        for shift in shifts
    ]
    title = Text("Load by shift", "Загрузка по сменам")
    return Bars(title, Axis(_LOAD, PERCENT), list(_PARTS), bars, [_LIMIT])


def _by_hour(shift: Shift) -> Plot:
    hours, minutes = SHIFT // 60, defaultdict[int, float](float)
    for deed in shift.deeds:
        hour = int((deed.time - shift.begins.timestamp()) // 3600)
        minutes[hour] += deed.times * shift.norms[deed.task]
    spread = (shift.minutes() - sum(minutes.values())) / hours
    start = shift.begins.hour * 3600 + shift.begins.minute * 60
    points = [
        (start + 3600 * hour, (minutes[min(hour, hours - 1)] + spread) / 0.6)
        for hour in range(hours + 1)
    ]
    panel = Panel(
        Axis(_LOAD, PERCENT, low=0), [Series(_LOAD, points, "step")], [_LIMIT], height=0.7
    )
    title = Text("The busiest shift, hour by hour", "Самая напряжённая смена по часам")
    return Plot(title, Axis(Text("Time", "Время"), CLOCK), [panel])


CALCULATION = Calculation(
    Text("Dispatcher workload", "Загрузка диспетчера"),
    Text(
        "Work in the busiest 720-minute shift against the 95% limit, by timetable or journal.",
        "Затраты времени в самой напряжённой смене и предел 95% — по расписанию или журналу.",
    ),
    WorkloadInputs,
    calculate,
    line="required",
    needs=("timetable", "journal"),
    prefill=lambda line: line.workload.model_dump(),
)

"""Checks a timetable against the line's running times, intervals and tracks."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import Annotated, NamedTuple

from peregon.engineering.catalogue import Calculation, Sources
from peregon.engineering.inputs import Day, Inputs, Quantity
from peregon.engineering.sheet import Column, Finding, Result, Row, Sheet, Table, Text
from peregon.engineering.units import CLOCK, MINUTES, PLAIN
from peregon.engineering.violations.check import TOLERANCE, Violation, violations_in
from peregon.engineering.violations.plot import day_plot
from peregon.engineering.violations.words import KINDS, sentence
from peregon.graph.runs import Run
from peregon.graph.schedule import Schedule
from peregon.line.model import Line

_REACH = 2 * 3600  # the longest interval that a line file can state
_VIOLATIONS = Text("Violations", "Нарушения")
_KIND = Column("kind", Text("Kind", "Вид"))


class DayOfRuns(NamedTuple):
    """With the trains just before and after it, which its own must keep clear of."""

    day: date
    start: float
    end: float
    runs: list[Run]

    @classmethod
    def of(cls, day: date, schedule: Schedule) -> "DayOfRuns":
        start, end = schedule.midnight(day), schedule.midnight(day + timedelta(days=1))
        return cls(day, start, end, schedule.runs_between(start - _REACH, end + _REACH))

    def violations(self, line: Line, tolerance: float = TOLERANCE) -> list[Violation]:
        found = violations_in(self.runs, line, tolerance)
        return [violation for violation in found if self.start <= violation.time < self.end]


class TimetableInputs(Inputs):
    day: Annotated[
        date | None,
        Day(
            Text("First day", "Первые сутки"),
            hint=Text("By default, today", "По умолчанию — сегодня"),
        ),
    ] = None
    days: Annotated[
        int,
        Quantity(
            Text("Days", "Число суток"),
            PLAIN,
            1,
            14,
            whole=True,
            hint=Text(
                "A violation that recurs is listed once",
                "Повторяющееся нарушение показано один раз",
            ),
        ),
    ] = 7
    tolerance: Annotated[
        float,
        Quantity(
            Text("Tolerance", "Допуск"),
            MINUTES,
            0,
            5,
            hint=Text(
                "For calculated values; stated ones have none",
                "К расчётным значениям; к заданным допуска нет",
            ),
        ),
    ] = TOLERANCE


def _distinct_days(first: date, count: int, schedule: Schedule) -> Iterator[DayOfRuns]:
    seen = set()
    for day in (DayOfRuns.of(first + timedelta(days=n), schedule) for n in range(count)):
        calls = ((r.number, c) for r in day.runs for c in r.calls)
        trains = tuple(
            (n, c.station, c.track, c.arrival - day.start, c.departure - day.start)
            for n, c in calls
        )
        if trains and trains not in seen:
            seen.add(trains)
            yield day


def _clock(time: float, line: Line) -> int:
    local = datetime.fromtimestamp(round(time), line.zone)
    return local.hour * 3600 + local.minute * 60 + local.second


def calculate(given: TimetableInputs, sources: Sources) -> Sheet:
    line, schedule = sources.the_line(), sources.the_schedule()
    days = list(_distinct_days(given.day or schedule.date_at(sources.now), given.days, schedule))
    if not days:
        raise given.impossible(
            "day", Text("no train runs on these days", "в эти сутки нет поездов")
        )
    checked = [(day, day.violations(line, given.tolerance)) for day in days]
    once: dict[object, tuple[date, Violation]] = {}
    for day, found in checked:
        for v in found:
            once.setdefault((v.kind, v.trains, v.station, _clock(v.time, line)), (day.day, v))
    shown, ringed = max(checked, key=lambda pair: len(pair[1]))
    counts = Counter(violation.kind for _, violation in once.values())
    trains = {run.number for day in days for run in day.runs}
    blamed = {number for _, violation in once.values() for number in violation.trains}
    kinds = [Row([KINDS[kind], count]) for kind, count in counts.most_common()]
    tables = [
        Table("kinds", Text("By kind", "По видам"), [_KIND, Column("count", _VIOLATIONS)], kinds),
        _listing(list(once.values()), line),
    ]
    title = Text("The timetable on {day:%Y-%m-%d}", "График на {day:%d.%m.%Y}").fill(day=shown.day)
    return Sheet(
        results=[
            Result("violations", _VIOLATIONS, len(once), flag="fault" if once else "good"),
            Result("trains", Text("Trains checked", "Проверено поездов"), len(trains)),
            Result(
                "trains_involved", Text("Trains involved", "Поездов с нарушениями"), len(blamed)
            ),
        ],
        tables=tables if once else [],
        findings=list(_findings(line)),
        plots=[day_plot(title, shown.runs, ringed, line, shown.start)],
    )


def _listing(found: list[tuple[date, Violation]], line: Line) -> Table:
    columns = [
        Column("day", Text("Day", "Сутки")),
        Column("time", Text("Time", "Время"), CLOCK),
        Column("required", Text("Required", "Нужно"), MINUTES.to(1)),
        Column("actual", Text("Actual", "В графике"), MINUTES.to(1)),
        Column("message", Text("Violation", "Нарушение")),
    ]
    rows = [
        Row(
            [f"{day:%d.%m.%Y}", _clock(v.time, line), v.required, v.actual, sentence(v, line)],
            "fault" if v.kind != "running_time" else "warning",
        )
        for day, v in found
    ]
    return Table("violations", _VIOLATIONS, columns, rows)


def _findings(line: Line) -> Iterator[Finding]:
    if not line.intervals:
        text = Text(
            "The line file states no interval, so each is calculated for the trains concerned.",
            "В файле участка интервалы не заданы, поэтому каждый рассчитан для своих поездов.",
        )
        yield Finding("note", text)
    if line.joins:
        text = Text(
            "Between stations that are joined with no block line, nothing is checked.",
            "Между станциями, соединёнными без перегона, ничего не проверяется.",
        )
        yield Finding("warning", text)


CALCULATION = Calculation(
    Text("Timetable check", "Проверка графика"),
    Text(
        "Every place where the timetable breaks a running time, an interval or a single line.",
        "Все места, где график нарушает время хода, интервал или занятость перегона и путей.",
    ),
    TimetableInputs,
    calculate,
    line="required",
    needs=("timetable",),
)

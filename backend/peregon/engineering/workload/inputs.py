"""The period, the source and the time norms of a workload."""

from datetime import date
from typing import Annotated

from peregon.engineering.inputs import Choice, Day, Inputs, Quantity
from peregon.engineering.sheet import Text
from peregon.engineering.units import MINUTES, PERCENT, PLAIN
from peregon.line.workload import LONGEST_NORM

SOURCES = {"timetable": Text("Timetable", "Расписание"), "journal": Text("Journal", "Журнал")}
NORMS = {
    "handover": Text("Handover", "Приём и сдача дежурства"),
    "rest": Text("Rest", "Отдых и личные надобности"),
    "assess_station": Text("Assessing a station", "Оценка положения на станции"),
    "assess_boundary": Text("Assessing a boundary", "Оценка подхода к стыку"),
    "boundary_train": Text("Train over a boundary", "Согласование поезда на стыке"),
    "passing_train": Text("Train passing a station", "Пропуск поезда по станции"),
    "stopping_train": Text("Train stopping at a station", "Поезд с остановкой на станции"),
    "local_work": Text("Train starting or ending", "Местная работа с поездом"),
    "command": Text("Route or other command", "Маршрут или иная команда"),
    "responsible_command": Text("Responsible command", "Ответственная команда"),
    "order": Text("Registered order", "Регистрируемый приказ"),
    "alarm": Text("Alarm", "Тревога"),
}
_PLANNED = Text("Assumed, where the timetable is the source", "Допущения при расчёте по расписанию")


def _norm(name: str) -> Quantity:
    group = Text("Time norms", "Нормы времени")
    return Quantity(NORMS[name], MINUTES, 0, LONGEST_NORM, group=group, advanced=True)


class WorkloadInputs(Inputs):
    source: Annotated[str, Choice(Text("Traffic from", "Источник"), SOURCES)] = "timetable"
    day: Annotated[
        date | None,
        Day(
            Text("First day", "Первые сутки"),
            hint=Text(
                "By default, today for a timetable, and the latest days of a journal",
                "По умолчанию — с сегодняшних по расписанию и последние по журналу",
            ),
        ),
    ] = None
    days: Annotated[int, Quantity(Text("Days", "Число суток"), PLAIN, 1, 31, whole=True)] = 2
    automatic: Annotated[
        float,
        Quantity(
            Text("Routes set automatically", "Маршруты, задаваемые автоматически"),
            PERCENT,
            0,
            100,
            hint=Text("Simple rules set 60–80%", "Простая автоматика задаёт 60–80%"),
            group=_PLANNED,
        ),
    ] = 0
    orders: Annotated[
        float,
        Quantity(Text("Orders in a shift", "Приказов за смену"), PLAIN, 0, 500, group=_PLANNED),
    ] = 10
    handover: Annotated[float, _norm("handover")]
    rest: Annotated[float, _norm("rest")]
    assess_station: Annotated[float, _norm("assess_station")]
    assess_boundary: Annotated[float, _norm("assess_boundary")]
    boundary_train: Annotated[float, _norm("boundary_train")]
    passing_train: Annotated[float, _norm("passing_train")]
    stopping_train: Annotated[float, _norm("stopping_train")]
    local_work: Annotated[float, _norm("local_work")]
    command: Annotated[float, _norm("command")]
    responsible_command: Annotated[float, _norm("responsible_command")]
    order: Annotated[float, _norm("order")]
    alarm: Annotated[float, _norm("alarm")]

    @property
    def norms(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in NORMS}

"""What a block layout is made from, besides the design train's run."""

from typing import Annotated

from peregon.engineering.curves.inputs import SECTION, RunInputs, SectionInputs, ordinate
from peregon.engineering.inputs import Inputs, Quantities, Quantity, Rows, YesNo
from peregon.engineering.sheet import Text
from peregon.engineering.units import KMH, METRES, MINUTES, ORDINATE, PERCENT, PLAIN, Unit

LIMITS = Text("Limits", "Нормы")
_INSTEAD = Text("In place of a line track", "Вместо пути перегона")
_BY_PROFILE = Text(
    "By default {main}, or {industrial} on an industrial line",
    "По умолчанию {main}, на промышленной линии {industrial}",
)


def _limit(label: Text, unit: Unit, low: float, high: float, hint: Text | None = None) -> Quantity:
    return Quantity(label, unit, low, high, hint=hint, group=LIMITS, advanced=True)


def _distance(letter: str, russian: str, alias: str) -> Quantity:
    return Quantity(Text(letter, russian), METRES, 0, 10_000, aliases=(alias,))


class BrakingRow(Inputs):
    speed: Annotated[float, Quantity(Text("Speed", "Скорость"), KMH, 5, 400, aliases=("v", "km/h"))]
    a: Annotated[float, _distance("Full service", "Полное служебное", "А")]
    b: Annotated[float, _distance("Autostop", "Автостоп", "Б")]
    c: Annotated[float, _distance("To yellow", "До жёлтого", "С")]


class _Task(Inputs):
    headway: Annotated[
        float | None,
        Quantity(
            Text("Target headway", "Заданный интервал"),
            MINUTES,
            1,
            30,
            hint=Text(
                "Without it, the existing signals are checked",
                "Без него проверяется существующая расстановка",
            ),
        ),
    ] = None
    check: Annotated[
        bool,
        YesNo(Text("Only check the existing signals", "Только проверить существующие светофоры")),
    ] = False


class _Places(SectionInputs):
    exit: Annotated[float | None, ordinate(Text("Exit signal", "Выходной светофор"), _INSTEAD)] = (
        None
    )
    entry: Annotated[
        float | None, ordinate(Text("Next entry signal", "Входной светофор"), _INSTEAD)
    ] = None
    signals: Annotated[
        tuple[float, ...],
        Quantities(
            Text("Block signals to check", "Проходные светофоры для проверки"),
            ORDINATE,
            -20_000_000,
            20_000_000,
            group=SECTION,
            advanced=True,
        ),
    ] = ()
    station_limit: Annotated[
        float | None,
        ordinate(
            Text("Limit of the departure station", "Граница станции отправления"),
            Text(
                "With given ordinates, where the line file's first block begins",
                "При заданных ординатах — начало первого блок-участка в файле участка",
            ),
            advanced=True,
        ),
    ] = None
    stop: Annotated[
        float | None,
        ordinate(
            Text("Stop at the next station", "Остановка на следующей станции"),
            Text("Of the head; by default the train runs on", "По голове; по умолчанию — с ходу"),
            advanced=True,
        ),
    ] = None
    from_rest: Annotated[
        bool, YesNo(Text("Starts from rest", "С места"), group=SECTION, advanced=True)
    ] = True
    short_start: Annotated[
        bool,
        YesNo(
            Text("Check with a two-block start", "Проверять с двухблочным отправлением"),
            group=SECTION,
            advanced=True,
        ),
    ] = False


class _Limits(Inputs):
    longest: Annotated[
        float,
        _limit(
            Text("Longest block", "Наибольший блок-участок"),
            METRES,
            200,
            50_000,
            Text("2200, 2400 or 2600; 50000 for none", "2200, 2400 или 2600; 50000 — без нормы"),
        ),
    ] = 2600
    shortest: Annotated[
        float | None,
        _limit(
            Text("Shortest block", "Наименьший блок-участок"),
            METRES,
            200,
            5000,
            _BY_PROFILE.fill(main=1000, industrial=200),
        ),
    ] = None
    longest_final: Annotated[
        float | None,
        _limit(
            Text("Longest final block", "Наибольший предвходной участок"),
            METRES,
            200,
            50_000,
            _BY_PROFILE.fill(main=1500, industrial=2600),
        ),
    ] = None
    aspects: Annotated[
        int | None,
        Quantity(
            Text("Aspects", "Значность"),
            PLAIN,
            2,
            4,
            whole=True,
            hint=Text("By default the line's, or 3", "По умолчанию как на перегоне или 3"),
            group=LIMITS,
            advanced=True,
        ),
    ] = None
    reserve: Annotated[
        float, _limit(Text("Reserve in the headway", "Запас интервала"), PERCENT, 0, 50)
    ] = 10
    yellow_speed: Annotated[
        float, _limit(Text("Speed past a yellow", "Скорость на жёлтый"), KMH, 5, 60)
    ] = 50
    unchecked_speed: Annotated[
        float | None,
        _limit(
            Text("No braking check up to", "Без проверки торможения до"),
            KMH,
            0,
            60,
            Text(
                "By default 50, or 0 where blocks may be under 1000 m",
                "По умолчанию 50, а при блок-участках короче 1000 м — 0",
            ),
        ),
    ] = None
    braking_table: Annotated[
        tuple[BrakingRow, ...],
        Rows(
            Text("Braking distances", "Тормозные пути"),
            BrakingRow,
            most=100,
            hint=Text(
                "In place of the calculated ones: A, B and C for each speed",
                "Вместо расчётных: A, B и C для каждой скорости",
            ),
            group=LIMITS,
            advanced=True,
        ),
    ] = ()


class BlockInputs(_Limits, RunInputs, _Places, _Task):
    pass

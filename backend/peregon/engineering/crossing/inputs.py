"""What a crossing is calculated from: the line file, or numbers alone."""

from typing import Annotated

from peregon.engineering.inputs import Choice, Inputs, Quantities, Quantity
from peregon.engineering.sheet import Text, joined
from peregon.engineering.units import ACCELERATION, KMH, METRES, SECONDS
from peregon.line.crossing_ways import Way, ways_over
from peregon.line.crossings import DETECTION, LIGHT_ENGINE
from peregon.line.model import Line
from peregon.line.objects import Direction, LevelCrossing

_BY_HAND = Text("From numbers, without the plan", "По числам, без плана путей")
_DIRECTIONS = {
    Direction.ODD: Text("odd direction", "нечётное направление"),
    Direction.EVEN: Text("even direction", "чётное направление"),
}
_MOST_ZONES = 30


def way_name(way: Way) -> Text:
    if way.route is None:
        return _DIRECTIONS[way.direction or Direction.ODD]
    return Text(way.route.name, way.route.name)


def way_key(crossing: LevelCrossing, way: Way) -> str:
    return f"{crossing.id}/{way.route.id if way.route else way.direction}"


def _crossings(line: Line) -> dict[str, str]:
    return {crossing.id: crossing.name for crossing in line.crossings.values()}


def _ways(line: Line) -> dict[str, Text]:
    return {
        way_key(crossing, way): joined([Text(crossing.name, crossing.name), way_name(way)], ": ")
        for crossing in line.crossings.values()
        for way in ways_over(crossing, line, crossing.warning_time)
    }


def _zones(label: Text, hint: Text) -> Quantities:
    return Quantities(label, METRES, 1, 20_000, most=_MOST_ZONES, hint=hint, group=_BY_HAND)


def _limits(label: Text) -> Quantities:
    hint = Text("One for each zone: 70; 50; 120", "По одной на зону: 70; 50; 120")
    return Quantities(label, KMH, 1, 250, most=_MOST_ZONES, hint=hint, group=_BY_HAND)


class CrossingInputs(Inputs):
    crossing: Annotated[
        str | None,
        Choice(
            Text("Crossing", "Переезд"),
            _crossings,
            hint=Text("By default, all", "По умолчанию — все"),
        ),
    ] = None
    route: Annotated[
        str | None,
        Choice(
            Text("Route to work through", "Маршрут для подробного расчёта"),
            _ways,
            hint=Text(
                "By default, that with the longest delays",
                "По умолчанию — с наибольшими задержками",
            ),
        ),
    ] = None
    length: Annotated[
        float | None,
        Quantity(
            Text("Crossing length", "Длина переезда"),
            METRES,
            3,
            200,
            hint=Text(
                "From the furthest road signal to 2.5 m beyond the far rail. A line file has it",
                "От дальнего светофора до 2,5 м за крайним рельсом. Есть в файле участка",
            ),
        ),
    ] = None
    detection_delay: Annotated[
        float,
        Quantity(
            Text("Detection delay", "Время срабатывания приборов"),
            SECONDS,
            0,
            60,
            hint=Text("4 s with coded track circuits, else 2", "4 с при кодовых РЦ, иначе 2"),
        ),
    ] = DETECTION
    acceleration: Annotated[
        float,
        Quantity(
            Text("Light engine's acceleration", "Ускорение одиночного локомотива"),
            ACCELERATION,
            0.05,
            2,
            hint=Text("0.8 electric, 0.6 diesel", "0,8 — электровоз, 0,6 — тепловоз"),
        ),
    ] = LIGHT_ENGINE
    speed: Annotated[
        float | None,
        Quantity(Text("Highest speed", "Наибольшая скорость"), KMH, 1, 250, group=_BY_HAND),
    ] = None
    approach: Annotated[
        tuple[float, ...],
        _zones(
            Text("Actual approach", "Фактический участок приближения"),
            Text("Whole, or by zones: 1079; 61; 317", "Целиком или по зонам: 1079; 61; 317"),
        ),
    ] = ()
    approach_speeds: Annotated[
        tuple[float, ...], _limits(Text("Speeds on the approach", "Скорости на участке"))
    ] = ()
    start: Annotated[
        tuple[float, ...],
        _zones(
            Text("From the signal to the crossing", "От светофора до переезда"),
            Text("For a standing start: 229; 119", "Для трогания с места: 229; 119"),
        ),
    ] = ()
    start_speeds: Annotated[
        tuple[float, ...], _limits(Text("Speeds from the signal", "Скорости от светофора"))
    ] = ()

    @property
    def has_numbers(self) -> bool:
        lists = self.approach, self.approach_speeds, self.start, self.start_speeds
        return self.speed is not None or any(lists)

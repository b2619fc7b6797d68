"""What the capacity calculation asks for."""

from typing import Annotated

from peregon.engineering.inputs import Choice, Quantity, YesNo
from peregon.engineering.intervals.words import SHOWN, TrainInputs
from peregon.engineering.sheet import Text
from peregon.engineering.units import MINUTES, PAIRS_A_DAY, PLAIN
from peregon.line.file.intervals import line_id
from peregon.line.model import Line

GRAPHS = {
    "paired": Text("Paired", "Парный"),
    "unpaired": Text("Unpaired", "Непарный"),
    "packet": Text("Paired, in packets", "Парный пакетный"),
    "unpaired_packet": Text("Unpaired, in packets", "Непарный пакетный"),
}
_DIRECTIONS = {"odd": Text("odd", "нечётное"), "even": Text("even", "чётное")}
_GRAPH = Text("Single-track graph", "График на однопутных перегонах")
_TRAFFIC = Text("Traffic", "Размеры движения")
_BOOKED = Text("By default, as timetabled", "По умолчанию — по расписанию")
_USUAL = Text("By default, the usual value", "По умолчанию — обычное значение")


def section_names(line: Line) -> dict[str, str]:
    """The lines between two stations."""
    return {
        line_id(track): f"{line.stations[track.start].name} — {line.stations[track.end].name}"
        for track in line.line_tracks.values()
        if track.start and track.end
    }


def _pairs(label: Text) -> Quantity:
    return Quantity(label, PAIRS_A_DAY, 0, 1000, hint=_BOOKED, group=_TRAFFIC)


def _usual(label: Text, low: float, high: float) -> Quantity:
    return Quantity(label, PLAIN, low, high, hint=_USUAL, advanced=True)


def _window(label: Text) -> Quantity:
    return Quantity(label, MINUTES, 0, 720, advanced=True)


class CapacityInputs(TrainInputs):
    section: Annotated[
        str | None,
        Choice(
            Text("Section", "Перегон"),
            section_names,
            hint=Text("By default, the limiting one", "По умолчанию — ограничивающий"),
            group=SHOWN,
        ),
    ] = None
    graph: Annotated[str, Choice(Text("Kind", "Тип"), GRAPHS, group=_GRAPH)] = "paired"
    balance: Annotated[
        float,
        Quantity(
            Text("Unpaired ratio, β", "Коэффициент непарности, β"),
            PLAIN,
            0.1,
            1,
            hint=Text("Lighter direction to busier", "Обратное направление к преимущественному"),
            group=_GRAPH,
        ),
    ] = 0.8
    busier: Annotated[
        str,
        Choice(Text("Busier direction", "Преимущественное направление"), _DIRECTIONS, group=_GRAPH),
    ] = "odd"
    packet_share: Annotated[
        float | None,
        Quantity(
            Text("Share in packets, p", "Коэффициент пакетности, p"),
            PLAIN,
            0,
            1,
            hint=Text(
                "By default, what the stations' tracks allow", "По умолчанию — по числу путей"
            ),
            group=_GRAPH,
        ),
    ] = None
    packet_size: Annotated[
        int,
        Quantity(
            Text("Trains in a packet, k", "Поездов в пакете, k"), PLAIN, 2, 5, True, group=_GRAPH
        ),
    ] = 2
    passenger: Annotated[
        float | None, _pairs(Text("Passenger and suburban", "Пассажирские и пригородные"))
    ] = None
    freight: Annotated[float | None, _pairs(Text("Freight and other", "Грузовые и прочие"))] = None
    pick_up: Annotated[
        float | None,
        _pairs(Text("Of those, pick-up and accelerated", "Из них сборные и ускоренные")),
    ] = None
    removal: Annotated[
        float | None,
        _usual(Text("Removal by a passenger train, ε", "Съём пассажирским поездом, ε"), 1, 10),
    ] = None
    pick_up_removal: Annotated[
        float | None,
        _usual(Text("Removal by a pick-up train, εp", "Съём сборным поездом, εp"), 1, 10),
    ] = None
    single_window: Annotated[float, _window(Text("Window, single track", "Окно на однопутных"))] = (
        60
    )
    double_window: Annotated[float, _window(Text("Window, double track", "Окно на двухпутных"))] = (
        120
    )
    reliability: Annotated[
        float | None, _usual(Text("Reliability", "Коэффициент надёжности"), 0.5, 1)
    ] = None
    electric: Annotated[
        bool, YesNo(Text("Electric traction", "Электрическая тяга"), advanced=True)
    ] = False

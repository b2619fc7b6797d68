"""Why a command may not go, in a code for programs and a sentence for people."""

from dataclasses import dataclass
from enum import StrEnum, auto

from peregon.line.model import Line
from peregon.line.objects import Section
from peregon.protocol.state import RefusalView


class Reason(StrEnum):
    POST_OFFLINE = auto()
    STATE_UNKNOWN = auto()
    SECTION_OCCUPIED = auto()
    SECTION_JUST_FREED = auto()
    SECTION_LOCKED = auto()
    FOULING_OCCUPIED = auto()
    TRACK_PROTECTED = auto()
    RELEASE_RUNNING = auto()
    SWITCH_UNDETECTED = auto()
    SWITCH_OUT_OF_POSITION = auto()
    SWITCH_OCCUPIED = auto()
    SWITCH_LOCKED = auto()
    SWITCH_DISCONNECTED = auto()
    LOCAL_CONTROL = auto()
    HOSTILE_ROUTE = auto()
    ROUTE_ALREADY_SET = auto()
    ROUTE_NOT_SET = auto()
    ROUTE_IN_USE = auto()
    ROUTE_BEING_SET = auto()
    NO_ROUTE_FROM_SIGNAL = auto()
    SIGNAL_OPEN = auto()
    AUTOMATIC_SIGNAL = auto()
    COMMAND_IN_FLIGHT = auto()
    WRONG_DIRECTION = auto()
    BLOCK_OCCUPIED = auto()
    DEPARTURE_SET = auto()
    STAFF_OUT = auto()
    NOT_REVERSIBLE = auto()
    NUMBER_IN_USE = auto()
    FIELD_REFUSED = auto()
    NO_EFFECT = auto()
    # Why automatic route setting holds a train.
    NOT_DUE = auto()
    NO_TRACK_FREE = auto()
    NO_WAY_ON = auto()
    MANUAL_HOLD = auto()
    SIGNAL_CLOSED = auto()
    AUTOMATION_OFF = auto()


@dataclass(frozen=True, slots=True)
class Refusal:
    reason: Reason
    object: str | None = None
    route: str | None = None
    detail: str = ""


SENTENCES = {
    Reason.POST_OFFLINE: ("There is no link to post {object}.", "Нет связи с постом {object}."),
    Reason.STATE_UNKNOWN: ("The state of {object} is unknown.", "Состояние {object} неизвестно."),
    Reason.SECTION_OCCUPIED: ("Section {object} is occupied.", "Участок {object} занят."),
    Reason.SECTION_JUST_FREED: (
        "Section {object} has only just cleared; a train may still be on it.",
        "Участок {object} только что освободился: возможна потеря шунта.",
    ),
    Reason.SECTION_LOCKED: ("Section {object} is locked.", "Участок {object} замкнут."),
    Reason.FOULING_OCCUPIED: (
        "Fouling section {object} is occupied.",
        "Негабаритный участок {object} занят.",
    ),
    Reason.TRACK_PROTECTED: (
        "A train on {object} is under protection.",
        "Состав на {object} ограждён.",
    ),
    Reason.RELEASE_RUNNING: (
        "Section {object} is under artificial release.",
        "Идёт искусственная разделка участка {object}.",
    ),
    Reason.SWITCH_UNDETECTED: (
        "Switch {object} is not detected.",
        "Стрелка {object} не имеет контроля.",
    ),
    Reason.SWITCH_OUT_OF_POSITION: (
        "Switch {object} does not lie for the route.",
        "Стрелка {object} стоит не по маршруту.",
    ),
    Reason.SWITCH_OCCUPIED: (
        "Switch {object} cannot move: section {detail} is not free.",
        "Стрелку {object} нельзя перевести: участок {detail} не свободен.",
    ),
    Reason.SWITCH_LOCKED: (
        "Switch {object} is locked in a route.",
        "Стрелка {object} замкнута в маршруте.",
    ),
    Reason.SWITCH_DISCONNECTED: (
        "Switch {object} is disconnected.",
        "Стрелка {object} отключена от управления.",
    ),
    Reason.LOCAL_CONTROL: (
        "Switch {object} is under local control.",
        "Стрелка {object} на местном управлении.",
    ),
    Reason.HOSTILE_ROUTE: (
        "Hostile route {route} is in the way.",
        "Задан враждебный маршрут {route}.",
    ),
    Reason.ROUTE_ALREADY_SET: ("Route {route} is already set.", "Маршрут {route} уже задан."),
    Reason.ROUTE_NOT_SET: ("Route {route} is not set.", "Маршрут {route} не задан."),
    Reason.ROUTE_IN_USE: (
        "A train has entered route {route}; it will release behind the train.",
        "Поезд вступил на маршрут {route}: он разомкнётся за поездом.",
    ),
    Reason.ROUTE_BEING_SET: (
        "Route {route} is still being set.",
        "Маршрут {route} ещё устанавливается.",
    ),
    Reason.NO_ROUTE_FROM_SIGNAL: (
        "No route is locked from signal {object}.",
        "От светофора {object} не замкнут ни один маршрут.",
    ),
    Reason.SIGNAL_OPEN: ("Signal {object} is already clear.", "Светофор {object} уже открыт."),
    Reason.AUTOMATIC_SIGNAL: (
        "Signal {object} is worked by the block, not by commands.",
        "Светофором {object} управляет автоблокировка.",
    ),
    Reason.COMMAND_IN_FLIGHT: (
        "An earlier command for {object} is still being carried out.",
        "Для {object} ещё выполняется предыдущая команда.",
    ),
    Reason.WRONG_DIRECTION: (
        "Line {object} is set for the opposite direction.",
        "На перегоне {object} установлено встречное направление.",
    ),
    Reason.BLOCK_OCCUPIED: ("Block {object} is occupied.", "Блок-участок {object} занят."),
    Reason.DEPARTURE_SET: (
        "Departure {route} is set onto the line.",
        "На перегон задан маршрут отправления {route}.",
    ),
    Reason.STAFF_OUT: (
        "The key-staff for {object} is out.",
        "Изъят ключ-жезл перегона {object}.",
    ),
    Reason.NOT_REVERSIBLE: (
        "Line {object} is signalled for one direction only.",
        "Путь перегона {object} оборудован только для одного направления.",
    ),
    Reason.NUMBER_IN_USE: (
        "Another train in the district has number {detail}.",
        "На участке уже есть поезд {detail}.",
    ),
    Reason.FIELD_REFUSED: ("The post refused: {detail}", "Отказ поста: {detail}"),
    Reason.NO_EFFECT: (
        "The telesignals did not show the command's effect in time.",
        "Телесигнализация не подтвердила выполнение команды.",
    ),
    Reason.NOT_DUE: ("It is due to leave at {detail}.", "Отправление по графику в {detail}."),
    Reason.NO_TRACK_FREE: (
        "{object} has no track to spare for it.",
        "На станции {object} нет свободного пути для приёма.",
    ),
    Reason.NO_WAY_ON: (
        "Its way on from signal {object} is not known.",
        "Неизвестно, куда следует поезд от светофора {object}.",
    ),
    Reason.MANUAL_HOLD: (
        "{object} was last commanded by hand.",
        "Для {object} действует ручная команда.",
    ),
    Reason.SIGNAL_CLOSED: (
        "Route {route} is locked but its signal is closed.",
        "Маршрут {route} замкнут, но светофор закрыт.",
    ),
    Reason.AUTOMATION_OFF: (
        "Automatic route setting is off at {object}.",
        "На станции {object} выключена автоматическая установка маршрутов.",
    ),
}


def refusal_view(refusal: Refusal, line: Line) -> RefusalView:
    route = line.routes.get(refusal.route or "")
    words = {
        "object": name_of(refusal.object, line),
        "route": route.name if route else "",
        "detail": name_of(refusal.detail, line),
    }
    english, russian = (sentence.format(**words) for sentence in SENTENCES[refusal.reason])
    view = RefusalView(
        code=refusal.reason.value, object=refusal.object, message=english, message_ru=russian
    )
    if refusal.route:
        view["route"] = refusal.route
    return view


def name_of(object_id: str | None, line: Line) -> str:
    thing = line.objects.get(object_id or "") or line.stations.get(object_id or "")
    if isinstance(thing, Section) and thing.line_track:
        return f"{thing.name} ({line.line_tracks[thing.line_track].name})"
    return thing.name if thing else object_id or ""

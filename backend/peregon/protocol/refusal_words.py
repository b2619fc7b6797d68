"""Each refusal as a sentence, in English and in Russian."""

from peregon.line.model import Line
from peregon.line.objects import ControlMode, Section
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.state import RefusalView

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
    Reason.BLOCKED: ("{object} is blocked: {detail}", "Объект {object} заблокирован: {detail}"),
    Reason.NO_CONSENT: (
        "There is no consent for a train onto {object}.",
        "Нет согласия на отправление на перегон {object}.",
    ),
    Reason.RED_LAMP_OUT: (
        "The red lamp of block signal {object} is out.",
        "На проходном светофоре {object} не горит красный огонь.",
    ),
    Reason.SECTION_NOT_LOCKED: ("Section {object} is not locked.", "Участок {object} не замкнут."),
    Reason.TRAIN_ON_LINE: (
        "Train {detail} is on {object}.",
        "На {object} находится поезд {detail}.",
    ),
    Reason.NOT_FITTED: (
        "This command is not provided for {object}.",
        "Для {object} эта команда не предусмотрена.",
    ),
    Reason.NO_ROUTE_LIES: (
        "The switches lie for no route from signal {object}.",
        "Стрелки не установлены ни по одному маршруту от светофора {object}.",
    ),
    Reason.CROSSING_OPEN: ("Crossing {object} is not closed.", "Переезд {object} не закрыт."),
    Reason.CROSSING_IN_USE: (
        "Route {route} runs over crossing {object}.",
        "Через переезд {object} задан маршрут {route}.",
    ),
    Reason.WRONG_MASTER: (
        "At {object} this is not yours to command: the station is under {detail} control.",
        "На станции {object} этим управляете не вы: действует {detail} управление.",
    ),
    Reason.NO_PERMISSION: (
        "The dispatcher has not permitted a departure onto {object}.",
        "Нет разрешения диспетчера на отправление на перегон {object}.",
    ),
    Reason.DISPATCHERS_ROUTE: (
        "This route from {object} runs into the next station, so the dispatcher sets it.",
        "Маршрут от {object} ведёт на соседнюю станцию: его задаёт диспетчер.",
    ),
    Reason.NOT_ON_DUTY: (
        "{detail} is on duty; take over first.",
        "Дежурит {detail}: сначала примите дежурство.",
    ),
    Reason.INTEGRATORS_SUSPENDED: (
        "The dispatcher has suspended commands from integrators.",
        "Диспетчер приостановил команды внешних систем.",
    ),
    Reason.WRONG_MODE: (
        "This cannot be done while {object} is under {detail} control.",
        "Невозможно, пока на станции {object} действует {detail} управление.",
    ),
    Reason.NOT_OFFERED: (
        "The dispatcher has not offered control of {object}.",
        "Диспетчер не передаёт управление станцией {object}.",
    ),
    Reason.NOT_WAITING: ("The command is no longer waiting.", "Команда уже не ожидает."),
    Reason.WITHDRAWN: ("{detail} withdrew it.", "Команду снял(а) {detail}."),
    Reason.NOT_CONFIRMED: ("Nobody confirmed it in time.", "Команда не подтверждена вовремя."),
    Reason.WAITED_TOO_LONG: (
        "The route never became free to set.",
        "Условия для маршрута так и не выполнились.",
    ),
    Reason.RESTARTED: (
        "The centre restarted while it was waiting.",
        "Центр был перезапущен, пока команда ожидала.",
    ),
    Reason.NO_JOURNAL: (
        "The journal could not be written, so the command was not sent.",
        "Запись в журнал была невозможна, поэтому команда не отправлена.",
    ),
    Reason.NOT_DUE: ("It is due to leave at {detail}.", "Отправление по графику в {detail}."),
    Reason.ABOUT_TO_CLOSE: (
        "It would not be clear of {object} when that closes at {detail}.",
        "{object}: поезд не успеет пройти до закрытия в {detail}.",
    ),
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
    Reason.SWITCH_FAILED: ("Switch {object} would not move.", "Стрелка {object} не перевелась."),
    Reason.SIGNAL_CLOSED: (
        "Route {route} is locked but its signal is closed.",
        "Маршрут {route} замкнут, но светофор закрыт.",
    ),
    Reason.AUTOMATION_OFF: (
        "Automatic route setting is off at {object}.",
        "На станции {object} выключена автоматическая установка маршрутов.",
    ),
    Reason.CLOSED: (
        "{object} is closed to traffic{detail}.",
        "{object}: движение закрыто{detail}.",
    ),
    Reason.MARK_OVER: ("This mark is over already.", "Эта пометка уже не действует."),
    Reason.ORDER_CANCELLED: ("Order {detail} has been cancelled.", "Приказ № {detail} отменён."),
    Reason.HANDOVER_NOT_OFFERED: (
        "This handover is no longer on offer.",
        "Эта передача смены уже завершена или отозвана.",
    ),
    Reason.SUMMARY_OUTDATED: (
        "An order, mark or block is newer than the summary; it must be signed afresh.",
        "После подписи появился приказ, пометка или блокировка: сдающий должен подписать заново.",
    ),
    Reason.THREADS_OVERLAP: (
        "These threads run at the same time, so they are not one train.",
        "Эти нитки идут одновременно: это не один поезд.",
    ),
    Reason.NOTHING_TO_SPLIT: (
        "A thread is split between two of its events.",
        "Нитку можно разорвать только между её событиями.",
    ),
    Reason.NO_SUCH_EVENT: (
        "The thread has no such event at {object}; it may have been corrected meanwhile.",
        "У нитки нет такого события на станции {object}: возможно, его уже исправили.",
    ),
    Reason.EVENT_EXISTS: (
        "The thread already has an event at {object} that rules this one out.",
        "У нитки уже есть событие на станции {object}, которое исключает это.",
    ),
    Reason.EVENTS_OUT_OF_ORDER: (
        "That time is out of order with the train's event at {object}.",
        "Это время не согласуется с событием поезда на станции {object}.",
    ),
    Reason.IN_THE_FUTURE: (
        "The executed graph takes only what has happened.",
        "В график исполненного движения нельзя внести будущее время.",
    ),
    Reason.PLANNED_AFTER: (
        "By the plan it goes after {detail}.",
        "По плану следует после {detail}.",
    ),
    Reason.PLANNING_OFF: ("The autodispatcher is off.", "Автодиспетчер выключен."),
    Reason.PLAN_OUTDATED: (
        "The trains have moved on since that plan was made; look at the new one.",
        "Поездное положение изменилось: посмотрите новый план.",
    ),
}
MODES = {
    ControlMode.DISPATCHER: ("dispatcher", "диспетчерское"),
    ControlMode.AUTONOMOUS: ("autonomous", "автономное"),
    ControlMode.SEASONAL: ("seasonal", "сезонное"),
    ControlMode.COMBINED: ("combined", "комбинированное"),
    ControlMode.LOCAL: ("local", "местное"),
    ControlMode.RESERVE: ("reserve", "резервное"),
    ControlMode.MONITORING: ("its own", "станционное"),
}


def refusal_view(refusal: Refusal, line: Line) -> RefusalView:
    route = line.routes.get(refusal.route or "")
    words = {
        "object": name_of(refusal.object, line),
        "route": route.name if route else "",
    }
    detail = refusal.detail
    details = MODES[detail] if isinstance(detail, ControlMode) else (name_of(detail, line),) * 2
    english, russian = (
        sentence.format(**words, detail=detail)
        for sentence, detail in zip(SENTENCES[refusal.reason], details, strict=True)
    )
    view = RefusalView(
        code=refusal.reason.value, object=refusal.object, message=english, message_ru=russian
    )
    if refusal.route:
        view["route"] = refusal.route
    return view


def name_of(object_id: str | None, line: Line) -> str:
    thing = line.objects.get(object_id or "") or line.local_groups.get(object_id or "")
    if isinstance(thing, Section) and thing.line_track:
        return f"{thing.name} ({line.line_tracks[thing.line_track].name})"
    return thing.name if thing else object_id or ""

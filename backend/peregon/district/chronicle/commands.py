"""Commands, and what came of them."""

from collections.abc import Mapping
from typing import Any

from peregon.district.chronicle.objects import DIRECTIONS, POSITIONS
from peregon.district.chronicle.phrase import (
    Names,
    Phrase,
    Text,
    joined,
    message_of,
    quoted,
    verbatim,
)

# A command that is a switch has its words for "on", and then for "off".
COMMANDS: dict[str, tuple[str, ...]] = {
    "set_route": ("set route {route}", "задать маршрут {route}"),
    "set_through_route": (
        "set through route {reception}, {departure}",
        "сквозной пропуск {reception}, {departure}",
    ),
    "cancel_route": ("cancel route {route}", "отменить маршрут {route}"),
    "clear_signal": ("clear signal {signal} again", "повторно открыть светофор {signal}"),
    "close_signal": ("close signal {signal}", "перекрыть светофор {signal}"),
    "throw_switch": (
        "throw switch {switch} to {position}",
        "перевести стрелку {switch} в {position}",
    ),
    "change_direction": ("change direction to {direction}", "сменить направление на {direction}"),
    "set_fleeting": (
        "start fleeting at {signal}",
        "включить автодействие {signal}",
        "stop fleeting at {signal}",
        "выключить автодействие {signal}",
    ),
    "set_local_control": (
        "give {group} to local control",
        "передать {group} на местное управление",
        "take {group} back from local control",
        "вернуть {group} с местного управления",
    ),
    "artificial_release": ("artificial release of {sections}", "искусственная разделка {sections}"),
    "auxiliary_throw": (
        "auxiliary throw of switch {switch} to {position}",
        "вспомогательный перевод стрелки {switch} в {position}",
    ),
    "emergency_direction": (
        "emergency change of direction to {direction}",
        "аварийная смена направления на {direction}",
    ),
    "calling_on": ("calling-on at signal {signal}", "пригласительный сигнал на светофоре {signal}"),
    "clear_line": ("reset the axle counters", "сбросить счётчики осей"),
    "work_crossing": (
        "close crossing {crossing}",
        "закрыть переезд {crossing}",
        "return crossing {crossing} to automatic",
        "вернуть автоматике переезд {crossing}",
    ),
    "set_train_number": ("give a train the number {number}", "присвоить поезду номер {number}"),
    "set_automation": (
        "turn automatic route setting on",
        "включить автоустановку маршрутов",
        "turn automatic route setting off",
        "выключить автоустановку маршрутов",
    ),
    "block": ("block {object}", "заблокировать {object}"),
    "unblock": ("unblock {object}", "разблокировать {object}"),
    "offer_control": (
        "offer seasonal control",
        "предложить сезонное управление",
        "withdraw the offer of seasonal control",
        "отозвать предложение сезонного управления",
    ),
    "take_control": ("take seasonal control", "принять сезонное управление"),
    "return_control": ("return control to the dispatcher", "вернуть управление диспетчеру"),
    "ask_to_depart": (
        "ask to depart onto {line_track}",
        "запросить отправление на перегон {line_track}",
    ),
    "permit_departure": (
        "permit a departure onto {line_track}",
        "разрешить отправление на перегон {line_track}",
        "forbid a departure onto {line_track}",
        "запретить отправление на перегон {line_track}",
    ),
    "take_duty": ("take duty", "принять смену"),
    "leave_duty": ("leave duty", "сдать смену"),
    "suspend_integrators": (
        "suspend integrators",
        "отключить внешние системы",
        "let integrators command",
        "подключить внешние системы",
    ),
    "set_post_service": (
        "put post {post} in service",
        "ввести пост {post} в работу",
        "take post {post} out of service",
        "вывести пост {post} из работы",
    ),
    "acknowledge_alarm": ("acknowledge an alarm", "квитировать тревогу"),
    "shelve_alarm": (
        "shelve an alarm for {minutes} min",
        "отложить тревогу на {minutes} мин",
        "bring back a shelved alarm",
        "вернуть отложенную тревогу",
    ),
}
_SWITCHES = "enabled", "closed", "offered", "permitted", "suspended", "in_service", "minutes"
_OBJECTS = "start", "end", "signal", "switch", "line_track", "crossing", "object"
_NAMED = "station", "route", "reception", "departure", "group", *_OBJECTS
_STATUSES = {
    "awaiting_confirmation": Text("awaits confirmation", "ждёт подтверждения"),
    "stacked": Text("stacked", "в накоплении"),
    "sent": Text("sent", "передана"),
    "accepted": Text("accepted by the post", "принята постом"),
    "done": Text("done", "выполнена"),
    "refused": Text("refused", "отказ"),
    "timed_out": Text("timed out", "время истекло"),
}
LEADS = {
    "command": Text("command", "команда"),
    "confirmation": Text("confirmation of the command", "подтверждение команды"),
    "withdrawal": Text("withdrawal of the command", "отзыв команды"),
    "unstacked": Text("stacked command", "команда из накопления"),
}


def command_text(command: Mapping[str, Any], names: Names) -> Text:
    words = COMMANDS.get(command["type"])
    if words is None:
        return verbatim(command["type"])
    blanks = {**command, **{key: names.of(command[key]) for key in _NAMED if key in command}}
    blanks.setdefault("route", f"{blanks.get('start')} → {blanks.get('end')}")
    blanks["sections"] = ", ".join(map(names.of, command.get("sections", ())))
    blanks["position"] = POSITIONS.get(command.get("position", ""))
    blanks["direction"] = DIRECTIONS.get(command.get("direction", ""))
    on = all(command.get(key, True) for key in _SWITCHES)
    return Text(*(words[:2] if on else words[-2:])).fill(**blanks)


def command_phrase(view: Mapping[str, Any], names: Names, kind: str = "command") -> Phrase:
    command, status = view["command"], view["status"]
    text = Text("{lead} “{what}” — {status}", "{lead} «{what}» — {status}").fill(
        lead=LEADS[kind], what=command_text(command, names), status=_STATUSES.get(status, status)
    )
    reason = quoted(command.get("reason"))
    why = [*dict.fromkeys(map(message_of, view["refusals"]))]
    why += [Text("reason: {it}", "причина: {it}").fill(it=reason)] if reason else []
    if why:
        text = Text("{text} ({why})", "{text} ({why})").fill(text=text, why=joined(why, "; "))
    objects = (*(command[key] for key in _OBJECTS if key in command), *command.get("sections", ()))
    routes = [
        names.line.routes.get(command.get(key, "")) for key in ("route", "reception", "departure")
    ]
    objects += tuple(route.start for route in routes if route)
    subject = next((command[key] for key in _NAMED if key in command), view["station"])
    failed = status in ("refused", "timed_out")
    return Phrase("command", text, names.place(subject), objects, view["author"], failed)

"""The wording of registered orders. A part in [brackets] is left out when its blank is empty."""

import re
from typing import Literal, NamedTuple

from peregon.protocol.papers.orders import BlankKind, BlankView, TemplateView


class Blank(NamedTuple):
    kind: BlankKind
    english: str
    russian: str


BLANKS = {
    "track": Blank("track", "Track", "Путь"),
    "line_track": Blank("line_track", "Line", "Перегон"),
    "station": Blank("station", "Station", "Станция"),
    "signal": Blank("signal", "Signal", "Светофор"),
    "train": Blank("number", "Train", "Поезд"),
    "start": Blank("time", "From", "Начало"),
    "end": Blank("time", "Until", "Окончание"),
    "speed": Blank("speed", "Speed, km/h", "Скорость, км/ч"),
    "from_km": Blank("km", "From km", "С километра"),
    "to_km": Blank("km", "To km", "По километр"),
    "order": Blank("order", "Order", "Приказ"),
    "reason": Blank("text", "Reason", "Причина"),
    "person": Blank("text", "Person in charge", "Ответственный"),
    "text": Blank("text", "Text", "Текст"),
}


class Template(NamedTuple):
    title: tuple[str, str]  # English, Russian
    text: tuple[str, str]
    enters: Literal["closure", "possession", "restriction", "isolation"] | None = None
    ends: tuple[str, ...] = ()  # the kinds of mark that it ends on its track

    @property
    def blanks(self) -> dict[str, bool]:
        """Each blank's name, and whether it must be filled."""
        required = re.sub(r"\[.*?]", "", self.text[0])
        return {name: f"{{{name}}}" in required for name in re.findall(r"{(\w+)}", self.text[0])}


TEMPLATES = {
    "close_track": Template(
        ("Closing a track", "Закрытие пути"),
        (
            "{track} is closed to traffic[ from {start}][ until {end}]. Reason: {reason}.",
            "Закрываю для движения {track}[ с {start}][ до {end}]. Причина: {reason}.",
        ),
        enters="closure",
    ),
    "possession": Template(
        ("Granting a possession", "Предоставление «окна»"),
        (
            "{track} is under possession[ from {start}] until {end}. Work: {reason}. "
            "In charge: {person}.",
            "Предоставляю «окно»: {track}[ с {start}] до {end}. Работы: {reason}. "
            "Руководитель работ: {person}.",
        ),
        enters="possession",
    ),
    "open_track": Template(
        ("Reopening a track", "Открытие пути"),
        (
            "{track} is open to traffic again[, on the word of {person}].",
            "Открываю для движения {track}[. Уведомление дал: {person}].",
        ),
        ends=("closure", "possession"),
    ),
    "restriction": Template(
        ("Speed restriction", "Предупреждение"),
        (
            "{track}[, from km {from_km}][ to km {to_km}]: run at no more than {speed} km/h"
            "[ from {start}][ until {end}]. Reason: {reason}.",
            "Выдавайте предупреждения: {track}[, с {from_km} км][ по {to_km} км], скорость "
            "не более {speed} км/ч[ с {start}][ до {end}]. Причина: {reason}.",
        ),
        enters="restriction",
    ),
    "isolation": Template(
        ("Isolating the catenary", "Снятие напряжения"),
        (
            "{track}: the catenary is dead[ from {start}][ until {end}]. Send no electric train.",
            "Снято напряжение с контактной сети: {track}[ с {start}][ до {end}]. "
            "Электроподвижной состав не отправлять.",
        ),
        enters="isolation",
    ),
    "wrong_line": Template(
        ("Wrong-line running", "Движение по неправильному пути"),
        (
            "Send train {train} from {station} on the wrong line, {line_track}. Reason: {reason}.",
            "Поезд № {train} отправьте со станции {station} по неправильному пути: {line_track}. "
            "Причина: {reason}.",
        ),
    ),
    "pass_at_danger": Template(
        ("Passing a signal at danger", "Проследование запрещающего сигнала"),
        (
            "Train {train} may pass signal {signal} at danger, at no more than 20 km/h and ready "
            "to stop. The route is set. Reason: {reason}.",
            "Разрешаю поезду № {train} проследовать светофор {signal} при запрещающем показании "
            "со скоростью не более 20 км/ч, с готовностью остановиться. Маршрут готов. "
            "Причина: {reason}.",
        ),
    ),
    "telephone_working": Template(
        ("Suspending the block", "Переход на телефонные средства связи"),
        (
            "The block on {line_track} is out of use[ from {start}]. Work trains by telephone. "
            "Reason: {reason}.",
            "Действие блокировки закрываю[ с {start}]: {line_track}. Движение установить по "
            "телефонным средствам связи. Причина: {reason}.",
        ),
    ),
    "reserve_control": Template(
        ("Reserve control", "Передача на резервное управление"),
        (
            "{station} goes over to reserve control[, under {person}]. Reason: {reason}.",
            "Станцию {station} передаю на резервное управление[. Дежурный: {person}]. "
            "Причина: {reason}.",
        ),
    ),
    "cancellation": Template(
        ("Cancelling an order", "Отмена приказа"),
        (
            "Order {order} is cancelled[. Reason: {reason}].",
            "Приказ № {order} отменяю[. Причина: {reason}].",
        ),
    ),
    "free_text": Template(("Another order", "Прочий приказ"), ("{text}", "{text}")),
}


def template_views() -> list[TemplateView]:
    return [
        TemplateView(
            id=template_id,
            title=template.title[0],
            title_ru=template.title[1],
            blanks=[
                BlankView(
                    name=name,
                    kind=BLANKS[name].kind,
                    required=required,
                    label=BLANKS[name].english,
                    label_ru=BLANKS[name].russian,
                )
                for name, required in template.blanks.items()
            ],
        )
        for template_id, template in TEMPLATES.items()
    ]

"""Conflicts, changes of plan and failures as sentences, in English and in Russian."""

from datetime import datetime
from typing import Self

from peregon.line.model import Line
from peregon.protocol.plan import Conflict
from peregon.protocol.times import to_seconds

_WAITS = (
    "{train} waits {minutes} min {place} {station} from {time}: ",
    "{train} стоит {minutes} мин {place} {station} с {time}: ",
)
_PLACES = {False: ("at", "на ст."), True: ("outside", "перед ст.")}
_CAUSES = {
    "meet": ("it meets {other}.", "скрещение с {other}."),
    "overtake": ("{other} overtakes it.", "обгон поездом {other}."),
    "following": ("{other} is on the line ahead.", "перегон занят поездом {other}."),
    "track": ("{other} has its track or its throat.", "путь или горловину занимает {other}."),
    "closure": ("its way is closed or blocked.", "путь закрыт или заблокирован."),
    "silence": ("the station's post does not answer.", "линейный пункт не отвечает."),
}
CHANGES = {
    "meet": (
        "{train} meets {other} at {station}{instead}.",
        "Скрещение {train} и {other} — на ст. {station}{instead}.",
    ),
    "overtake": (
        "{other} overtakes {train} at {station}{instead}.",
        "{other} обгоняет {train} на ст. {station}{instead}.",
    ),
    "no_meet": (
        "{train} no longer meets {other} at {station}.",
        "Скрещения {train} и {other} на ст. {station} не будет.",
    ),
    "no_overtake": (
        "{other} no longer overtakes {train} at {station}.",
        "Обгона {train} поездом {other} на ст. {station} не будет.",
    ),
    "track": (
        "{train} takes track {track} at {station}, not {old}.",
        "{train} на ст. {station} — путь {track} вместо {old}.",
    ),
    "earlier": (
        "{train} is through {minutes} min earlier.",
        "{train} проследует участок на {minutes} мин раньше.",
    ),
    "later": (
        "{train} is through {minutes} min later.",
        "{train} проследует участок на {minutes} мин позже.",
    ),
}
INSTEAD = (", not at {old}", ", а не на ст. {old}")


class Failure(str):
    """Why there is no plan. It is the English text, and carries the Russian."""

    russian: str

    def __new__(cls, english: str, russian: str = "") -> Self:
        failure = super().__new__(cls, english)
        failure.russian = russian
        return failure


def conflict_words(
    conflict: Conflict, train: str, other: str, line: Line, *, outside: bool, silent: bool = False
) -> tuple[str, str]:
    start, end = to_seconds(conflict["start"]), to_seconds(conflict["end"])
    facts = {
        "train": train,
        "other": other,
        "minutes": round((end - start) / 60),
        "station": line.stations[conflict["station"]].name,
        "time": f"{datetime.fromtimestamp(start, line.zone):%H:%M}",
    }
    cause = _CAUSES["silence" if silent else conflict["kind"]]
    english, russian = (
        (_WAITS[language] + cause[language]).format(**facts, place=_PLACES[outside][language])
        for language in (0, 1)
    )
    return english, russian

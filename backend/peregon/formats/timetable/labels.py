"""The words that head a timetable's rows and columns."""

import re
from enum import StrEnum
from functools import lru_cache


class Label(StrEnum):
    NUMBER = "number"
    STATION = "station"
    ARRIVAL = "arrival"
    DEPARTURE = "departure"
    TIME = "time"
    DWELL = "dwell"
    TRACK = "track"
    LENGTH = "length"
    DAYS = "days"
    REMARKS = "remarks"
    DISTANCE = "distance"
    INDEX = "index"


_ARRIVAL = "arrival|arrivals|arrives|arrive|arr|прибытие|прибытия|прибуття|приб|прб"
_DEPARTURE = (
    "departure|departures|departs|depart|dep|отправление|отправления|отправл|отправ|отпр|отп"
    "|відправлення|відпр"
)
_SPELLINGS = {
    Label.NUMBER: "number|no|№|#|train|trains|train number|train numbers|train no|train №|train #"
    "|train id|номер|поезд|поезда|номер поезда|номера поездов|№ поезда|№ поездов|№№ поездов"
    "|no поезда|n поезда|поезд №|№ п|поїзд|№ поїзда|номер поїзда",
    Label.STATION: "station|stations|station name|stop|stops|stop name|location|станция|станции"
    "|раздельный пункт|раздельные пункты|остановочный пункт|остановочные пункты|ост пункт"
    "|ост пункты|остановка|остановки|пункт|название станции|наименование станции"
    "|наименование станций|наименование раздельных пунктов|станции и остановочные пункты"
    "|станція|станції",
    Label.ARRIVAL: f"{_ARRIVAL}|arrival time|arr time|время прибытия|время приб|пр|п|a|ar|an",
    Label.DEPARTURE: f"{_DEPARTURE}|departure time|dep time|время отправления|время отпр"
    "|от|о|d|dp|ab",
    Label.TIME: "time|время|час",
    Label.DWELL: "dwell|halt|стоянка|стоян|ст|стоянка мин|время стоянки",
    Label.TRACK: "track|путь|№ пути|номер пути|колія",
    Label.LENGTH: "length|train length|длина|длина поезда",
    Label.DAYS: "days|runs|running days|days of operation|дни|дни следования|дни курсирования"
    "|дни обращения|дни недели|режим|режим движения|периодичность|регулярность|курсирование",
    Label.REMARKS: "remarks|notes|note|примечание|примечания|прим",
    Label.DISTANCE: "km|distance|miles|км|расстояние|расстояние км|расст|километр",
    Label.INDEX: "№ п/п|п/п",
}
_EVENT = rf"(?:{_ARRIVAL}|{_DEPARTURE})"
_EVENT_AFTER = re.compile(rf"(.+?)[ ,(:/-]+({_EVENT})\.?\)?", re.IGNORECASE)
_EVENT_BEFORE = re.compile(rf"({_EVENT})[ .:]+(.+)", re.IGNORECASE)


def _key(text: str) -> str:
    return re.sub(r"[\s._:*/-]", "", re.sub(r"[,(].*", "", text.lower()))


_LABELS = {_key(word): label for label, words in _SPELLINGS.items() for word in words.split("|")}


@lru_cache(maxsize=2**14)
def meaning(cell: str) -> Label | None:
    if len(cell) == 1 and cell.isupper():
        return None  # textbooks name their stations A to D
    if label := _LABELS.get(_key(cell)):
        return label
    # The corner of a grid names both of its sides: `Станция / № поезда`.
    sides = {_LABELS.get(_key(side)) for side in re.split(r"[/\\]", cell)}
    return Label.STATION if Label.STATION in sides and None not in sides else None


@lru_cache(maxsize=2**14)
def split_event(cell: str) -> tuple[str, Label | None]:
    """`Липки отпр.` is Липки and a departure; `приб.` is an arrival with no name."""
    if (label := meaning(cell)) in (Label.ARRIVAL, Label.DEPARTURE):
        return "", label
    if match := _EVENT_AFTER.fullmatch(cell):
        return match[1], meaning(match[2])
    if match := _EVENT_BEFORE.fullmatch(cell):
        return match[2], meaning(match[1])
    return cell, None

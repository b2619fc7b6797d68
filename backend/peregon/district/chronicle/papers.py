"""Marks, orders, shift handovers, train cards and corrections."""

from collections.abc import Mapping
from typing import Any

from peregon.district.chronicle.phrase import (
    Body,
    Names,
    Phrase,
    Place,
    Text,
    joined,
    quoted,
    verbatim,
)

EVENTS = {
    "arrival": Text("arrival", "прибытие"),
    "departure": Text("departure", "отправление"),
    "pass": Text("pass", "проследование"),
}
MARK_LEADS = {
    "mark": Text("mark entered", "внесена пометка"),
    "mark_began": Text("mark in force", "пометка вступила в силу"),
    "mark_ended": Text("mark ended", "пометка завершена"),
    "mark_struck": Text("mark struck out", "пометка вычеркнута"),
}
_MARKS = {
    "possession": Text("possession of {object}", "«окно» на {object}"),
    "closure": Text("closure of {object}", "закрытие {object}"),
    "restriction": Text("{speed} km/h on {object}", "ограничение {speed} км/ч на {object}"),
    "isolation": Text("catenary isolated on {object}", "снято напряжение на {object}"),
    "stabled": Text(
        "{wagons} wagons stabled on {object}", "на {object} оставлено вагонов: {wagons}"
    ),
    "wagons": Text(
        "train {number}, wagons {work}: {loaded} loaded, {empty} empty",
        "поезд {number}, {work} вагонов: гружёных {loaded}, порожних {empty}",
    ),
    "delay": Text(
        "delay of train {number}, cause: {service}", "задержка поезда {number}, причина: {service}"
    ),
    "note": Text("note", "заметка"),
}
_SERVICES = {
    "operations": "служба движения",
    "traction": "локомотивное хозяйство",
    "wagons": "вагонное хозяйство",
    "track": "служба пути",
    "signalling": "СЦБ",
    "power": "электроснабжение",
    "passenger": "пассажирская служба",
    "commercial": "грузовая служба",
    "other": "прочее",
}
_HANDOVERS = {
    "offered": Text("{outgoing} offers the shift", "{outgoing} сдаёт смену"),
    "signed": Text(
        "{incoming} takes the shift from {outgoing}", "смена передана: {outgoing} → {incoming}"
    ),
    "withdrawn": Text(
        "the handover by {outgoing} is withdrawn", "сдача смены отозвана ({outgoing})"
    ),
}
_CARD = {
    "index": Text("index {it}", "индекс {it}"),
    "mass": Text("{it:g} t", "{it:g} т"),
    "length": Text("{it:g} m", "{it:g} м"),
    "locomotive": Text("locomotive {it}", "локомотив {it}"),
    "driver": Text("driver {it}", "машинист {it}"),
}
_CORRECTIONS = {
    "renumber": Text("train {was} renumbered {number}", "поезду {was} присвоен номер {number}"),
    "join": Text("threads {was} joined", "нитки {was} объединены"),
    "split": Text(
        "thread {was} is train {number} from {time}",
        "нитка {was} с {time} выделена в поезд {number}",
    ),
    "move_event": Text(
        "train {was}, {event} moved from {time} to {to}",
        "поезд {was}, {event} перенесено с {time} на {to}",
    ),
    "remove_event": Text(
        "train {was}, {event} at {time} removed", "поезд {was}, удалено {event} в {time}"
    ),
    "draw_event": Text(
        "train {was}, {event} at {time} drawn by hand",
        "поезд {was}, вручную внесено {event} в {time}",
    ),
}


def mark_phrase(kind: str, mark: Mapping[str, Any], names: Names) -> Phrase:
    service, thing = mark.get("service"), mark.get("object")
    blanks = {
        **mark,
        "object": names.of(thing or ""),
        "work": Text("attached", "прицепка")
        if mark.get("attached")
        else Text("detached", "отцепка"),
        "service": Text(service, _SERVICES.get(service, service))
        if service
        else Text("another train", "другой поезд"),
    }
    parts: list[Text | None] = [_MARKS[mark["kind"]].fill(**blanks)]
    if thing:
        parts.append(Text("from {it}", "с {it}").fill(it=names.time(mark["start"])))
        if end := mark["end"] or mark["planned_end"]:
            parts.append(Text("until {it}", "до {it}").fill(it=names.time(end)))
    text = joined([MARK_LEADS[kind], joined([*parts, quoted(mark["text"])])], ": ")
    place = names.place(thing) if thing else names.at(mark["stations"])
    return Phrase("mark", text, place, (thing, *mark.get("sections", ())) if thing else ())


def order_issued(order: Body, names: Names) -> Phrase:
    text = Text(
        "order No. {number} registered: {text}", "зарегистрирован приказ № {number}: {text}"
    )
    text = text.fill(number=order["number"], text=quoted(order["text"]))
    objects = tuple(blank for blank in order["blanks"].values() if blank in names.line.objects)
    return Phrase("order", text, Place("", tuple(order["stations"])), objects)


def order_acknowledged(order: Body, names: Names) -> Phrase:
    reader = order["acknowledged"][order["station"]].get("repeated_by")
    parts = [
        Text("order No. {it} acknowledged", "приказ № {it} принят").fill(it=order["number"]),
        reader and Text("read back by {it}", "повторил {it}").fill(it=reader),
        order["in_effect"] and Text("now in effect", "вступил в силу"),
    ]
    return Phrase("order", joined(parts), names.place(order["station"]))


def shift_handover(handover: Body, _: Names) -> Phrase:
    outgoing, incoming = handover["outgoing"]["by"], (handover["incoming"] or {}).get("by")
    text = _HANDOVERS[handover["status"]].fill(outgoing=outgoing, incoming=incoming)
    return Phrase("shift", joined([text, quoted(handover["note"])]))


def card(filed: Body, _: Names) -> Phrase:
    fields = [
        text.fill(it=filed["card"][key]) for key, text in _CARD.items() if key in filed["card"]
    ]
    lead = Text("card of train {it}", "карточка поезда {it}").fill(it=filed["number"])
    return Phrase("card", joined([lead, joined(fields or [Text("cleared", "очищена")])], ": "))


def correction(body: Body, names: Names) -> Phrase:
    what = _CORRECTIONS.get(body["type"], verbatim(body["type"])).fill(
        was=", ".join(thread["number"] for thread in body["before"]) or body.get("number"),
        number=body.get("number"),
        event=EVENTS.get(body.get("kind", "")),
        **{key: names.time(body[key]) for key in ("time", "to") if key in body},
    )
    lead = Text("graph corrected", "график исправлен")
    text = joined([lead, joined([what, quoted(body.get("reason"))])], ": ")
    return Phrase("correction", text, names.place(body.get("station")))

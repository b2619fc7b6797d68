"""Each kind of record: its topic, and what its body says."""

import json
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from typing import Any

from peregon.district.chronicle import neighbours, papers, planning
from peregon.district.chronicle.commands import LEADS, command_phrase
from peregon.district.chronicle.exercises import exercise
from peregon.district.chronicle.phrase import (
    Body,
    Names,
    Phrase,
    Text,
    Topic,
    joined,
    quoted,
    verbatim,
)
from peregon.line.objects import ControlMode
from peregon.protocol.refusal_words import MODES

_LONGEST_BODY = 300  # characters shown of a record that has no words of its own
_CAUSES = {
    "silent": Text("it fell silent", "пост молчит"),
    "closed": Text("the connection closed", "соединение закрыто"),
    "replaced": Text("another link took its place", "подключился другой канал"),
    "frozen": Text("its controller froze", "контроллер завис"),
    "blank": Text("every telesignal was 0", "все сигналы ТС равны нулю"),
    "unhealthy": Text("its controller reported a fault", "контроллер сообщил о неисправности"),
    "exception": Text("its controller refused a read", "контроллер отклонил чтение"),
    "centre stopped": Text("the centre stopped", "центр остановлен"),
    "buffer full": Text("the centre's buffer was full", "буфер центра заполнен"),
}
_ACTIONS = {"load": Text("loaded", "загружено"), "withdraw": Text("withdrawn", "отозвано")}
_TRAIN_ACTIONS = {
    "add": Text("added", "назначен"),
    "move": Text("moved", "перенесён"),
    "cancel": Text("cancelled", "отменён"),
    "restore": Text("restored", "восстановлен"),
}


def _when(moment: Any, names: Names) -> str:
    text = moment if isinstance(moment, str) else datetime.fromtimestamp(moment, UTC).isoformat()
    return names.time(text)


def _start(*_: Any) -> Phrase:
    text = Text(
        "the centre started; objects are unknown until their posts report",
        "центр запущен; объекты неизвестны до ответа постов",
    )
    return Phrase("system", text)


def _post_lost(body: Body, names: Names) -> Phrase:
    text = Text(
        "the link to post {post} is lost ({cause})", "потеряна связь с постом {post} ({cause})"
    )
    text = text.fill(post=body["post"], cause=_CAUSES.get(body["cause"], body["cause"]))
    return Phrase("link", text, names.post(body["post"]), trouble=True)


def _rejected(body: Body, names: Names) -> Phrase:
    text = Text(
        "a frame from post {post} is rejected: {message}", "кадр поста {post} отклонён: {message}"
    )
    return Phrase("link", text.fill(**body), names.post(body["post"]), trouble=True)


def _mode(body: Body, names: Names) -> Phrase:
    was, now = (Text(*MODES[ControlMode(body[key])]) for key in ("previous", "mode"))
    text = Text("control changes from {was} to {now}", "управление: {was} → {now}")
    return Phrase("control", text.fill(was=was, now=now), names.place(body["station"]))


def _timetable(body: Body, _: Names) -> Phrase:
    text = Text(
        "timetable “{name}” {action}: valid from {valid_from}, trains: {trains}",
        "расписание «{name}» {action}: действует с {valid_from}, поездов: {trains}",
    )
    action = _ACTIONS.get(body["action"], body["action"])
    valid_from = body["valid_from"] or Text("the beginning", "самого начала")
    return Phrase("timetable", text.fill(**body | {"action": action, "valid_from": valid_from}))


def _timetable_change(body: Body, _: Names) -> Phrase:
    text = Text("train {number} of {date} {action}", "поезд {number} на {date} {action}")
    action = _TRAIN_ACTIONS.get(body["action"], body["action"])
    parts: list[Text | None] = [text.fill(**body | {"action": action}), quoted(body.get("reason"))]
    if body["action"] == "move" and "minutes" in body:
        parts.insert(1, Text("{it:+} min", "{it:+} мин").fill(it=body["minutes"]))
    return Phrase("timetable", joined(parts))


def _hold(lead: Text, body: Body, names: Names) -> Phrase:
    period = verbatim(f"{_when(body['start'], names)} – {_when(body['end'], names)}")
    return Phrase("hold", joined([lead, joined([period, quoted(body["reason"])])], ": "))


def _pruned(body: Body, names: Names) -> Phrase:
    text = Text(
        "records from before {before} removed as past their retention: {records}",
        "по сроку хранения удалено записей до {before}: {records}",
    )
    return Phrase("system", text.fill(before=_when(body["before"], names), records=body["records"]))


def _store_lost(body: Body, _: Names) -> Phrase:
    text = Text("the journal cannot be written: {cause}", "запись в журнал невозможна: {cause}")
    return Phrase("system", text.fill(**body), trouble=True)


def _store_back(*_: Any) -> Phrase:
    return Phrase("system", Text("the journal is written again", "запись в журнал возобновлена"))


def _recording_stopped(*_: Any) -> Phrase:
    text = Text(
        "the buffer is full; from here on, frames are not recorded",
        "буфер заполнен; далее кадры не записываются",
    )
    return Phrase("system", text, trouble=True)


def _unrecorded(body: Body, names: Names) -> Phrase:
    text = Text(
        "records left out since {start} for lack of room: {records}",
        "из-за нехватки места с {start} пропущено записей: {records}",
    )
    text = text.fill(start=_when(body["start"], names), records=body["records"])
    return Phrase("system", text, trouble=True)


def _command(kind: str, body: Body, names: Names) -> Phrase:
    return command_phrase(body, names, kind)


ENTRIES: dict[str, tuple[Topic, Callable[[Body, Names], Phrase]]] = {
    **{kind: ("command", partial(_command, kind)) for kind in LEADS},
    **{kind: ("mark", partial(papers.mark_phrase, kind)) for kind in papers.MARK_LEADS},
    "start": ("system", _start),
    "pruned": ("system", _pruned),
    "store_lost": ("system", _store_lost),
    "store_back": ("system", _store_back),
    "recording_stopped": ("system", _recording_stopped),
    "unrecorded": ("system", _unrecorded),
    "post_lost": ("link", _post_lost),
    "rejected_frame": ("link", _rejected),
    "handover": ("control", _mode),
    "training": ("training", exercise),
    "order": ("order", papers.order_issued),
    "order_acknowledged": ("order", papers.order_acknowledged),
    "shift_handover": ("shift", papers.shift_handover),
    "card": ("card", papers.card),
    "correction": ("correction", papers.correction),
    "timetable": ("timetable", _timetable),
    "timetable_change": ("timetable", _timetable_change),
    "hold": ("hold", partial(_hold, Text("period held for a year", "период сохранён на год"))),
    "planning_mode": ("control", planning.mode),
    "plan": ("timetable", planning.plan),
    "delay_notice": ("timetable", planning.delay_notice),
    "neighbour": ("train", neighbours.word),
}
# These say nothing themselves: what matters is what they changed.
ROUTINE = "telesignal", "result", "timer"


def entry_told(kind: str, body: Body, names: Names) -> Phrase:
    """A record of another release is shown as it stands, and never left out."""
    if kind not in ENTRIES:
        return _as_it_stands("system", kind, body)
    topic, tell = ENTRIES[kind]
    try:
        return tell(body, names)
    except (LookupError, TypeError, ValueError):
        return _as_it_stands(topic, kind, body)


def routine_told(kind: str, body: Body, names: Names) -> Phrase:
    """For a routine record with nothing else to tell."""
    post = body.get("post", "")
    if kind == "timer":
        return Phrase("system", Text("the centre's own reckoning", "пересчёт состояния в центре"))
    if kind == "result":
        text = Text("post {post} answers command {id}", "ответ поста {post} на команду {id}")
        return Phrase("command", text.fill(post=post, id=body.get("id")), names.post(post))
    text = Text("frame {seq} from post {post}", "кадр {seq} поста {post}")
    return Phrase("telesignal", text.fill(post=post, seq=body.get("seq")), names.post(post))


def _as_it_stands(topic: Topic, kind: str, body: Body) -> Phrase:
    fields = json.dumps(body, ensure_ascii=False)
    fields = fields if len(fields) <= _LONGEST_BODY else fields[:_LONGEST_BODY] + "…"
    text = Text("record “{kind}”: {fields}", "запись «{kind}»: {fields}")
    return Phrase(topic, text.fill(kind=kind, fields=fields))

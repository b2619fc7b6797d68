"""What a record changed on the screens, told against the state before it."""

from collections.abc import Iterator

from peregon.district.chronicle.commands import command_phrase
from peregon.district.chronicle.objects import object_text
from peregon.district.chronicle.papers import EVENTS, mark_phrase
from peregon.district.chronicle.phrase import Names, Phrase, Text, message_of
from peregon.protocol.state import AlarmView, Changes, State, TrainView


def changes_told(
    changes: Changes, before: State, names: Names, subject: object
) -> Iterator[Phrase]:
    """`subject` is the id of the command or the mark that the record itself tells of."""
    yield from _links(changes, before, names)
    yield from _alarms(changes, before, names)
    yield from _objects(changes, before, names)
    yield from _routes(changes, before, names)
    for view in changes.get("commands", {}).values():
        # A new command has a record of its own.
        old = before["commands"].get(view["id"])
        if old and old["status"] != view["status"] and view["id"] != subject:
            yield command_phrase(view, names)
    yield from _trains(changes, before, names)
    for mark_id, mark in changes.get("marks", {}).items():
        known = before["marks"].get(mark_id)
        if known and mark_id != subject and (not mark or mark["in_force"] != known["in_force"]):
            yield mark_phrase("mark_began" if mark else "mark_ended", known, names)
    if holder := changes.get("duty", {}).get("holder"):
        yield Phrase("shift", Text("{who} is on duty", "на смене {who}").fill(who=holder))
    elif "holder" in changes.get("duty", {}):
        yield Phrase("shift", Text("nobody is on duty", "на смене никого нет"))


def _links(changes: Changes, before: State, names: Names) -> Iterator[Phrase]:
    for post, view in changes.get("posts", {}).items():
        old = before["posts"].get(post)
        if view["online"] and not (old and old["online"]):
            text = Text("post {post} is on the link", "есть связь с постом {post}")
            yield Phrase("link", text.fill(post=post), names.post(post))
        elif old and old["online"] and not view["online"]:
            text = Text(
                "the objects of post {post} are unknown",
                "состояние объектов поста {post} неизвестно",
            )
            yield Phrase("link", text.fill(post=post), names.post(post), trouble=True)


def _objects(changes: Changes, before: State, names: Names) -> Iterator[Phrase]:
    line, trains = names.line, changes.get("trains", {}).values()
    standing = {section: t["number"] for t in trains if t for section in t["sections"]}
    for object_id, values in changes["objects"].items():
        thing, old = line.objects.get(object_id), before["objects"].get(object_id, {})
        noun = thing.kind if thing else ""
        if noun == "section" and line.sections[object_id].line_track:
            noun = "block"
        elif object_id in line.station_tracks:
            noun = "track"
        if text := object_text(noun, names.of(object_id), old, values, standing.get(object_id)):
            # A link that comes or goes changes every object of its post.
            detail = bool(thing and thing.post in changes.get("posts", {}))
            yield Phrase("telesignal", text, names.place(object_id), (object_id,), detail=detail)


def _routes(changes: Changes, before: State, names: Names) -> Iterator[Phrase]:
    for route_id, standing in changes.get("routes", {}).items():
        if bool(standing) != (route_id in before["routes"]):
            text = (
                Text("route {route} is set", "маршрут {route} установлен")
                if standing
                else Text("route {route} is released", "маршрут {route} разомкнут")
            ).fill(route=names.of(route_id))
            route = names.line.routes.get(route_id)
            yield Phrase("telesignal", text, names.place(route_id), (route.start,) if route else ())


def _alarms(changes: Changes, before: State, names: Names) -> Iterator[Phrase]:
    for alarm_id, new in changes.get("alarms", {}).items():
        old = before["alarms"].get(alarm_id)
        if (alarm := new or old) and (news := _alarm_news(old, new)):
            lead, raised = news
            text = Text("{lead} — “{what}”", "{lead} — «{what}»").fill(
                lead=lead, what=message_of(alarm)
            )
            place = names.place(alarm["object"] or alarm["station"])
            yield Phrase("alarm", text, place, (alarm["object"] or "",), trouble=raised)


def _alarm_news(old: AlarmView | None, new: AlarmView | None) -> tuple[Text, bool] | None:
    if new and (not old or new["count"] != old["count"]):
        return Text("alarm", "тревога"), True
    if old and old["active"] and not (new and new["active"]):
        return Text("alarm over", "тревога снята"), False
    if old and not old["acknowledged_by"] and (not new or new["acknowledged_by"]):
        return Text("alarm acknowledged", "тревога квитирована"), False
    if old and new and new["shelved_until"] != old["shelved_until"]:
        if new["shelved_until"]:
            return Text("alarm shelved", "тревога отложена"), False
        return Text("alarm back from the shelf", "отложенная тревога возвращена"), new["active"]
    return None


def _trains(changes: Changes, before: State, names: Names) -> Iterator[Phrase]:
    known = {train["id"]: train for train in before["trains"]}
    for train_id, new in changes.get("trains", {}).items():
        old = known.get(train_id)
        if (train := new or old) and (text := _train_news(old, new)):
            place = names.place(next(reversed(train["sections"]), None))
            yield Phrase(
                "train", text.fill(number=train["number"], was=old and old["number"]), place
            )
    for thread in changes.get("threads", {}).values():
        for event in (event for event in thread["events"] if "corrected" not in event):
            text = Text(
                "train {number}: {event}, track {track}", "поезд {number}: {event}, путь {track}"
            )
            track = names.of(event["track"]) or "?"
            text = text.fill(number=thread["number"], event=EVENTS[event["kind"]], track=track)
            yield Phrase("train", text, names.place(event["station"]), (event["track"],))


def _train_news(old: TrainView | None, new: TrainView | None) -> Text | None:
    if not old:
        return Text("train {number} appears", "появился поезд {number}")
    if not new:
        return Text("train {number} is off the mimic", "поезд {number} снят с табло")
    if old["number"] != new["number"]:
        return Text("train {was} is now {number}", "поезд {was} получил номер {number}")
    if new["lost"] and not old["lost"]:
        return Text("train {number} is lost from sight", "поезд {number} потерян")
    if old["lost"] and not new["lost"]:
        return Text("train {number} is found again", "поезд {number} найден")
    return None

"""One thing that a record tells, and the names that it is told with."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, NamedTuple

from peregon.line.model import Line

Topic = Literal[
    "telesignal",
    "train",
    "command",
    "alarm",
    "control",
    "link",
    "mark",
    "order",
    "shift",
    "card",
    "correction",
    "timetable",
    "hold",
    "training",
    "system",
]
Body = dict[str, Any]


class Text(NamedTuple):
    english: str
    russian: str

    def fill(self, **words: Any) -> "Text":
        """A word is a `Text`, or the same in both languages."""
        both = {name: w if isinstance(w, Text) else Text(w, w) for name, w in words.items()}
        return Text(
            self.english.format_map({name: word.english for name, word in both.items()}),
            self.russian.format_map({name: word.russian for name, word in both.items()}),
        )


TOPICS: dict[Topic, Text] = {
    "telesignal": Text("telesignal", "ТС"),
    "train": Text("train", "поезд"),
    "command": Text("command", "команда"),
    "alarm": Text("alarm", "тревога"),
    "control": Text("control mode", "управление"),
    "link": Text("link", "связь"),
    "mark": Text("mark", "пометка"),
    "order": Text("order", "приказ"),
    "shift": Text("shift", "смена"),
    "card": Text("train card", "карточка"),
    "correction": Text("correction", "исправление"),
    "timetable": Text("timetable", "расписание"),
    "hold": Text("hold", "хранение"),
    "training": Text("exercise", "тренировка"),
    "system": Text("centre", "центр"),
}


def joined(texts: Iterable[Text | None], separator: str = ", ") -> Text:
    given = [text for text in texts if text]
    return Text(*(separator.join(text[side] for text in given) for side in (0, 1)))


def verbatim(words: object) -> Text:
    return Text(str(words), str(words))


def quoted(words: str | None) -> Text | None:
    return Text(f"“{words}”", f"«{words}»") if words else None


def message_of(view: Any) -> Text:
    """An alarm's or a refusal's own sentence, to stand inside another."""
    return Text(view["message"].removesuffix("."), view["message_ru"].removesuffix("."))


@dataclass(frozen=True, slots=True)
class Place:
    name: str = ""
    stations: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Phrase:
    topic: Topic
    text: Text
    place: Place = Place()
    objects: tuple[str, ...] = ()
    user: str | None = None  # whose doing it is, where that is not the record's author
    trouble: bool = False
    detail: bool = False  # told only to someone who asks about its object


class Names:
    """The journal outlives a line file, so an id that the line no longer has stands for itself."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self._places: dict[str | None, Place] = {}

    def of(self, thing: str) -> str:
        line = self.line
        found = line.stations.get(thing) or line.objects.get(thing) or line.routes.get(thing)
        named = found or line.local_groups.get(thing)
        return named.name if named else thing

    def place(self, thing: str | None) -> Place:
        """Where an object, a route or a group of switches is: a station, or a line."""
        if thing not in self._places:
            line, key = self.line, thing or ""
            if within := line.routes.get(key) or line.local_groups.get(key):
                self._places[thing] = self.at([within.station])
            elif key in line.objects:
                self._places[thing] = self._place_of_object(key)
            else:
                self._places[thing] = self.at([key] if key in line.stations else [])
        return self._places[thing]

    def at(self, stations: Iterable[str]) -> Place:
        ids = tuple(stations)
        return Place(", ".join(map(self.of, ids)), ids)

    def post(self, post: str) -> Place:
        return self.at(s.id for s in self.line.stations.values() if s.post == post)

    def time(self, text: str) -> str:
        return f"{datetime.fromisoformat(text).astimezone(self.line.zone):%d.%m %H:%M}"

    def _place_of_object(self, object_id: str) -> Place:
        line, thing = self.line, self.line.objects[object_id]
        beside = self.at(line.stations_beside(object_id))
        if thing.station:
            return beside
        step = line.plan.before_signal.get(object_id)
        section = step.section if step else getattr(thing, "section", object_id)
        track = line.line_tracks.get(section) or line.track_of(section)
        return Place(track.name, beside.stations) if track else beside

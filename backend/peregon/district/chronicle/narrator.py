"""Tells a record to someone who has asked about certain things."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from typing_extensions import TypedDict

from peregon.district.chronicle.changes import changes_told
from peregon.district.chronicle.entries import ROUTINE, entry_told, routine_told
from peregon.district.chronicle.phrase import Body, Names, Phrase, Text, Topic, joined
from peregon.protocol.state import Changes, State
from peregon.protocol.times import Timestamp


@dataclass(frozen=True, slots=True)
class Interest:
    """Each part that is given must hold."""

    station: str | None = None
    object: str | None = None
    user: str | None = None
    topics: frozenset[Topic] = frozenset()
    heartbeats: bool = False

    def takes(self, phrase: Phrase, author: str | None) -> bool:
        return (
            (self.object in phrase.objects if self.object else not phrase.detail)
            and (not self.station or self.station in phrase.place.stations)
            and (not self.user or self.user in (author, phrase.user))
            and (not self.topics or phrase.topic in self.topics)
        )


class Telling(TypedDict):
    kinds: list[Topic]
    stations: list[str]
    trouble: bool  # an alarm, a refusal or a lost link
    message: str
    message_ru: str


class JournalRecord(Telling):
    id: int
    time: Timestamp
    author: str | None  # a user or a token; None for the centre itself
    cursor: str  # to read on from this record, either way


@dataclass(frozen=True, slots=True)
class Record:
    kind: str
    author: str | None
    body: Body
    changes: Changes | None


def tell(record: Record, before: State | None, names: Names, interest: Interest) -> Telling | None:
    """Only the part of it that was asked about; None if there is no such part."""
    phrases = list(_phrases(record, before, names))
    if not phrases and (interest.heartbeats or (record.changes and not before)):
        phrases = [routine_told(record.kind, record.body, names)]
    phrases = [phrase for phrase in phrases if interest.takes(phrase, record.author)]
    if not phrases:
        return None
    by_place = groupby(phrases, lambda phrase: phrase.place.name)
    text = joined((_sentence(place, list(group)) for place, group in by_place), " ")
    return Telling(
        kinds=list(dict.fromkeys(phrase.topic for phrase in phrases)),
        stations=list(dict.fromkeys(s for phrase in phrases for s in phrase.place.stations)),
        trouble=any(phrase.trouble for phrase in phrases),
        message=text.english,
        message_ru=text.russian,
    )


def _phrases(record: Record, before: State | None, names: Names) -> Iterator[Phrase]:
    if record.kind not in ROUTINE:
        yield entry_told(record.kind, record.body, names)
    # A start tells the whole state again, which is no news.
    if record.changes and before and record.kind != "start":
        subject = None if record.kind in ROUTINE else record.body.get("id")
        yield from changes_told(record.changes, before, names, subject)


def _sentence(place: str, phrases: list[Phrase]) -> Text:
    told = joined((phrase.text for phrase in phrases), "; ")
    return Text(*(f"{place}: {t}." if place else f"{t[:1].upper()}{t[1:]}." for t in told))

"""What the database can rule out before a record is read. It never rules out one of interest."""

from pydantic_core import to_json
from sqlalchemy import ColumnElement, Text, cast, or_

from peregon.district.chronicle.entries import ENTRIES, ROUTINE
from peregon.district.chronicle.narrator import Interest
from peregon.district.chronicle.phrase import Topic
from peregon.line.model import Line
from peregon.store.tables import journal

_ROW = journal.c
# The parts of a record's changes that each topic is told from.
_PARTS: dict[Topic, tuple[str, ...]] = {
    "train": ("trains", "threads"),
    "command": ("commands",),
    "alarm": ("alarms",),
    "link": ("posts",),
    "mark": ("marks",),
    "shift": ("duty",),
}


def sieve(interest: Interest, line: Line, *earlier: Line) -> list[ColumnElement[bool]]:
    conditions = []
    if not interest.heartbeats:
        conditions.append(or_(_ROW.seq.is_not(None), _ROW.kind.not_in(ROUTINE)))
    if interest.topics and "telesignal" not in interest.topics:
        conditions.append(or_(*map(_of_topic, interest.topics)))
    if interest.user:
        conditions.append(or_(_ROW.author == interest.user, _mentions(interest.user)))
    if thing := interest.object:
        from_it = (route for one in (line, *earlier) for route in one.routes_from.get(thing, ()))
        routes = sorted({route.id for route in from_it if thing not in route.id})
        # A mark that ends by itself is named only by its id.
        conditions.append(or_(*map(_mentions, [thing, *routes]), _changes("marks")))
    return conditions


def _of_topic(topic: Topic) -> ColumnElement[bool]:
    kinds = [kind for kind, (its_topic, _) in ENTRIES.items() if its_topic == topic]
    if topic == "system":
        return _ROW.kind.not_in(["telesignal", *ENTRIES.keys() - kinds])
    kinds += ["result"] if topic == "command" else []
    return or_(_ROW.kind.in_(kinds), *map(_changes, _PARTS.get(topic, ())))


def _changes(part: str) -> ColumnElement[bool]:
    return cast(_ROW.changes, Text).contains(f'"{part}":')


def _mentions(name: str) -> ColumnElement[bool]:
    written = to_json(name).decode()[1:-1]
    return or_(
        *(cast(c, Text).contains(written, autoescape=True) for c in (_ROW.changes, _ROW.body))
    )

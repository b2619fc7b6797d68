"""Reads the journal as sentences, a bounded stretch at a time."""

import asyncio
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from pydantic_core import from_json
from sqlalchemy import ColumnElement, Text, cast, func, or_, select
from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.district.chronicle.narrator import Interest, JournalRecord, Record, tell
from peregon.district.chronicle.phrase import Names
from peregon.line.model import Line
from peregon.protocol.state import apply_changes
from peregon.protocol.times import to_text
from peregon.store.archive import up_to_date
from peregon.store.editions import Editions
from peregon.store.journal_sieve import sieve
from peregon.store.reading import Reader
from peregon.store.tables import journal, snapshots

LOOKED_OVER = 20_000  # records that the database sifts in one go
TOLD_AT_ONCE = 500  # changes that one stretch spans
PATIENCE = 0.4  # real seconds after which a page is given as it is, with its cursor

_ROW = journal.c
# JSON comes as text, to be parsed off the event loop.
_CHANGES = cast(_ROW.changes, Text).label("changes")
_RECORD = _ROW.id, _ROW.time, _ROW.kind, _ROW.author, _ROW.seq, cast(_ROW.body, Text).label("body")


class Cursor(NamedTuple):
    """A place between two records."""

    time: float
    id: int

    @classmethod
    def read(cls, text: str) -> "Cursor":
        moment, _, record = text.partition("_")
        return cls(float(moment), int(record))

    def __str__(self) -> str:
        return f"{float(self.time)!r}_{self.id}"


@dataclass(frozen=True, slots=True)
class Search:
    interest: Interest
    start: float = 0
    end: float | None = None


class JournalReader(Reader):
    def __init__(self, engine: AsyncEngine, line: Line, editions: Editions | None = None) -> None:
        super().__init__(engine, line.id)
        self._line, self._editions = line, editions or Editions(engine, line)

    async def page(
        self, search: Search, cursor: Cursor | None, most: int, *, back: bool
    ) -> tuple[list[JournalRecord], Cursor | None]:
        """With where to go on from, unless the search is over. It may be short, or empty."""
        found: list[JournalRecord] = []
        deadline, at_once = time.monotonic() + PATIENCE, min(2 * most + 10, TOLD_AT_ONCE)
        while True:
            rows, cursor = await self._stretch(search, cursor, at_once, back=back)
            at_once = min(4 * at_once, TOLD_AT_ONCE)
            for row, record in await self._told(rows, search.interest, -1 if back else 1):
                found.append(record)
                if len(found) == most:
                    return found, Cursor(row.time, row.id)
            if cursor is None or time.monotonic() > deadline:
                return found, cursor

    async def latest(self) -> Cursor | None:
        query = select(_ROW.time, _ROW.id).where(_ROW.district == self._district)
        rows = await self._all(query.order_by(_ROW.time.desc(), _ROW.id.desc()).limit(1))
        return Cursor(*rows[0]) if rows else None

    async def raw(self, record: int) -> dict[str, Any] | None:
        """Every column, as it is stored."""
        rows = await self._all(
            select(journal).where(_ROW.district == self._district, _ROW.id == record)
        )
        if not rows:
            return None
        columns = rows[0]._asdict().items()
        stored = {str(name): v.hex() if isinstance(v, bytes) else v for name, v in columns}
        return stored | {"time": to_text(rows[0].time)}

    async def _stretch(
        self, search: Search, cursor: Cursor | None, most: int, *, back: bool
    ) -> tuple[list[Any], Cursor | None]:
        """The next records that may be of interest, and the place that the search has come to."""
        order = (_ROW.time.desc(), _ROW.id.desc()) if back else (_ROW.time, _ROW.id)
        first, last = search.start, 2.0**40 if search.end is None else search.end
        ahead = [_ROW.district == self._district]
        # The period is narrowed to one range, since SQLite would seek by only one of several.
        if cursor:
            first, last = (
                (first, min(last, cursor.time)) if back else (max(first, cursor.time), last)
            )
            ahead.append(_beyond(cursor, back))
        places = select(_ROW.time, _ROW.id).where(*ahead, _ROW.time.between(first, last))
        edges = await self._all(places.order_by(*order).offset(LOOKED_OVER - 1).limit(1))
        edge = Cursor(*edges[0]) if edges else None
        if edge:
            first, last = (edge.time, last) if back else (first, edge.time)
            ahead.append(~_beyond(edge, back))
        then = (await self._editions.terms()).during(first, last) if search.interest.object else ()
        lines = [(await self._editions.get(edition)).line for edition in then]
        wanted = select(*_RECORD, _CHANGES).where(
            *ahead, _ROW.time.between(first, last), *sieve(search.interest, self._line, *lines)
        )
        rows: list[Any] = list(await self._all(wanted.order_by(*order).limit(most)))
        origin = next((row.seq for row in rows if row.seq), 0)
        far = (n for n, row in enumerate(rows) if abs((row.seq or origin) - origin) > TOLD_AT_ONCE)
        count = next(far, most)
        if count <= len(rows):
            return rows[:count], Cursor(rows[count - 1].time, rows[count - 1].id)
        return rows, edge

    async def _told(
        self, rows: list[Any], interest: Interest, way: int
    ) -> list[tuple[Any, JournalRecord]]:
        if not rows:
            return []
        seqs = [row.seq for row in rows if row.seq]
        states, changes = await self._history(min(seqs), max(seqs)) if seqs else ({}, [])
        terms = await self._editions.terms()
        editions = [terms.at(row.time, row.seq) for row in rows]
        names = {one: Names((await self._editions.get(one)).line) for one in set(editions)}
        named = [(row, names[edition]) for row, edition in zip(rows, editions, strict=True)]
        told = await asyncio.to_thread(self._tell, named[::way], states, changes, interest)
        return told[::way]

    async def _history(self, first: int, last: int) -> tuple[dict[int, str], Sequence[Any]]:
        """The snapshots and the changes that give the state before each of these changes."""
        mine, seq = snapshots.c.district == self._district, snapshots.c.seq
        base = await self._one(select(func.max(seq)).where(mine, seq < first)) or first
        kept = select(seq, cast(snapshots.c.state, Text)).where(mine, seq.between(base, last - 1))
        between = select(_ROW.seq, _CHANGES).where(
            _ROW.district == self._district, _ROW.seq.between(base, last - 1)
        )
        states = {row[0]: row[1] for row in await self._all(kept)}
        return states, await self._all(between.order_by(_ROW.seq))

    def _tell(
        self,
        rows: list[tuple[Any, Names]],
        states: dict[int, str],
        changes: Sequence[Any],
        interest: Interest,
    ) -> list[tuple[Any, JournalRecord]]:
        told, state = [], None
        history = sorted(({row.seq: row.changes for row in changes} | states).items(), reverse=True)
        for row, names in rows:
            while row.seq and history and history[-1][0] < row.seq:
                seq, text = history.pop()
                if seq in states:
                    state = up_to_date(from_json(text))
                elif state and state["seq"] == seq - 1:
                    apply_changes(state, from_json(text))
            before = state if state and state["seq"] + 1 == row.seq else None
            record = Record(
                row.kind, row.author, from_json(row.body), from_json(row.changes or "null")
            )
            if telling := tell(record, before, names, interest):
                place, when = str(Cursor(row.time, row.id)), to_text(row.time)
                view = JournalRecord(
                    id=row.id, time=when, author=row.author, cursor=place, **telling
                )
                told.append((row, view))
        return told


def _beyond(cursor: Cursor, back: bool) -> ColumnElement[bool]:
    """Among records that are not on the wrong side of its time."""
    if back:
        return or_(_ROW.time < cursor.time, _ROW.id < cursor.id)
    return or_(_ROW.time > cursor.time, _ROW.id > cursor.id)

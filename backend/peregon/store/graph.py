"""Reads the executed graph back, as it is now or as it stood at some moment."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from sqlalchemy import ColumnElement, Row, func, or_, select

from peregon.district.tracking.train import Thread
from peregon.graph.events import Event
from peregon.line.norms import Category
from peregon.protocol.times import to_seconds
from peregon.store.reading import Reader
from peregon.store.tables import graph_events, threads

_EVENT = graph_events.c


def thread_of(row: Row[*tuple[Any, ...]]) -> Thread:
    return Thread(
        row.id,
        row.number,
        Category(row.category),
        row.provisional,
        row.run,
        row.tracking,
        card=row.card,
        corrections=tuple(row.corrections or ()),
        ended=row.ended,
    )


class GraphArchive(Reader):
    async def between(
        self, start: float, end: float, *, whole: bool, at: float | None = None
    ) -> list[Thread]:
        """Trains with an event in the period; with `whole`, their other events too."""
        in_period = _EVENT.time.between(start, end)
        wanted = select(_EVENT.thread).where(in_period, *self._standing(at)).correlate(None)
        found = await self._threads(_EVENT.thread.in_(wanted) if whole else in_period, at)
        return found if at is None else [_as_of(thread, at) for thread in found]

    async def by_id(self, ids: Collection[str]) -> dict[str, Thread]:
        """With those that have no event yet."""
        query = select(threads).where(threads.c.district == self._district, threads.c.id.in_(ids))
        known = {row.id: thread_of(row) for row in await self._all(query)}
        return known | {t.id: t for t in await self._threads(_EVENT.thread.in_(ids), None)}

    async def search(self, text: str, before: float, most: int) -> list[Thread]:
        """The latest trains whose number begins with a text, or whose card holds it."""
        spellings = {text, text.upper(), text.capitalize()}  # SQLite folds only Latin letters
        matches = [threads.c.number.startswith(text.upper(), autoescape=True)] + [
            threads.c.card[name].as_string().contains(spelling, autoescape=True)
            for name in ("index", "locomotive", "driver")
            for spelling in spellings
        ]
        named = select(threads.c.id).where(threads.c.district == self._district, or_(*matches))
        latest = (
            select(_EVENT.thread)
            .where(_EVENT.thread.in_(named), _EVENT.time <= before, *self._standing(None))
            .group_by(_EVENT.thread)
            .order_by(func.max(_EVENT.time).desc())
        )
        ids = [row.thread for row in await self._all(latest.limit(most))]
        found = await self.by_id(ids)
        return [found[thread] for thread in ids]

    def _standing(self, at: float | None) -> list[ColumnElement[bool]]:
        if at is None:
            return [_EVENT.district == self._district, _EVENT.struck.is_(None)]
        return [
            _EVENT.district == self._district,
            func.coalesce(_EVENT.recorded, _EVENT.time) <= at,
            or_(_EVENT.struck.is_(None), _EVENT.struck > at),
        ]

    async def _threads(self, which: ColumnElement[bool], at: float | None) -> list[Thread]:
        of_event = [_EVENT[name] for name in ("station", "kind", "time", "track", "corrected")]
        own = (_EVENT.district == threads.c.district) & (_EVENT.thread == threads.c.id)
        query = (
            select(threads, *of_event, _EVENT.id.label("row"))
            .join(graph_events, own)
            .where(which, *self._standing(at))
            .order_by(_EVENT.time, _EVENT.id)
        )
        found: dict[str, tuple[Thread, list[Event]]] = {}
        for row in await self._all(query):
            if row.id not in found:
                found[row.id] = thread_of(row), []
            found[row.id][1].append(Event(*row[-6:]))
        return [replace(thread, events=tuple(events)) for thread, events in found.values()]


def _as_of(thread: Thread, at: float) -> Thread:
    made = tuple(view for view in thread.corrections if to_seconds(view["time"]) <= at)
    later = (view for view in thread.corrections if view not in made and "former" in view)
    if former := next((view["former"] for view in later), None):
        thread = replace(thread, **former | {"category": Category(former["category"])})
    filled = thread.card and to_seconds(thread.card["filled"]["time"]) <= at
    return replace(thread, corrections=made, card=thread.card if filled else None)

"""Reads a district's record back: its graph, its commands and its state at any moment."""

import json
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Row, Select, func, or_, select
from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.district.past import Past
from peregon.district.tracking.train import Thread
from peregon.graph.events import Event
from peregon.graph.timetable import DAY
from peregon.line.norms import Category
from peregon.protocol.state import CommandView, State, ThreadView, apply_changes
from peregon.protocol.times import to_text
from peregon.store.tables import (
    commands,
    graph_events,
    idempotency_keys,
    journal,
    measurements,
    memories,
    snapshots,
    threads,
)

MOST_POINTS = 5000


class Archive:
    def __init__(self, engine: AsyncEngine, district: str) -> None:
        self._engine, self._district = engine, district

    async def past(self) -> Past | None:
        """Where the district left off, or None if it has never run."""
        latest = select(func.max(journal.c.time)).where(journal.c.district == self._district)
        time = await self._one(latest)
        state = None if time is None else await self.state_at(time)
        if state is None:
            return None
        recent = or_(threads.c.ended.is_(None), threads.c.ended > time - DAY)
        query = select(threads).where(threads.c.district == self._district, recent)
        known = [
            Thread(r.id, r.number, Category(r.category), r.provisional, r.run, r.tracking)
            for r in await self._all(query.order_by(threads.c.id))
        ]
        return Past(time, state, known, await self.memory("district") or {})

    async def state_at(self, time: float) -> State | None:
        """What the screens showed: the last snapshot before then, and the changes since."""
        state: State | None = await self._one(
            select(snapshots.c.state)
            .where(snapshots.c.district == self._district, snapshots.c.time <= time)
            .order_by(snapshots.c.time.desc(), snapshots.c.seq.desc())
        )
        if state is None:
            return None
        later = snapshots.c.district == self._district, snapshots.c.seq > state["seq"]
        next_snapshot = await self._one(select(func.min(snapshots.c.seq)).where(*later))
        since = select(journal.c.time, journal.c.changes).where(
            journal.c.district == self._district,
            journal.c.seq.between(state["seq"] + 1, next_snapshot or 2**62),
        )
        for row in await self._all(since.order_by(journal.c.seq)):
            if row.time <= time:
                apply_changes(state, row.changes)
        state["time"] = to_text(time)
        return state

    async def graph(self, start: float, end: float, *, whole: bool) -> list[ThreadView]:
        """Trains with an event in the period; with `whole`, their other events too."""
        events = graph_events.c
        in_period = events.district == self._district, events.time.between(start, end)
        wanted = events.thread.in_(select(events.thread).where(*in_period).correlate(None))
        query = (
            select(threads, events.station, events.kind, events.time, events.track)
            .join(
                graph_events,
                (events.district == threads.c.district) & (events.thread == threads.c.id),
            )
            .where(*((events.district == self._district, wanted) if whole else in_period))
            .order_by(events.time, events.id)
        )
        found: dict[str, ThreadView] = {}
        for row in await self._all(query):
            if row.id not in found:
                found[row.id] = ThreadView(
                    id=row.id,
                    number=row.number,
                    category=Category(row.category),
                    provisional=row.provisional,
                    run=row.run,
                    events=[],
                )
            found[row.id]["events"].append(Event(row.station, row.kind, row.time, row.track).view())
        return list(found.values())

    async def trend(
        self, object_id: str, name: str, start: float, end: float
    ) -> list[tuple[str, float]]:
        """The newest readings in a period, led by the one that was in force at its start."""
        c = measurements.c
        series = (
            select(c.time, c.value)
            .where(c.district == self._district, c.object == object_id, c.name == name)
            .order_by(c.time.desc())
        )
        rows = [*await self._all(series.where(c.time.between(start, end)).limit(MOST_POINTS))]
        if len(rows) < MOST_POINTS:
            rows += await self._all(series.where(c.time < start).limit(1))
        return [(to_text(max(row.time, start)), row.value) for row in reversed(rows)]

    async def command(self, command_id: str) -> CommandView | None:
        mine = commands.c.district == self._district, commands.c.id == command_id
        record: CommandView | None = await self._one(select(commands.c.record).where(*mine))
        return record

    async def keyed_request(self, author: str, key: str) -> tuple[str, str] | None:
        """The request that first came with an idempotency key, and its command's id."""
        keys = idempotency_keys.c
        mine = keys.district == self._district, keys.author == author, keys["key"] == key
        rows = await self._all(select(keys.request, keys.command).where(*mine))
        return (rows[0].request, rows[0].command) if rows else None

    async def memory(self, name: str) -> Any:
        mine = memories.c.district == self._district, memories.c.name == name
        return json.loads(await self._one(select(memories.c.value).where(*mine)) or "null")

    async def _all(self, query: Select[*tuple[Any, ...]]) -> Sequence[Row[*tuple[Any, ...]]]:
        async with self._engine.connect() as connection:
            return (await connection.execute(query)).all()

    async def _one(self, query: Select[*tuple[Any, ...]]) -> Any:
        rows = await self._all(query.limit(1))
        return rows[0][0] if rows else None

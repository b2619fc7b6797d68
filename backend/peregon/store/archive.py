"""Reads a district's record back: its graph, its commands and its state at any moment."""

import json
from dataclasses import replace
from typing import Any

from sqlalchemy import func, select, union_all

from peregon.district.past import Past
from peregon.district.views import thread_view
from peregon.graph.timetable import DAY
from peregon.protocol.state import Changes, CommandView, State, ThreadView, apply_changes
from peregon.protocol.times import to_text
from peregon.store.graph import GraphArchive, thread_of
from peregon.store.reading import Reader
from peregon.store.tables import (
    commands,
    idempotency_keys,
    journal,
    measurements,
    memories,
    snapshots,
    threads,
)

MOST_POINTS = 5000
NO_SEQ = 2**62  # later than any change


def up_to_date(snapshot: State) -> State:
    """It may be from before there were marks and orders."""
    snapshot.setdefault("marks", {})
    snapshot.setdefault("orders", {})
    return snapshot


class Archive(Reader):
    async def past(self) -> Past | None:
        """Where the district left off, or None if it has never run."""
        latest = select(func.max(journal.c.time)).where(journal.c.district == self._district)
        time = await self._one(latest)
        state = None if time is None else await self.state_at(time)
        if state is None:
            return None
        # Asked with an OR, or in order of id, SQLite reads every thread that there has been.
        mine, ended = select(threads).where(threads.c.district == self._district), threads.c.ended
        recent = union_all(mine.where(ended.is_(None)), mine.where(ended > time - DAY))
        rows = await self._all(select(recent.subquery()))
        known = sorted(map(thread_of, rows), key=lambda thread: thread.id)
        return Past(time, state, known, await self.memory("district") or {})

    async def state_at(self, time: float) -> State | None:
        """What the screens were last told: the last snapshot before then, and the changes since."""
        state, since = await self._snapshot_and_changes(time, NO_SEQ)
        if state is None:
            return None
        for changes in since:
            apply_changes(state, changes)
        state["time"] = to_text(time)
        return state

    async def _snapshot_and_changes(
        self, time: float, before: int
    ) -> tuple[State | None, list[Changes]]:
        """As far as a time, and short of the change numbered `before`."""
        mine = snapshots.c.district == self._district
        state: State | None = await self._one(
            select(snapshots.c.state)
            .where(mine, snapshots.c.time <= time, snapshots.c.seq < before)
            .order_by(snapshots.c.time.desc(), snapshots.c.seq.desc())
        )
        if state is None:
            return None, []
        later = select(func.min(snapshots.c.seq)).where(mine, snapshots.c.seq > state["seq"])
        last = min(await self._one(later) or NO_SEQ, before) - 1
        since = select(journal.c.changes).where(
            journal.c.district == self._district,
            journal.c.seq.between(state["seq"] + 1, last),
            journal.c.time + 0 <= time,  # the sum keeps it off the index of times, the long way
        )
        rows = await self._all(since.order_by(journal.c.seq))
        return up_to_date(state), [row.changes for row in rows]

    async def graph(self, start: float, end: float, *, whole: bool) -> list[ThreadView]:
        """Trains with an event in the period; with `whole`, their other events too."""
        found = await GraphArchive(self._engine, self._district).between(start, end, whole=whole)
        return [thread_view(replace(thread, new_events=thread.events)) for thread in found]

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

"""Writes what a district did, a group of outcomes in one transaction."""

import json
from collections import defaultdict
from collections.abc import Awaitable, Callable
from dataclasses import asdict
from functools import lru_cache
from typing import Any

from sqlalchemy import Delete, Table, bindparam, insert, update
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine

from peregon.district.outcome import Outcome
from peregon.protocol.state import State
from peregon.protocol.times import to_seconds
from peregon.store import tables
from peregon.store.archive import Archive
from peregon.store.chain import HEAD, Head, link, seal
from peregon.store.database import as_json, upsert

_STRIKE = (
    update(tables.graph_events)
    .where(tables.graph_events.c.id == bindparam("row"))
    .values(struck=bindparam("at"))
)
# Building a statement costs more than running it.
_insert, _upsert = lru_cache(insert), lru_cache(upsert)


class Batch:
    """The rows for one transaction. Of several versions of a row, only the last is written."""

    def __init__(self, district: str) -> None:
        self._district = district
        self.appended: dict[Table, list[dict[str, Any]]] = defaultdict(list)
        self.replaced: dict[Table, dict[Any, dict[str, Any]]] = defaultdict(dict)
        self.removals: list[Delete] = []
        self._ends_with: Head | None = None
        self._struck: list[dict[str, Any]] = []

    def __bool__(self) -> bool:
        return bool(self.appended or self.replaced)

    def add(self, outcome: Outcome) -> None:
        for entry in outcome.entries:
            changes = outcome.changes if entry is outcome.entries[-1] else None
            self._append(
                tables.journal,
                time=outcome.time,
                kind=entry.kind,
                author=entry.author,
                body=as_json(entry.body),
                seq=changes["seq"] if changes else None,
                changes=as_json(changes) if changes else None,
                snapshot=None,
            )
        for record in outcome.commands:
            time = to_seconds(record["time"])
            self._replace(tables.commands, id=record["id"], time=time, record=record)
        for thread in outcome.threads:
            self._replace(
                tables.threads,
                id=thread.id,
                number=thread.number,
                category=thread.category.value,
                provisional=thread.provisional,
                run=thread.run,
                tracking=thread.tracking,
                ended=None if thread.tracking else thread.ended or outcome.time,
                card=thread.card,
                corrections=thread.corrections or None,
            )
            for event in thread.new_events:
                self._append(
                    tables.graph_events,
                    thread=thread.id,
                    station=event.station,
                    kind=event.kind,
                    time=event.time,
                    track=event.track,
                    corrected=event.corrected,
                    recorded=outcome.time,
                )
        self._struck += [{"row": event.row, "at": outcome.time} for event in outcome.struck]
        for paper in outcome.papers:
            self._replace(tables.papers, **asdict(paper))
        for object_id, name, value in outcome.measurements:
            self._append(
                tables.measurements, object=object_id, name=name, time=outcome.time, value=value
            )
        if outcome.memory is not None:
            self.remember("district", outcome.memory)

    def add_snapshot(self, state: State, time: float) -> None:
        text = as_json(state)
        self._replace(tables.snapshots, seq=state["seq"], time=time, state=text)
        for row in reversed(self.appended.get(tables.journal, [])):
            if row["seq"] == state["seq"]:
                row["snapshot"] = seal(time, text)
                break

    def add_key(self, author: str, key: str, request: str, command: str) -> None:
        self._replace(
            tables.idempotency_keys, author=author, key=key, request=request, command=command
        )

    def remember(self, name: str, value: Any) -> None:
        self._replace(tables.memories, name=name, value=json.dumps(value))

    async def write(
        self,
        engine: AsyncEngine,
        head: Head | None = None,
        prove: Callable[[AsyncConnection], Awaitable[None]] | None = None,
    ) -> Head:
        """`head` is where the journal ends, if that is known. Returns where it ends then.

        `prove` runs first in the transaction, and raises if the district is no longer ours.
        """
        if head is None:
            head = Head(*await Archive(engine, self._district).memory(HEAD) or ())
            if head == self._ends_with:  # an earlier try was committed, and its answer was lost
                return head
        if records := self.appended.get(tables.journal):
            for row in records:
                row["number"] = head.number + 1
                head = Head(row["number"], link(head.hash, row))
                row["hash"] = head.hash
            self._ends_with = head
            self.remember(HEAD, head)
        async with engine.begin() as connection:
            if prove:
                await prove(connection)
            for removal in self.removals:
                await connection.execute(removal)
            for table, rows in self.appended.items():
                await connection.execute(_insert(table), rows)
            for table, by_key in self.replaced.items():
                await connection.execute(_upsert(table, engine), list(by_key.values()))
            if self._struck:
                await connection.execute(_STRIKE, self._struck)
        return head

    def _append(self, table: Table, **row: Any) -> None:
        self.appended[table].append(row | {"district": self._district})

    def _replace(self, table: Table, **row: Any) -> None:
        row["district"] = self._district
        self.replaced[table][tuple(row[column.name] for column in table.primary_key)] = row

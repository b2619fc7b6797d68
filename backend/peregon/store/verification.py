"""Checks a journal against its hash chain."""

import json
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Text, cast, select, union
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine

from peregon.protocol.times import to_text
from peregon.store.chain import HEAD, Gap, Head, link, seal
from peregon.store.tables import journal, memories, snapshots


@dataclass(slots=True)
class Verdict:
    district: str
    records: int = 0
    removed: int = 0  # by retention
    head: Head = field(default_factory=Head)
    faults: list[str] = field(default_factory=list)


async def verify(engine: AsyncEngine, witnessed: Head | None = None) -> list[Verdict]:
    """Every district's journal, as of one moment. `witnessed` is a head that was noted earlier."""
    if engine.dialect.name == "postgresql":
        engine = engine.execution_options(isolation_level="REPEATABLE READ")
    async with engine.connect() as connection:
        named = union(
            select(journal.c.district),
            select(snapshots.c.district),
            select(memories.c.district).where(memories.c.name == HEAD),
        )
        districts = sorted((await connection.scalars(named)).all())
        audits = [_Audit(connection, district, witnessed) for district in districts]
        verdicts = [await audit.run() for audit in audits]
    if witnessed and verdicts and not any(audit.saw_witnessed for audit in audits):
        verdicts[0].faults.append(f"no journal has a record {witnessed.number} with that hash")
    return verdicts


class _Audit:
    def __init__(self, connection: AsyncConnection, district: str, witnessed: Head | None) -> None:
        self._connection, self._district, self._witnessed = connection, district, witnessed
        self._verdict = Verdict(district)
        self._sealed: dict[int, str] = {}
        self.saw_witnessed = False

    async def run(self) -> Verdict:
        gaps, c = await self._declared_gaps(), journal.c
        texts = [cast(c[name], Text).label(name) for name in ("body", "changes")]
        plain = [column for column in c if column.name not in ("body", "changes")]
        query = select(*plain, *texts).where(c.district == self._district).order_by(c.id)
        rows = await self._connection.stream(query.execution_options(yield_per=2000))
        async for part in rows.mappings().partitions():
            for row in part:
                if gap := gaps.pop(self._verdict.head.number + 1, None):
                    self._verdict.removed += gap["last"] - gap["first"] + 1
                    self._verdict.head = Head(gap["last"], gap["hash"])
                self._check(row)
        await self._check_end()
        await self._check_snapshots()
        return self._verdict

    def _check(self, row: Any) -> None:
        verdict, number = self._verdict, row["number"]
        last, name = verdict.head, f"record {number} ({_when(row['time'])}, {row['kind']})"
        verdict.records += 1
        if not isinstance(number, int) or number <= last.number or not isinstance(row["hash"], str):
            verdict.faults.append(f"row {row['id']} was inserted, or moved, after {last.number}")
            return
        if number > last.number + 1:
            verdict.faults.append(f"{_span(last.number + 1, number - 1)} removed before {name}")
        elif not _holds(last.hash, row):
            verdict.faults.append(f"{name} was altered or inserted")
        verdict.head = Head(number, row["hash"])
        self.saw_witnessed |= verdict.head == self._witnessed
        if row["snapshot"]:
            self._sealed[row["seq"]] = row["snapshot"]

    async def _declared_gaps(self) -> dict[int, Gap]:
        """The latest `pruned` record lists them all, and is itself in the chain."""
        c = journal.c
        latest = select(cast(c.body, Text)).where(c.district == self._district, c.kind == "pruned")
        body = await self._connection.scalar(latest.order_by(c.id.desc()).limit(1))
        try:
            gaps = json.loads(body)["gaps"] if body else []
            return {
                gap["first"]: gap for gap in gaps if gap["last"] >= gap["first"] and gap["hash"]
            }
        except (ValueError, LookupError, TypeError):
            return {}  # its own hash will fail

    async def _check_end(self) -> None:
        mine = memories.c.district == self._district, memories.c.name == HEAD
        noted = await self._connection.scalar(select(memories.c.value).where(*mine))
        last, faults = self._verdict.head, self._verdict.faults
        try:
            head = Head(*json.loads(noted))
            if head.number > last.number:
                faults.append(f"{_span(last.number + 1, head.number)} removed from the end")
            elif head != last:
                faults.append(f"the journal should end with record {head.number}, and does not")
        except (ValueError, TypeError):
            faults.append("the note of the journal's last record is missing or damaged")

    async def _check_snapshots(self) -> None:
        c = snapshots.c
        query = select(c.seq, c.time, cast(c.state, Text)).where(c.district == self._district)
        rows = await self._connection.stream(query.execution_options(yield_per=20))
        async for seq, time, state in rows:
            if not isinstance(time, float) or self._sealed.pop(seq, None) != seal(time, state):
                self._verdict.faults.append(f"the snapshot of {_when(time)} matches no record")
        self._verdict.faults += [f"snapshot {seq} was removed" for seq in self._sealed]


def _holds(previous: str, row: Any) -> bool:
    try:
        return bool(link(previous, row) == row["hash"])
    except (ValueError, TypeError):  # SQLite lets any column hold anything
        return False


def _when(time: Any) -> str:
    return to_text(time) if isinstance(time, float) and 0 <= time < 2e11 else repr(time)


def _span(first: int, last: int) -> str:
    return f"record {first} was" if first == last else f"records {first} to {last} were"

"""Reads what a district's dispatcher dealt with."""

from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.engineering.workload_record import Deed, Record, Task, executed_deeds
from peregon.graph.timetable import DAY
from peregon.line.model import Line
from peregon.protocol.roles import Role
from peregon.store.graph import GraphArchive
from peregon.store.tables import journal, tokens, users

_ROW = journal.c
_PART = DAY // 4  # read at once, so that a running district waits little
_OTHERS = Role.DUTY_OFFICER, Role.INTEGRATOR
_TASKS: dict[str, Task | None] = {
    "artificial_release": "responsible_command",
    "auxiliary_throw": "responsible_command",
    "emergency_direction": "responsible_command",
    "calling_on": "responsible_command",
    "clear_line": "responsible_command",
    "work_crossing": "responsible_command",
    "acknowledge_alarm": "alarm",
    "shelve_alarm": "alarm",
    "take_duty": None,  # in the handover's norm
    "leave_duty": None,
}


class WorkArchive(GraphArchive):
    def __init__(self, engine: AsyncEngine, line: Line) -> None:
        super().__init__(engine, line.id)
        self._line = line

    async def extent(self) -> tuple[float, float] | None:
        """The times of the journal's first and last records."""
        first, last = [
            await self._one(select(end(_ROW.time)).where(_ROW.district == self._district))
            for end in (func.min, func.max)
        ]
        return None if first is None else (first, last)

    async def record(self, start: float, end: float) -> Record:
        first, last = await self.extent() or (end, end)
        start, end = max(start, first), min(end, last)
        others = {
            row.name
            for table in (users, tokens)
            for row in await self._all(select(table.c.name).where(table.c.role.in_(_OTHERS)))
        }
        deeds: list[Deed] = []
        seen: set[str] = set()
        since = start
        while since <= end:
            for thread in await self.between(since, since + _PART, whole=True):
                if thread.id not in seen:
                    seen.add(thread.id)
                    deeds += executed_deeds(thread.events, self._line, ended=bool(thread.ended))
            written = select(_ROW.time, _ROW.kind, _ROW.author, _ROW.body).where(
                _ROW.district == self._district,
                _ROW.time >= since,
                _ROW.time < since + _PART,
                _ROW.kind.in_(("command", "order")),
                _ROW.author.is_not(None),
            )
            deeds += _own_deeds(await self._all(written), others)
            since += _PART
        return Record(deeds, start, end)


def _own_deeds(rows: Sequence[Any], others: set[str]) -> Iterator[Deed]:
    for row in rows:
        kind = row.body.get("command", {}).get("type", "")
        task = "order" if row.kind == "order" else _TASKS.get(kind, "command")
        if task and row.author not in others:
            yield Deed(row.time, task, row.body.get("station"))

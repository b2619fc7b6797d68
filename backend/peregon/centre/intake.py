"""Takes people's commands into a district, and answers for them once they are stored."""

import asyncio
from collections import Counter
from collections.abc import Callable
from typing import Any, cast
from weakref import WeakValueDictionary

from peregon.centre.clock import Clock
from peregon.centre.outage import Outage
from peregon.centre.outgoing import CLOSING
from peregon.centre.tenure import Deposed, Periods, Unavailable
from peregon.centre.writer import Writer
from peregon.district.district import District
from peregon.district.outcome import Outcome
from peregon.protocol.commands import Command
from peregon.protocol.roles import Principal
from peregon.protocol.state import CommandView
from peregon.store.archive import Archive

_KEPT = 1000  # commands, and as many idempotency keys, for when the store cannot answer
_URGENT = CLOSING | {"acknowledge_alarm"}  # or the bell would ring for the whole outage
_REFUSED = (
    "the journal cannot be written, so nothing was done; signals can still be closed",
    "запись в журнал невозможна, действие не выполнено; светофоры можно перекрыть",
)
_NOT_STORED = (
    "the journal failed meanwhile: this has been taken, but is not stored yet",
    "действие принято, но ещё не записано: запись в журнал невозможна",
)


class KeyReused(ValueError):
    """An idempotency key came back with a different command."""


class HeldUp(ValueError):
    """A command came after the time that its sender gave."""


class Intake:
    def __init__(
        self,
        district: District,
        writer: Writer,
        outage: Outage,
        clock: Clock,
        periods: Periods,
        dispatch: Callable[[Outcome], None],
    ) -> None:
        self._district, self._writer, self._outage = district, writer, outage
        self._clock, self._periods, self._dispatch = clock, periods, dispatch
        self._archive = Archive(writer.engine, district.line.id)
        self.counts: Counter[str] = Counter()  # of each status reached
        self._records: dict[str, CommandView] = {}
        self._keys: dict[tuple[str, str], tuple[str, str]] = {}  # author, key: request, command
        self._key_locks: WeakValueDictionary[tuple[str, str], asyncio.Lock] = WeakValueDictionary()

    def note(self, record: CommandView) -> None:
        self.counts[record["status"]] += 1
        _put(self._records, record["id"], record)

    def require_journal(self, command_type: str | None = None) -> None:
        """Raises Unavailable, unless the journal can be written or this command need not wait."""
        if self._writer.tenure.ended.done():
            raise Deposed
        if self._writer.failing and (command_type not in _URGENT or self._outage.is_deaf):
            raise Unavailable(*_REFUSED)

    async def submit(
        self, command: Command, who: Principal, key: str | None, not_after: float | None
    ) -> CommandView:
        """Returns once the command is stored. A retry by key gets the first one's record."""
        if key is None:
            return await self._submit(command, who, None, not_after)
        async with self._key_locks.setdefault((who.name, key), asyncio.Lock()):
            earlier = self._keys.get((who.name, key))
            earlier = earlier or await self._stored_key(command, who, key)
            if earlier is None:
                return await self._submit(command, who, key, not_after)
            request, command_id = earlier
            is_same = request == command.model_dump_json(exclude_none=True)
            record = await self.command(command_id) if is_same else None
            if record is None:
                raise KeyReused("this Idempotency-Key was first sent with a different command")
            return record

    async def command(self, command_id: str) -> CommandView | None:
        """Its record as stored or, in an outage, as it will be."""
        record = self._records.get(command_id)
        if record is None:
            if self._writer.failing and not self._writer.is_answering:
                raise Unavailable(*_REFUSED)
            return await self._archive.command(command_id)
        if await self._is_stored():
            return record
        if _type_of(record) not in _URGENT and not record["sent"]:
            self.require_journal()  # it would be lost with the process
        return self._records.get(command_id, record)

    async def _stored_key(
        self, command: Command, who: Principal, key: str
    ) -> tuple[str, str] | None:
        self.require_journal(command.type)
        if command.type not in _URGENT:
            return await self._archive.keyed_request(who.name, key)
        asking = asyncio.create_task(self._archive.keyed_request(who.name, key))
        asking.add_done_callback(lambda task: task.cancelled() or task.exception())
        while self._writer.is_answering and not asking.done():
            await asyncio.wait([asking], timeout=self._periods.hurry)
            if self._writer.failing:
                break
        # With no answer it goes: a signal closed twice does less harm than one left open.
        return None if asking.cancel() or asking.exception() else asking.result()

    async def _submit(
        self, command: Command, who: Principal, key: str | None, not_after: float | None
    ) -> CommandView:
        self.require_journal(command.type)
        if not_after is not None and self._clock() > not_after:
            raise HeldUp("the command was held up on its way, and was not carried out")
        outcome = self._district.submit(command, who, self._clock())
        if key:
            first = command.model_dump_json(exclude_none=True), outcome.commands[0]["id"]
            self._writer.batch.add_key(who.name, key, *first)
            _put(self._keys, (who.name, key), first)
        return await self.settle(outcome)

    async def settle(self, outcome: Outcome) -> CommandView:
        """Act on the outcome of a person's word, and give their command's record once stored."""
        self._dispatch(outcome)
        record = outcome.commands[0]
        kind = _type_of(record)
        patience = self._periods.hurry if kind in CLOSING and outcome.telecontrols else None
        if not await self._is_stored(patience) and kind not in _URGENT:
            raise Unavailable(*(_REFUSED if outcome.telecontrols else _NOT_STORED))
        latest = self._records.get(record["id"], record)
        return latest if record["sent"] and not latest["sent"] else record

    async def _is_stored(self, patience: float | None = None) -> bool:
        """Waits for all that has happened to be stored, but not through an outage."""
        stored = self._writer.stored()
        ends = stored, self._writer.failed, self._writer.tenure.ended
        await asyncio.wait(ends, timeout=patience, return_when=asyncio.FIRST_COMPLETED)
        if self._writer.tenure.ended.done() and not stored.done():
            raise Deposed
        return stored.done()


def _type_of(record: CommandView) -> str:
    return cast(dict[str, str], record["command"])["type"]  # a view holds it as JSON


def _put(table: dict[Any, Any], key: Any, value: Any) -> None:
    table[key] = value
    if len(table) > _KEPT:
        del table[next(iter(table))]

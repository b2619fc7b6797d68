"""Runs one district between its posts, the store and the screens.

The district is called only from the event loop and never awaits, so each input is dealt with whole
before the next begins: two commands can never both win.
"""

import asyncio
import time
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.centre.clock import Clock
from peregon.centre.office import Office
from peregon.centre.outage import Outage
from peregon.centre.outgoing import CLOSING, Outgoing
from peregon.centre.planning import Planning
from peregon.centre.recent_commands import RecentCommands
from peregon.centre.retention import Retention
from peregon.centre.stream import Stream
from peregon.centre.tenure import Deposed, Periods, Tenure, Unavailable
from peregon.centre.writer import Writer
from peregon.district.district import District
from peregon.district.outcome import Entry, Outcome
from peregon.line.controllers import Controller
from peregon.line.drawing.layout import draw
from peregon.line.drawing.shapes import Drawing
from peregon.posts.switchboard import Switchboard
from peregon.posts.tables import Tables
from peregon.protocol.commands import Command
from peregon.protocol.frames import BadFrame, Frame
from peregon.protocol.roles import Principal
from peregon.protocol.state import CommandView, Snapshot
from peregon.protocol.training import Instructor
from peregon.store.archive import Archive

if TYPE_CHECKING:
    from peregon.posts.modbus.link import ModbusLink

SNAPSHOT_EVERY = 500  # changes
_USUAL_SIZE = 500  # objects
HEARTBEAT = 1.0  # real seconds

_URGENT = CLOSING | {"acknowledge_alarm"}  # or the bell would ring for the whole outage
_REFUSED = (
    "the journal cannot be written, so nothing was done; signals can still be closed",
    "запись в журнал невозможна, действие не выполнено; светофоры можно закрыть",
)
_NOT_STORED = (
    "the journal failed meanwhile: this has been taken, but is not stored yet",
    "действие принято, но ещё не записано: запись в журнал невозможна",
)


class KeyReused(ValueError):
    """An idempotency key came back with a different command."""


class HeldUp(ValueError):
    """A command came after the time that its sender gave."""


class DistrictRunner:
    def __init__(
        self,
        district: District,
        engine: AsyncEngine,
        clock: Clock,
        tenure: Tenure | None = None,
        periods: Periods | None = None,
    ) -> None:
        self.district, self.line, self.clock = district, district.line, clock
        self.tenure, self._periods = tenure or Tenure(self.line.id), periods or Periods()
        # Done when this process stops owning the district. It is shared, so never cancel it.
        self.ended = self.tenure.ended
        self.writer = Writer(engine, self.line.id, self.tenure, self._periods)
        self.writer.on_failure, self.writer.on_recovery = self._lose_store, self._regain_store
        self.archive = Archive(engine, self.line.id)
        self.office = Office(district, self.writer, clock, self.record)
        self.retention = Retention(self.line, self.writer, self.office, clock)
        self.planning = Planning(district, clock, self.record)
        self.marks_changed = asyncio.Event()  # set once, and replaced
        self.stream = Stream(self._snapshot)
        self.switchboard = Switchboard(self.line, self, self.ended)
        self.outage = Outage(district, self.switchboard, clock, self.record)
        self._outgoing = Outgoing(
            self.switchboard, self.writer, clock, self._periods, self.outage.refuse
        )
        self.recent = RecentCommands()
        self.command_counts = self.recent.counts
        self.tables = Tables(self.line)
        self.polled: dict[str, ModbusLink] = {}
        self.instructor: Instructor | None = None
        self._published_at = 0.0
        self._snapshot_due = 0
        self._key_locks: WeakValueDictionary[tuple[str, str], asyncio.Lock] = WeakValueDictionary()
        self.record(district.opening)

    @property
    def epoch(self) -> int:
        return self.tenure.epoch

    @property
    def _snapshot_every(self) -> int:
        """Rarer in a large district, so that a change costs the same in any."""
        return SNAPSHOT_EVERY * max(len(self.line.objects), _USUAL_SIZE) // _USUAL_SIZE

    @cached_property
    def drawing(self) -> Drawing:
        return draw(self.line)

    def poll(self, controllers: Mapping[str, Controller]) -> None:
        """Name the controllers to poll. Comes before `keep_time`, which connects to them."""
        for post, controller in controllers.items():
            from peregon.posts.modbus.link import ModbusLink  # few districts need pymodbus

            codec = self.tables.codec(post)
            self.polled[post] = ModbusLink(
                self.line, controller, codec, self.switchboard, self.clock
            )

    async def keep_time(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self.retention.run())
            tasks.create_task(self.planning.run())
            for link in self.polled.values():
                tasks.create_task(link.run())
            await self._tick()

    async def _tick(self) -> None:
        while True:
            self.switchboard.notice_silence()
            self._dispatch(self.district.tick(self.clock()))
            if time.monotonic() - self._published_at >= HEARTBEAT:
                self._published_at = time.monotonic()
                self.stream.publish(self.district.bulletin.heartbeat(self.clock()))
            await asyncio.sleep(min(max(0.5 / max(self.clock.speed, 1), 0.005), 0.25))

    def record(self, outcome: Outcome) -> None:
        """Tell the screens, and hand the outcome to the store."""
        if self.ended.done():
            return
        batch, outage = self.writer.batch, self.outage
        batch.add(outage.keep(outcome) if outage.is_on else outcome)
        if changes := outcome.changes:
            self.stream.publish(changes)
            self._published_at = time.monotonic()
            if "marks" in changes:
                self.marks_changed.set()
                self.marks_changed = asyncio.Event()
            if changes["seq"] >= self._snapshot_due and outage.full_since is None:
                self._snapshot_due = changes["seq"] + self._snapshot_every
                batch.add_snapshot(state := self.district.state(outcome.time), outcome.time)
                if outage.is_on:
                    outage.count(state)
        for command in outcome.commands:
            self.recent.note(command)
        if batch:
            self.writer.stored()
        if outage.is_on:
            outage.mind_the_bounds()

    def receive(self, post: str, frame: Frame, author: str) -> tuple[bool, asyncio.Future[None]]:
        if self.outage.is_deaf:
            return False, self.writer.stored()
        outcome = self.district.receive(post, frame, self.clock(), author)
        self._dispatch(outcome)
        return outcome.wants_refresh, self.writer.stored()

    def reject(self, post: str, fault: BadFrame, author: str) -> None:
        body = {"post": post, "code": fault.code, "message": str(fault)}
        self.note("rejected_frame", author, body)

    def lose_post(self, post: str, cause: str) -> None:
        self._dispatch(self.district.lose_post(post, cause, self.clock()))

    def require_journal(self, command_type: str | None = None) -> None:
        """Raises Unavailable, unless the journal can be written or this command need not wait."""
        if self.ended.done():
            raise Deposed
        if self.writer.failing and (command_type not in _URGENT or self.outage.is_deaf):
            raise Unavailable(*_REFUSED)

    async def submit(
        self, command: Command, who: Principal, key: str | None, not_after: float | None
    ) -> CommandView:
        """Returns once the command is stored. A retry by key gets the first one's record."""
        if key is None:
            return await self._submit(command, who, None, not_after)
        async with self._key_locks.setdefault((who.name, key), asyncio.Lock()):
            earlier = self.recent.keys.get((who.name, key))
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
        record = self.recent.records.get(command_id)
        if record is None:
            if self.writer.failing and not self.writer.is_answering:
                raise Unavailable(*_REFUSED)
            return await self.archive.command(command_id)
        if await self._is_stored():
            return record
        if record["command"]["type"] not in _URGENT and not record["sent"]:
            self.require_journal()  # it would be lost with the process
        return self.recent.records.get(command_id, record)

    async def _stored_key(
        self, command: Command, who: Principal, key: str
    ) -> tuple[str, str] | None:
        self.require_journal(command.type)
        if command.type not in _URGENT:
            return await self.archive.keyed_request(who.name, key)
        # A signal closed twice does less harm than one left open.
        asking = asyncio.create_task(self.archive.keyed_request(who.name, key))
        asking.add_done_callback(lambda task: task.cancelled() or task.exception())
        await asyncio.wait([asking], timeout=self._periods.hurry if self.writer.is_answering else 0)
        return None if asking.cancel() or asking.exception() else asking.result()

    async def _submit(
        self, command: Command, who: Principal, key: str | None, not_after: float | None
    ) -> CommandView:
        self.require_journal(command.type)
        if not_after is not None and self.clock() > not_after:
            raise HeldUp("the command was held up on its way, and was not carried out")
        outcome = self.district.submit(command, who, self.clock())
        if key:
            keyed = who.name, key, command.model_dump_json(exclude_none=True)
            self.writer.batch.add_key(*keyed, outcome.commands[0]["id"])
            self.recent.note_key(*keyed, outcome.commands[0]["id"])
        return await self.settle(outcome)

    async def settle(self, outcome: Outcome) -> CommandView:
        """Act on the outcome of a person's word, and give their command's record once stored."""
        self._dispatch(outcome)
        record = outcome.commands[0]
        is_urgent = record["command"]["type"] in _URGENT
        if not await self._is_stored(self._periods.hurry if is_urgent else None) and not is_urgent:
            raise Unavailable(*(_REFUSED if outcome.telecontrols else _NOT_STORED))
        latest = self.recent.records.get(record["id"], record)
        return latest if record["sent"] and not latest["sent"] else record

    async def _is_stored(self, patience: float | None = None) -> bool:
        """Waits for all that has happened to be stored, but not through an outage."""
        stored = self.writer.stored()
        ends = stored, self.writer.failed, self.ended
        await asyncio.wait(ends, timeout=patience, return_when=asyncio.FIRST_COMPLETED)
        if self.ended.done() and not stored.done():
            raise Deposed
        return stored.done()

    def note(self, kind: str, author: str, body: dict[str, Any]) -> None:
        """Journal something that changes no state."""
        self.record(Outcome(self.clock(), [Entry(kind, author, body)]))

    def _dispatch(self, outcome: Outcome) -> None:
        self.record(outcome)
        for post, telecontrol in outcome.telecontrols:
            self._outgoing.add(post, telecontrol)

    def _lose_store(self, cause: str) -> None:
        self.outage.begin(cause)
        self._outgoing.stop_waiting()

    def _regain_store(self) -> None:
        if self.outage.full_since is not None:
            self._snapshot_due = 0  # replay starts again from it
        self.outage.end()

    def _snapshot(self) -> Snapshot:
        state = self.district.state(self.clock())
        return Snapshot(type="snapshot", speed=self.clock.speed, **state)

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
from peregon.centre.planning import Planning
from peregon.centre.retention import Retention
from peregon.centre.stream import Stream
from peregon.centre.writer import Writer
from peregon.district.district import District
from peregon.district.outcome import Entry, Outcome
from peregon.line.controllers import Controller
from peregon.line.drawing.layout import draw
from peregon.line.drawing.shapes import Drawing
from peregon.posts.switchboard import Link, Switchboard
from peregon.posts.tables import Tables
from peregon.protocol.commands import Command
from peregon.protocol.frames import BadFrame, Frame, Telecontrol
from peregon.protocol.roles import Principal
from peregon.protocol.state import CommandView, Snapshot
from peregon.protocol.training import Instructor
from peregon.store.archive import Archive

if TYPE_CHECKING:
    from peregon.posts.modbus.link import ModbusLink

SNAPSHOT_EVERY = 500  # changes
HEARTBEAT = 1.0  # real seconds


class KeyReused(ValueError):
    """An idempotency key came back with a different command."""


class HeldUp(ValueError):
    """A command came after the time that its sender gave."""


class DistrictRunner:
    def __init__(self, district: District, engine: AsyncEngine, clock: Clock) -> None:
        self.district, self.line, self.clock = district, district.line, clock
        self.epoch = 0
        # Done when this process stops owning the district. It is shared, so never cancel it.
        self.ended: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self.writer = Writer(engine, self.line.id)
        self.archive = Archive(engine, self.line.id)
        self.office = Office(district, self.writer, clock, self.record)
        self.retention = Retention(self.line, self.writer, self.office, clock)
        self.planning = Planning(district, clock, self.record)
        self.marks_changed = asyncio.Event()  # set once, and replaced
        self.stream = Stream(self._snapshot)
        self.switchboard = Switchboard(self.line, self)
        self.tables = Tables(self.line)
        self.polled: dict[str, ModbusLink] = {}
        self.instructor: Instructor | None = None
        self._published_at = 0.0
        self._snapshot_due = 0
        self._key_locks: WeakValueDictionary[tuple[str, str], asyncio.Lock] = WeakValueDictionary()
        self.record(district.opening)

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
        self.writer.batch.add(outcome)
        if changes := outcome.changes:
            self.stream.publish(changes)
            self._published_at = time.monotonic()
            if "marks" in changes:
                self.marks_changed.set()
                self.marks_changed = asyncio.Event()
            if changes["seq"] >= self._snapshot_due:
                self._snapshot_due = changes["seq"] + SNAPSHOT_EVERY
                self.writer.batch.add_snapshot(self.district.state(outcome.time), outcome.time)
        if self.writer.batch:
            self.writer.stored()

    def receive(self, post: str, frame: Frame, author: str) -> tuple[bool, asyncio.Future[None]]:
        outcome = self.district.receive(post, frame, self.clock(), author)
        self._dispatch(outcome)
        return outcome.wants_refresh, self.writer.stored()

    def reject(self, post: str, fault: BadFrame, author: str) -> None:
        body = {"post": post, "code": fault.code, "message": str(fault)}
        self.note("rejected_frame", author, body)

    def lose_post(self, post: str, cause: str) -> None:
        self._dispatch(self.district.lose_post(post, cause, self.clock()))

    async def submit(
        self, command: Command, who: Principal, key: str | None, not_after: float | None
    ) -> CommandView:
        """Returns once the command is stored. A retry by key gets the first one's record."""
        if key is None:
            return await self._submit(command, who, None, not_after)
        async with self._key_locks.setdefault((who.name, key), asyncio.Lock()):
            await self.writer.flush()  # the first try may have been abandoned before its commit
            earlier = await self.archive.keyed_request(who.name, key)
            if earlier is None:
                return await self._submit(command, who, key, not_after)
            request, command_id = earlier
            record = await self.archive.command(command_id)
            if record is None or request != command.model_dump_json(exclude_none=True):
                raise KeyReused("this Idempotency-Key was first sent with a different command")
            return record

    async def _submit(
        self, command: Command, who: Principal, key: str | None, not_after: float | None
    ) -> CommandView:
        if not_after is not None and self.clock() > not_after:
            raise HeldUp("the command was held up on its way, and was not carried out")
        outcome = self.district.submit(command, who, self.clock())
        if key:
            request = command.model_dump_json(exclude_none=True)
            self.writer.batch.add_key(who.name, key, request, outcome.commands[0]["id"])
        return await self.settle(outcome)

    async def settle(self, outcome: Outcome) -> CommandView:
        """Act on the outcome of a person's word, and give their command's record once stored."""
        self._dispatch(outcome)
        await self.writer.flush()
        return outcome.commands[0]

    def note(self, kind: str, author: str, body: dict[str, Any]) -> None:
        """Journal something that changes no state."""
        self.record(Outcome(self.clock(), [Entry(kind, author, body)]))

    def _dispatch(self, outcome: Outcome) -> None:
        self.record(outcome)
        for post, telecontrol in outcome.telecontrols:
            self._send_once_stored(post, self.switchboard.links.get(post), telecontrol)

    def _send_once_stored(self, post: str, link: Link | None, telecontrol: Telecontrol) -> None:
        def send(_: object) -> None:
            # Never over a later link: that would carry a command through an outage.
            same_link = link is self.switchboard.links.get(post)
            if link and same_link and self.clock() < telecontrol.expires.timestamp():
                self.switchboard.health[post].commanded(telecontrol)
                link.send(telecontrol)

        self.writer.stored().add_done_callback(send)

    def _snapshot(self) -> Snapshot:
        state = self.district.state(self.clock())
        return Snapshot(type="snapshot", speed=self.clock.speed, **state)

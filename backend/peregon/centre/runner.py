"""Runs one district between its posts, the store and the screens.

The district is called only from the event loop and never awaits, so each input is dealt with whole
before the next begins: two commands can never both win.
"""

import asyncio
import time
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.centre.clock import Clock
from peregon.centre.intake import HeldUp as HeldUp
from peregon.centre.intake import Intake
from peregon.centre.intake import KeyReused as KeyReused
from peregon.centre.office import Office
from peregon.centre.outage import Outage
from peregon.centre.outgoing import Outgoing
from peregon.centre.planning import Planning
from peregon.centre.retention import Retention
from peregon.centre.stream import Stream
from peregon.centre.tenure import Periods, Tenure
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
        self.intake = Intake(
            district, self.writer, self.outage, clock, self._periods, self._dispatch
        )
        self.command_counts = self.intake.counts
        self.tables = Tables(self.line)
        self.polled: dict[str, ModbusLink] = {}
        self.instructor: Instructor | None = None
        self._published_at = 0.0
        self._snapshot_due = 0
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
            self.intake.note(command)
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

    async def submit(
        self, command: Command, who: Principal, key: str | None, not_after: float | None
    ) -> CommandView:
        return await self.intake.submit(command, who, key, not_after)

    async def settle(self, outcome: Outcome) -> CommandView:
        return await self.intake.settle(outcome)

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

"""Polls one controller, and speaks for it to the switchboard while it can be believed."""

import asyncio
import logging
import secrets
import time
from collections.abc import Callable
from contextlib import closing, suppress
from itertools import count

from peregon.line.controllers import Controller
from peregon.line.model import Line
from peregon.posts.modbus.client import Connection, ExceptionReply, NoAnswer
from peregon.posts.modbus.mailbox import Mailbox
from peregon.posts.modbus.reporter import Reporter
from peregon.posts.switchboard import Switchboard
from peregon.protocol.frames import Result
from peregon.protocol.signals.codec import Codec, Decoded
from peregon.protocol.signals.meanings import ANSWERED, LIFE, VERDICT
from peregon.protocol.signals.packet import LAST_NUMBER, Packets

AUTHOR = "modbus"
RECONNECT = 1.0  # real seconds
_SOON = 0.05  # between polls while a verdict or a first sign of life is awaited
_DISTRUST = {
    "frozen": "the controller is frozen: its life counter stands still",
    "blank": "every telesignal is 0",
    "unhealthy": "the controller reports that it is not healthy",
}

log = logging.getLogger(__name__)


class ModbusLink:
    def __init__(
        self,
        line: Line,
        controller: Controller,
        codec: Codec,
        switchboard: Switchboard,
        clock: Callable[[], float],
    ) -> None:
        self._controller, self._codec, self._switchboard = controller, codec, switchboard
        self._clock, self._post, self._own = clock, codec.table.post, codec.table.own_registers
        self._district = line.id
        self._packets, self._reporter = Packets(line, codec.table), Reporter()
        # A restarted centre must not begin with a number that the controller has just seen.
        self._numbers = (n % LAST_NUMBER + 1 for n in count(secrets.randbelow(LAST_NUMBER)))
        self._health = switchboard.health[self._post]
        self._health.kind, self._health.address = "modbus", controller.address
        self._mailbox: Mailbox | None = None  # there is one while the controller is believed
        self._life: tuple[int, float] | None = None  # its last count, and when that was first read
        self._has_lived = False
        self._decoded: tuple[list[bool], list[int], Decoded] | None = None
        self._complaint: str | None = None
        self._wake, self._rested = asyncio.Event(), asyncio.Event()
        self.believed = asyncio.Event()

    async def run(self) -> None:
        while True:
            with closing(Connection(self._controller, self._codec.table)) as connection:
                try:
                    await connection.open()
                    await self._keep_polling(connection)
                except NoAnswer as failure:
                    self._health.bits = self._health.registers = None
                    self._distrust(failure.cause, str(failure))
            await asyncio.sleep(RECONNECT)

    async def catch_up(self) -> None:
        """Poll now, and return when nothing is left to do. For a field in the same process."""
        if self._mailbox:
            self._rested.clear()
            self._wake.set()
            await self._rested.wait()

    async def _keep_polling(self, connection: Connection) -> None:
        self._life, self._has_lived = None, False
        while True:
            self._wake.clear()
            began, pause = time.monotonic(), self._controller.poll
            try:
                await self._poll(connection)
                self._health.round_trip = time.monotonic() - began
            except ExceptionReply as reply:
                self._health.bits = self._health.registers = None
                self._distrust("exception", str(reply))
            if mailbox := self._mailbox:
                # With no verdict to wait for, the controller gets one period to read its packet.
                patience = self._controller.timeout if ANSWERED in self._own else pause
                if mailbox.is_held(patience):
                    pause = min(pause, _SOON)
                elif mailbox.waiting:
                    answered = self._register(ANSWERED)
                    may_send = self._switchboard.may_send
                    self._tell(
                        await mailbox.write_next(connection, self._clock(), answered, may_send)
                    )
                    continue
            elif not self._has_lived and not self._complaint:
                pause = min(pause, _SOON)
            if not self._wake.is_set():
                self._rested.set()
                with suppress(TimeoutError):
                    async with asyncio.timeout(began + pause - time.monotonic()):
                        await self._wake.wait()

    async def _poll(self, connection: Connection) -> None:
        registers = self._health.registers = await connection.registers()
        mailbox = self._mailbox
        if mailbox and mailbox.written and mailbox.written.number == self._register(ANSWERED):
            if len(registers) > self._controller.most_registers:  # the verdict may be older
                registers = self._health.registers = await connection.registers()
            self._tell(mailbox.judge(registers[self._own[VERDICT]]))
        if (bits := await connection.bits()) is None:
            self._health.failed("the telesignals changed between reads in every pass")
            return
        self._health.bits = bits
        if self._is_frozen():
            self._distrust("frozen", _DISTRUST["frozen"])
        elif (picture := self._decode(bits, registers)).distrust:
            self._distrust(picture.distrust, _DISTRUST[picture.distrust])
        elif self._has_lived:
            self._report(picture)

    def _register(self, meaning: str) -> int | None:
        registers = self._health.registers
        return registers[self._own[meaning]] if registers and meaning in self._own else None

    def _is_frozen(self) -> bool:
        """A controller is believed only once its counter has been seen to move."""
        life, now = self._register(LIFE), time.monotonic()
        if life is None:
            self._has_lived = True
            return False
        if self._life is None or self._life[0] != life:
            self._has_lived, self._life = self._life is not None, (life, now)
        return now - self._life[1] >= self._controller.frozen_after

    def _decode(self, bits: list[bool], registers: list[int]) -> Decoded:
        readings = [0 if i in self._own.values() else word for i, word in enumerate(registers)]
        if self._decoded is None or self._decoded[:2] != (bits, readings):
            self._decoded = bits, readings, self._codec.decode(bits, readings)
        return self._decoded[2]

    def _report(self, picture: Decoded) -> None:
        if self._mailbox is None:
            self._mailbox = Mailbox(self._packets, self._health, self._numbers, self._wake.set)
            self._switchboard.attach(self._post, self._mailbox)
            self._reporter.start_afresh()
            self._complaint = None
            self.believed.set()
        if frame := self._reporter.frame(picture):
            receipt = self._switchboard.hand_over(self._post, frame, AUTHOR)
            if receipt.answer == {"type": "refresh"}:
                self._reporter.start_afresh()

    def _tell(self, result: Result | None) -> None:
        if result:
            self._switchboard.hand_over(self._post, result, AUTHOR)

    def _distrust(self, cause: str, complaint: str) -> None:
        mailbox, self._mailbox = self._mailbox, None
        self._health.went_down(complaint)
        if mailbox:
            self._switchboard.detach(self._post, mailbox, cause)
        elif complaint != self._complaint:
            self._health.failed(complaint)
        if complaint != self._complaint:
            facts = {"event": "post_fault", "district": self._district, "post": self._post}
            log.warning("post %s: %s", self._post, complaint, extra=facts)
        self._complaint = complaint
        self.believed.clear()
        self._rested.set()

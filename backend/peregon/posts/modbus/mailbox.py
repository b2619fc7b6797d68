"""The commands of one spell of trust in a controller. They end with it, written or not."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from peregon.posts.health import LinkHealth
from peregon.posts.modbus.client import Connection, ExceptionReply
from peregon.protocol.frames import Result, Telecontrol
from peregon.protocol.signals.packet import REASONS, NoButton, Packets, Verdict


@dataclass(frozen=True, slots=True)
class Written:
    id: str
    number: int
    time: float


class Mailbox:
    def __init__(
        self, packets: Packets, health: LinkHealth, numbers: Iterator[int], wake: Callable[[], None]
    ) -> None:
        self._packets, self._health, self._numbers, self._wake = packets, health, numbers, wake
        self.waiting: deque[Telecontrol] = deque()
        self.written: Written | None = None  # the last, until the controller's verdict on it

    def send(self, telecontrol: Telecontrol) -> None:
        self.waiting.append(telecontrol)
        self._wake()

    def close(self, cause: str) -> None:
        self.waiting.clear()

    def is_held(self, patience: float) -> bool:
        """Whether a packet may still lie unread, and the next would overwrite it."""
        return self.written is not None and time.monotonic() - self.written.time < patience

    async def write_next(
        self,
        connection: Connection,
        now: float,
        answered: int | None,
        may_send: Callable[[Telecontrol], bool] = lambda _: True,
    ) -> Result | None:
        """`answered` is None for a controller that gives no verdicts. Raises NoAnswer."""
        telecontrol = self.waiting.popleft()  # whatever happens next, it is never written again
        if now >= telecontrol.expires.timestamp():
            return _refused(telecontrol.id, "the command expired before it could be written")
        if not may_send(telecontrol):
            return _refused(telecontrol.id, "the centre lost its database before it was written")
        number = next(number for number in self._numbers if number != answered)
        try:
            words = self._packets.write(number, telecontrol.command)
        except NoButton as lack:
            return _refused(telecontrol.id, str(lack))
        self._health.note("out", "packet", " ".join(f"{word:04X}" for word in words))
        self.written = Written(telecontrol.id, number, time.monotonic())
        try:
            await connection.write(words)
        except ExceptionReply as reply:
            self._health.failed(str(reply))
            if not reply.is_refusal:
                return None
            self.written = None
            return _refused(telecontrol.id, str(reply))
        return Result(id=telecontrol.id, status="accepted") if answered is None else None

    def judge(self, verdict: int) -> Result | None:
        """Take the controller's verdict on the last packet. 0 is none yet."""
        if not (written := self.written) or not verdict:
            return None
        self.written = None
        if verdict == Verdict.ACCEPTED:
            return Result(id=written.id, status="accepted")
        return _refused(written.id, REASONS.get(verdict, f"the controller's code is {verdict}"))


def _refused(command_id: str, reason: str) -> Result:
    return Result(id=command_id, status="refused", reason=reason[:500])

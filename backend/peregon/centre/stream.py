"""Sends a district's changes to every screen. A slow screen slows nobody."""

import asyncio
import time
from collections import deque
from collections.abc import AsyncGenerator, Callable
from itertools import islice
from typing import Protocol

from pydantic_core import to_json
from websockets.frames import Frame, Opcode

from peregon.protocol.state import Changes, Snapshot

BACKLOG = 1000  # a screen further behind than this gets a new snapshot instead
_NEW = -BACKLOG - 1  # where a screen stands that has been told nothing
# Twice what a write to one screen costs, so that a crowd of them takes half of the time at most.
_PAUSE_PER_SCREEN = 20e-6


class Outlet(Protocol):
    """A screen's socket."""

    def offer(self, frames: bytes) -> bool:
        """Sends whole WebSocket frames, unless the screen has yet to read the earlier ones."""

    async def drained(self) -> None: ...


class Stream:
    """All screens share one backlog. Those that keep up get the same bytes in one write each."""

    def __init__(self, snapshot: Callable[[], Snapshot]) -> None:
        self._snapshot = snapshot
        self.screens = 0
        self._backlog: deque[bytes] = deque(maxlen=BACKLOG)
        self._published = self._sent = 0  # messages
        # Each is done, with how far its screen was told, when that falls behind.
        self._keeping_up: dict[Outlet, asyncio.Future[int]] = {}
        self._sending: asyncio.Handle | None = None
        self._pause_until = 0.0
        self._news = asyncio.Event()

    def publish(self, changes: Changes) -> None:
        if self.screens:
            self._backlog.append(to_json(changes))
            self._announce()

    def start_afresh(self) -> None:
        self._backlog.clear()
        self._announce()

    async def feed(self, outlet: Outlet) -> None:
        """Until it is cancelled."""
        told = _NEW
        self.screens += 1
        try:
            while True:
                await outlet.drained()
                self._send()
                if outlet.offer(_framed(self._since(told))):
                    self._keeping_up[outlet] = asyncio.get_running_loop().create_future()
                    told = await self._keeping_up[outlet]
        finally:
            self._keeping_up.pop(outlet, None)
            self.screens -= 1

    async def messages(self) -> AsyncGenerator[str]:
        """The same, one message at a time, for a server that gives no outlet."""
        told = _NEW
        self.screens += 1
        try:
            while True:
                if told == self._published:
                    self._news.clear()
                    await self._news.wait()
                missed, told = self._since(told), self._published
                for message in missed:
                    yield message.decode()
        finally:
            self.screens -= 1

    def _since(self, told: int) -> list[bytes]:
        missed = self._published - told
        if missed > len(self._backlog):
            return [to_json(self._snapshot())]
        return list(islice(reversed(self._backlog), missed))[::-1]

    def _announce(self) -> None:
        self._published += 1
        self._news.set()
        if self._published - self._sent >= BACKLOG // 2:
            self._send()
        elif not self._sending:
            loop, pause = asyncio.get_running_loop(), self._pause_until - time.monotonic()
            self._sending = (
                loop.call_later(pause, self._send) if pause > 0 else loop.call_soon(self._send)
            )

    def _send(self) -> None:
        if self._sending:
            self._sending.cancel()
        told, self._sent, self._sending = self._sent, self._published, None
        if told < self._published and self._keeping_up:
            frames = _framed(self._since(told))
            for outlet in [outlet for outlet in self._keeping_up if not outlet.offer(frames)]:
                if not (behind := self._keeping_up.pop(outlet)).cancelled():
                    behind.set_result(told)
            self._pause_until = time.monotonic() + _PAUSE_PER_SCREEN * len(self._keeping_up)


def _framed(messages: list[bytes]) -> bytes:
    return b"".join(Frame(Opcode.TEXT, message).serialize(mask=False) for message in messages)

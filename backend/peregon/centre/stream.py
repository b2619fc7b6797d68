"""Sends a district's changes to every screen. A slow screen slows nobody."""

import asyncio
from collections import deque
from collections.abc import AsyncGenerator, Callable

from peregon.protocol.frames import encode
from peregon.protocol.state import Changes, Snapshot

BACKLOG = 1000  # a screen further behind than this gets a new snapshot instead


class _Screen:
    def __init__(self) -> None:
        self.backlog: deque[str] = deque()
        self.wants_snapshot = True
        self.woken = asyncio.Event()


class Stream:
    def __init__(self, snapshot: Callable[[], Snapshot]) -> None:
        self._snapshot = snapshot
        self._screens: set[_Screen] = set()

    def publish(self, changes: Changes) -> None:
        text = encode(changes) if self._screens else ""
        for screen in self._screens:
            if len(screen.backlog) >= BACKLOG:
                screen.backlog.clear()
                screen.wants_snapshot = True
            if not screen.wants_snapshot:
                screen.backlog.append(text)
            screen.woken.set()

    def start_afresh(self) -> None:
        for screen in self._screens:
            screen.backlog.clear()
            screen.wants_snapshot = True
            screen.woken.set()

    async def messages(self) -> AsyncGenerator[str]:
        screen = _Screen()
        self._screens.add(screen)
        try:
            while True:
                if screen.wants_snapshot:
                    screen.wants_snapshot = False
                    yield encode(self._snapshot())
                elif screen.backlog:
                    yield screen.backlog.popleft()
                else:
                    screen.woken.clear()
                    await screen.woken.wait()
        finally:
            self._screens.discard(screen)

"""One spell of owning a district, and how long each thing about it takes."""

import asyncio
import logging
import secrets
import time
from dataclasses import dataclass
from math import inf

from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine

from peregon.store.owners import end_write, hold_epoch

log = logging.getLogger(__name__)


@dataclass(slots=True)
class Periods:
    """In real seconds."""

    beat: float = 0.25  # between two looks at the locks, and at a commit
    lease: float = 1.9  # for which one look makes an owner sure; less than `grace`
    grace: float = 2.0  # for which a lock must lie free before another centre takes it
    answer: float = 3.0  # for the locks' connection to answer
    deference: float = 4.0  # after losing the database, before taking another's district
    freeze: float = 8.0  # of silence, after which PostgreSQL ends a centre's sessions
    unsure: float = 1.0  # with no lease, before that is an outage
    slow_commit: float = 5.0  # before a commit that does not end is an outage
    retry: float = 0.5
    hurry: float = 0.5  # that a command to close a signal waits for its commit


class Unavailable(OSError):
    """The centre cannot do this just now. The text says why, and what became of the request."""

    def __init__(self, english: str, russian: str) -> None:
        super().__init__(english)
        self.russian = russian


class Deposed(Unavailable):
    def __init__(self) -> None:
        super().__init__(
            "the district has left this centre; look at its state before you try again",
            "участок передан другому центру; проверьте обстановку, прежде чем повторять",
        )


class Tenure:
    """With epoch 0 there is no rival, as on SQLite, and nothing needs proving."""

    def __init__(self, district: str) -> None:
        self.district, self.epoch = district, 0
        self.secret = secrets.token_urlsafe(24)
        self.predecessor: tuple[str, str] | None = None  # address and secret, unless it left
        self.engine: AsyncEngine | None = None  # for fenced writes
        self.ended: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self._sure_until = inf
        self._renewed = asyncio.Event()

    @property
    def is_sure(self) -> bool:
        """Whether no other centre can have taken the district yet."""
        return time.monotonic() < self._sure_until

    def begin(self, epoch: int, engine: AsyncEngine, sure_until: float) -> None:
        self.epoch, self.engine, self._sure_until = epoch, engine, sure_until
        facts = {"event": "district_taken", "district": self.district, "epoch": epoch}
        log.info("this centre now owns %s, in epoch %d", self.district, epoch, extra=facts)

    def renew(self, sure_until: float) -> None:
        if not self.ended.done():
            self._sure_until = sure_until
            self._renewed.set()

    def end(self) -> None:
        self._sure_until = -inf
        if not self.ended.done():
            self.ended.set_result(None)

    def depose(self) -> None:
        if not self.ended.done():
            facts = {"event": "district_lost", "district": self.district, "epoch": self.epoch}
            log.warning("another centre has taken %s", self.district, extra=facts)
        self.end()

    async def until_sure(self) -> None:
        while not self.is_sure:
            self._renewed.clear()
            await self._renewed.wait()

    async def prove(self, connection: AsyncConnection) -> None:
        """Comes first in every transaction that writes for the district."""
        if self.epoch and await hold_epoch(connection, self.district) != self.epoch:
            self.depose()
            raise Deposed

    async def outlast_earlier_writes(self) -> None:
        """A commit whose answer was lost may yet be made. After this, it has or it never will."""
        if self.engine:
            async with self.engine.begin() as connection:
                await end_write(connection, self.district, self.epoch)
                await self.prove(connection)

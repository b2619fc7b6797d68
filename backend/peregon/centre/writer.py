"""Commits a district's outcomes in groups: whatever comes during one commit goes into the next."""

import asyncio
import logging

from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.store.chain import Head
from peregon.store.database import DATABASE_ERRORS
from peregon.store.journal import Batch

_RETRY = 1.0

log = logging.getLogger(__name__)


class Writer:
    def __init__(self, engine: AsyncEngine, district: str) -> None:
        self.engine, self._district = engine, district
        self.batch = Batch(district)
        self.failing = False
        self._head: Head | None = None
        self._wanted = asyncio.Event()
        self._next: asyncio.Future[None] = asyncio.get_running_loop().create_future()

    def stored(self) -> asyncio.Future[None]:
        """Done once everything added so far is committed. It is shared, so shield it to wait."""
        self._wanted.set()
        return self._next

    async def flush(self) -> None:
        await asyncio.shield(self.stored())

    async def run(self) -> None:
        while True:
            await self._wanted.wait()
            self._wanted.clear()
            batch, self.batch = self.batch, Batch(self._district)
            done, self._next = self._next, asyncio.get_running_loop().create_future()
            if batch:
                await self._write(batch)
            done.set_result(None)

    async def _write(self, batch: Batch) -> None:
        while True:
            try:
                self._head = await batch.write(self.engine, self._head)
            except DATABASE_ERRORS as error:
                self._head = None
                if not self.failing:
                    cause = getattr(error, "orig", None) or error
                    log.error("cannot write the journal, and will keep trying: %s", cause)
                self.failing = True
                await asyncio.sleep(_RETRY)
            else:
                self.failing = False
                return

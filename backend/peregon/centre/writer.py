"""Commits a district's outcomes in groups: whatever comes during one commit goes into the next."""

import asyncio
import logging
import time
from collections.abc import Callable

from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.centre.tenure import Deposed, Periods, Tenure
from peregon.centre.timings import Timings
from peregon.store.chain import Head
from peregon.store.database import DATABASE_ERRORS, cause_of
from peregon.store.journal import Batch
from peregon.store.tables import journal

_PER_RECORD = 0.001  # seconds more that a long commit may take

log = logging.getLogger(__name__)


class Writer:
    def __init__(
        self,
        engine: AsyncEngine,
        district: str,
        tenure: Tenure | None = None,
        periods: Periods | None = None,
    ) -> None:
        self.engine, self._district = engine, district
        self.tenure, self._periods = tenure or Tenure(district), periods or Periods()
        self._loop = asyncio.get_running_loop()
        self.batch = Batch(district)
        self.failing = False
        self.failed: asyncio.Future[None] = self._loop.create_future()  # done while `failing`
        self.on_failure: Callable[[str], None] = lambda cause: None
        self.on_recovery: Callable[[], None] = lambda: None
        self.commit_times = Timings()
        self._head: Head | None = None
        self._wanted = asyncio.Event()
        self._next: asyncio.Future[None] = self._loop.create_future()
        self._taken: tuple[Batch, asyncio.Future[None]] | None = None
        self._is_in_doubt = False  # whether the last try was committed
        self._has_backlog = False
        self._waited = 0.0  # for the present try

    @property
    def waiting(self) -> int:
        """Records that are not committed yet."""
        return _records(self.batch) + (_records(self._taken[0]) if self._taken else 0)

    @property
    def is_answering(self) -> bool:
        """A database that is only full can still be read."""
        return self.tenure.is_sure and self._waited < self._periods.slow_commit

    def stored(self) -> asyncio.Future[None]:
        """Done once everything added so far is committed, and never if the district is lost.

        It is shared, so shield it to wait.
        """
        self._wanted.set()
        return self._next

    async def flush(self) -> None:
        """Raises Deposed."""
        stored = self.stored()
        await asyncio.wait((stored, self.tenure.ended), return_when=asyncio.FIRST_COMPLETED)
        if not stored.done():
            raise Deposed

    async def run(self) -> None:
        """Commits, and watches for a commit that hangs."""
        periods, unsure = self._periods, 0.0
        committing = asyncio.create_task(self._commit_in_turn())
        try:
            # Beats are counted, not timed, so that a stall of our own is not taken for an outage.
            while not (await asyncio.wait([committing], timeout=periods.beat))[0]:
                unsure = 0 if self.tenure.is_sure else unsure + periods.beat
                if unsure >= periods.unsure and not self.tenure.ended.done():
                    self._fail("the centre cannot prove that it still owns the district")
                if self._taken:
                    self._waited += periods.beat
                    patience = periods.slow_commit + _PER_RECORD * _records(self._taken[0])
                    if self._waited >= patience:
                        self._fail("the database does not answer")
                    # A connection may hang for good. SQLite's thread cannot be left behind.
                    if self._waited >= 2 * patience and self.tenure.engine:
                        committing.cancel()
                        committing = asyncio.create_task(self._commit_in_turn())
            committing.result()
        finally:
            committing.cancel()
            await asyncio.wait([committing], timeout=periods.answer)

    async def _commit_in_turn(self) -> None:
        while not self.tenure.ended.done():
            if self._taken is None:
                await self._wanted.wait()
                self._wanted.clear()
                self._taken = self.batch, self._next
                self.batch, self._next = Batch(self._district), self._loop.create_future()
            batch, done = self._taken
            if batch and not await self._write(batch):
                return
            if batch or self.failing:
                self._taken = Batch(self._district), done
                await self.tenure.until_sure()
            self._taken, self._waited = None, 0
            done.set_result(None)
            if self.failing:
                self._catch_up()

    async def _write(self, batch: Batch) -> bool:
        """False if the district is lost, or this task is being left behind."""
        tenure, task, is_first = self.tenure, asyncio.current_task(), True
        assert task
        while not (tenure.ended.done() or task.cancelling()):
            began, self._waited = time.monotonic(), 0
            try:
                if self._is_in_doubt:
                    self._head = None
                    await tenure.outlast_earlier_writes()
                self._is_in_doubt = True
                head = await batch.write(tenure.engine or self.engine, self._head, tenure.prove)
            except DATABASE_ERRORS as error:
                # The first failure may be only a connection that went stale in the pool.
                if not (is_first or tenure.ended.done() or task.cancelling()):
                    self._fail(cause_of(error))
                    await asyncio.sleep(self._periods.retry)
                is_first = False
            else:
                if task.cancelling():
                    break
                self._head, self._is_in_doubt = head, False
                self.commit_times.add(time.monotonic() - began)
                return True
        return False

    def _fail(self, cause: str) -> None:
        self._has_backlog = True
        self._wanted.set()
        if not self.failing:
            self.failing = True
            self.failed.set_result(None)
            facts = {"event": "store_failed", "district": self._district}
            log.error("cannot write the journal, and will keep trying: %s", cause, extra=facts)
            self.on_failure(cause)

    def _catch_up(self) -> None:
        """An outage is over only when what came during it is stored too."""
        if self._has_backlog:
            self._has_backlog = False
            self._wanted.set()
            return
        self.failing, self.failed = False, self._loop.create_future()
        facts = {"event": "store_recovered", "district": self._district}
        log.info("the journal of %s is written again", self._district, extra=facts)
        self.on_recovery()


def _records(batch: Batch) -> int:
    return len(batch.appended.get(journal, ()))

"""A control centre: its districts, its accounts, and the tasks that keep them running."""

import asyncio
import logging
from collections.abc import Callable, Coroutine
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any

from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.centre.clock import Clock
from peregon.centre.liaison import liaise
from peregon.centre.ownership import Ownership
from peregon.centre.revocations import Revocations
from peregon.centre.runner import DistrictRunner
from peregon.centre.shelf import Shelf
from peregon.centre.tenure import Deposed, Periods, Tenure
from peregon.centre.timetables import Timetables
from peregon.district.district import District
from peregon.district.past import Past
from peregon.graph.schedule import Schedule
from peregon.line.drawing.layout import draw
from peregon.line.drawing.shapes import Drawing
from peregon.line.model import Line
from peregon.store.accounts import Accounts
from peregon.store.archive import Archive
from peregon.store.database import DATABASE_ERRORS, StoreError, cause_of
from peregon.store.owners import Owner

_LAST_COMMIT = 5.0  # seconds to wait for the store when stopping

Job = Coroutine[Any, Any, None]

log = logging.getLogger(__name__)


class Centre:
    def __init__(self, engine: AsyncEngine, periods: Periods | None = None) -> None:
        self.engine, self.periods = engine, periods or Periods()
        self.accounts = Accounts(engine)
        self.revocations = Revocations()
        self.address = ""  # where other centres reach this one
        self.lines: dict[str, Line] = {}  # of every district served here, owned or not
        self.runners: dict[str, DistrictRunner] = {}  # of those that are owned just now
        self.owners: dict[str, Owner] = {}  # of every district in the database
        self.companions: list[Callable[[DistrictRunner], Job]] = [liaise]  # run beside each runner
        self.chores: list[Callable[[], Job]] = []  # run for as long as the centre does
        self.chores.append(lambda: self.revocations.keep_looking(self.accounts.credentials))
        self.timetables: dict[str, Timetables] = {}
        self.entry_keys: dict[str, str] = {}  # the demo's sign-in links: key → user
        is_shared = engine.dialect.name == "postgresql"
        self._ownership = Ownership(engine, self.periods, self.owners) if is_shared else None
        self._claimed: dict[str, Tenure] = {}  # and not yet given a runner
        self._schedules: dict[str, Schedule] = {}  # of the districts that can be taken over
        self._drawings: dict[str, Drawing] = {}

    @property
    def has_training(self) -> bool:
        return any(runner.instructor for runner in self.runners.values())

    @property
    def knows_owners(self) -> bool:
        """False while it is cut off from a shared database, when `owners` may be out of date."""
        return self._ownership is None or self._ownership.is_in_touch

    async def serve_district(self, line: Line, schedule: Schedule) -> DistrictRunner | None:
        """Opens the district, or stands by for it while another centre is its owner."""
        self.lines[line.id], self._schedules[line.id] = line, schedule
        if await self._claim(tenure := Tenure(line.id), line):
            return await self._open(tenure)
        # Done now, so that a takeover need not wait for them.
        self._drawings[line.id] = await asyncio.to_thread(draw, line)
        if line.controllers:
            import_module("peregon.posts.modbus.link")
        return None

    async def open_district(self, line: Line, schedule: Schedule) -> DistrictRunner:
        """Raises StoreError if another centre owns it."""
        tenure = await self._insist(Tenure(line.id), line)
        self.lines[line.id], self._schedules[line.id] = line, schedule
        return await self._open(tenure)

    async def claim(self, line: Line) -> None:
        """Comes before reading the past of a district for `add`. Raises StoreError."""
        self._claimed[line.id] = await self._insist(Tenure(line.id), line)

    async def recall_timetables(self, schedule: Schedule, now: float, past: Past | None) -> Shelf:
        """Comes before the district is made, so that its trains find their runs again."""
        shelf, threads = Shelf(self.engine, schedule), past.threads if past else ()
        await shelf.recall(now, [t.run for t in threads if t.run and t.tracking])
        return shelf

    def add(self, district: District, clock: Clock, shelf: Shelf | None = None) -> DistrictRunner:
        line, tenure = district.line, self._claimed.pop(district.line.id, None)
        runner = DistrictRunner(district, self.engine, clock, tenure, self.periods)
        self.lines[line.id], self.runners[line.id] = line, runner
        self.owners.setdefault(line.id, Owner(line.name, runner.epoch, self.address))
        self.timetables[line.id] = Timetables(
            runner, shelf or Shelf(self.engine, district.schedule)
        )
        return runner

    async def run(self, stop: asyncio.Event) -> None:
        """Until `stop` is set, and everything is stored."""
        try:
            for runner in list(self.runners.values()):
                if not runner.epoch:
                    await self._insist(runner.tenure, runner.line)
            async with asyncio.TaskGroup() as tasks:
                for line in self.lines.values():
                    tasks.create_task(self._serve(line, stop))
                chores = [tasks.create_task(self._persist(chore)) for chore in self.chores]
                if self._ownership:  # so that its failure is the centre's
                    chores.append(tasks.create_task(_outcome_of(self._ownership.start())))
                await stop.wait()
                for chore in chores:
                    chore.cancel()
        finally:
            if self._ownership:
                await self._ownership.close(hand_over=stop.is_set())

    async def _claim(self, tenure: Tenure, line: Line, *, patient: bool = False) -> bool:
        if self._ownership is None:
            return True
        return await self._ownership.claim(tenure, line.name, self.address, patient=patient)

    async def _insist(self, tenure: Tenure, line: Line) -> Tenure:
        if not await self._claim(tenure, line):
            where = self.owners[line.id].address or "an unknown address"
            raise StoreError(f"another centre, at {where}, is already running '{line.id}'")
        return tenure

    async def _open(self, tenure: Tenure) -> DistrictRunner:
        line, schedule = self.lines[tenure.district], self._schedules[tenure.district]
        past = await Archive(self.engine, line.id).past()
        clock = Clock(past.time if past else 0)
        shelf = await self.recall_timetables(schedule, clock(), past)
        self._claimed[line.id] = tenure
        runner = self.add(District(line, schedule, clock(), past=past), clock, shelf)
        runner.poll(line.controllers)
        if line.id in self._drawings:
            runner.drawing = self._drawings[line.id]
        return runner

    async def _serve(self, line: Line, stop: asyncio.Event) -> None:
        while True:
            if runner := self.runners.get(line.id):
                await self._keep(runner, stop)
            if stop.is_set() or line.id not in self._schedules:
                return
            await _first_of(self._take_over(line), stop.wait())

    async def _take_over(self, line: Line) -> None:
        await self._claim(tenure := Tenure(line.id), line, patient=True)

        async def open_it() -> None:
            await self._open(tenure)

        await _first_of(self._persist(open_it), _outcome_of(tenure.ended))

    async def _keep(self, runner: DistrictRunner, stop: asyncio.Event) -> None:
        """Until the centre stops, or the district is lost."""
        district = runner.line.id
        jobs: list[Callable[[], Job]] = [runner.keep_time, self.timetables[district].keep_looking]
        jobs += [partial(companion, runner) for companion in self.companions]
        async with asyncio.TaskGroup() as tasks:
            writing = tasks.create_task(runner.writer.run())
            beside = [tasks.create_task(self._persist(job)) for job in jobs]
            try:
                await _first_of(stop.wait(), _outcome_of(runner.ended))
                for task in beside:
                    task.cancel()
                if runner.ended.done():
                    del self.runners[district], self.timetables[district]
                else:
                    await _wind_up(runner)
            finally:
                runner.tenure.end()
            writing.cancel()

    async def _persist(self, job: Callable[[], Job]) -> None:
        """Starts a job again whenever the database fails it."""
        complaint = None
        while True:
            try:
                await job()
                break
            except* DATABASE_ERRORS as errors:
                if complaint != (complaint := cause_of(errors.exceptions[0])):
                    facts = {"event": "task_failed"}
                    log.warning("the database failed a task: %s", complaint, extra=facts)
            if (task := asyncio.current_task()) and task.cancelling():
                break  # the error took the place of a cancellation
            await asyncio.sleep(self.periods.retry)


async def _wind_up(runner: DistrictRunner) -> None:
    for post in runner.line.posts:
        runner.lose_post(post, "centre stopped")
    with suppress(TimeoutError, Deposed):
        await asyncio.wait_for(runner.writer.flush(), _LAST_COMMIT)
    if lost := runner.writer.waiting:
        facts = {"event": "records_lost", "district": runner.line.id}
        log.error("stopping with %d records of %s not stored", lost, runner.line.id, extra=facts)


async def _outcome_of(shared: asyncio.Future[None]) -> None:
    await asyncio.shield(shared)


async def _first_of(*jobs: Coroutine[Any, Any, Any]) -> None:
    async with asyncio.TaskGroup() as group:
        tasks = [group.create_task(job) for job in jobs]
        await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        for task in tasks:
            task.cancel()

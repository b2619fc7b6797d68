"""A control centre: its districts, its accounts, and the tasks that keep them running."""

import asyncio
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any

from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.centre.clock import Clock
from peregon.centre.revocations import Revocations
from peregon.centre.runner import DistrictRunner
from peregon.centre.shelf import Shelf
from peregon.centre.timetables import Timetables
from peregon.district.district import District
from peregon.district.past import Past
from peregon.graph.schedule import Schedule
from peregon.line.model import Line
from peregon.store.accounts import Accounts
from peregon.store.archive import Archive
from peregon.store.owners import Owner

_LAST_COMMIT = 5.0  # seconds to wait for the store when stopping

Job = Coroutine[Any, Any, None]


class Centre:
    def __init__(self, engine: AsyncEngine) -> None:
        self.engine = engine
        self.accounts = Accounts(engine)
        self.revocations = Revocations()
        self.address = ""  # where other centres reach this one
        self.lines: dict[str, Line] = {}  # of every district served here, owned or not
        self.runners: dict[str, DistrictRunner] = {}  # of those that are owned just now
        self.owners: dict[str, Owner] = {}  # of every district in the database
        self.companions: list[Callable[[DistrictRunner], Job]] = []  # run beside each runner
        self.chores: list[Callable[[], Job]] = []  # run for as long as the centre does
        self.chores.append(lambda: self.revocations.keep_looking(self.accounts.credentials))
        self.timetables: dict[str, Timetables] = {}
        self.entry_keys: dict[str, str] = {}  # the demo's sign-in links: key → user

    @property
    def has_training(self) -> bool:
        return any(runner.instructor for runner in self.runners.values())

    async def open_district(self, line: Line, schedule: Schedule) -> DistrictRunner:
        past = await Archive(self.engine, line.id).past()
        clock = Clock(past.time if past else 0)
        shelf = await self.recall_timetables(schedule, clock(), past)
        runner = self.add(District(line, schedule, clock(), past=past), clock, shelf)
        runner.poll(line.controllers)
        return runner

    async def recall_timetables(self, schedule: Schedule, now: float, past: Past | None) -> Shelf:
        """Comes before the district is made, so that its trains find their runs again."""
        shelf, threads = Shelf(self.engine, schedule), past.threads if past else ()
        await shelf.recall(now, [t.run for t in threads if t.run and t.tracking])
        return shelf

    def add(self, district: District, clock: Clock, shelf: Shelf | None = None) -> DistrictRunner:
        runner = self.runners[district.line.id] = DistrictRunner(district, self.engine, clock)
        self.lines[district.line.id] = district.line
        self.owners[district.line.id] = Owner(district.line.name, runner.epoch, self.address)
        shelf = shelf or Shelf(self.engine, district.schedule)
        self.timetables[district.line.id] = Timetables(runner, shelf)
        return runner

    async def run(self, stop: asyncio.Event) -> None:
        """Until `stop` is set, and everything is stored."""
        async with asyncio.TaskGroup() as tasks:
            runners = list(self.runners.values())
            writers = [tasks.create_task(runner.writer.run()) for runner in runners]
            timers = [tasks.create_task(runner.keep_time()) for runner in runners]
            timers += [tasks.create_task(t.keep_looking()) for t in self.timetables.values()]
            timers += [tasks.create_task(job(r)) for r in runners for job in self.companions]
            timers += [tasks.create_task(chore()) for chore in self.chores]
            await stop.wait()
            for task in timers:
                task.cancel()
            for runner in runners:
                for post in runner.line.posts:
                    runner.lose_post(post, "centre stopped")
                with suppress(TimeoutError):
                    await asyncio.wait_for(runner.writer.flush(), _LAST_COMMIT)
                runner.ended.set_result(None)
            for task in writers:
                task.cancel()

"""A replay's seek, and a restart, take at most twice as long with 30 days stored as with one.

One day of the example district is simulated through the real runner and store. Both records are
copies of that day with shifted times and ids, so their hash chains do not verify. On each day a
version of the timetable is loaded, and ten of its trains are changed.

Give the address of two empty PostgreSQL databases to measure those instead of SQLite.
"""

import asyncio
import io
import sys
import tempfile
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from typing import Any

import httpx
from sqlalchemy import URL, Connection, Table, Text, case, cast, func, insert, literal, select, text
from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.api.app import create_app
from peregon.centre.centre import Centre
from peregon.centre.clock import Clock
from peregon.centre.shelf import CHANGE, Shelf, new_record
from peregon.cli.closed_loop import ClosedLoop
from peregon.district.district import District
from peregon.district.outcome import Outcome, Paper
from peregon.example import LINE_FILE
from peregon.formats.timetable_csv import read_timetable
from peregon.graph.schedule import Schedule, run_id
from peregon.graph.timetable import DAY
from peregon.line.file.reader import read_line
from peregon.protocol.papers.base import Signature
from peregon.protocol.roles import Principal, Role
from peregon.protocol.times import to_text
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway
from peregon.store import tables
from peregon.store.backup.file import BackupReader
from peregon.store.backup.restoring import restore
from peregon.store.backup.saving import save
from peregon.store.database import database_url, open_database
from peregon.store.journal import Batch
from peregon.store.timetables import encode

DAYS, MOST_TIMES = 30, 2
SEEKS, RESTARTS, CHANGES_A_DAY = 100, 15, 10
START = (time.time() // DAY - DAYS - 1) * DAY  # of the simulated day; the last copy is yesterday
REPEATED = ("journal", "snapshots", "commands", "threads", "graph_events", "measurements")


async def simulate_a_day(url: URL, schedule: Schedule) -> BackupReader:
    async with open_database(url) as engine:
        railway = Railway(schedule.line, schedule, START)
        district = District(schedule.line, schedule, START, automatic=True)
        runner = Centre(engine).add(district, Clock(START))
        writing = asyncio.create_task(runner.writer.run())
        loop = ClosedLoop(district, Posts(railway), runner.record)
        for hour in range(1, 25):
            loop.run_until(START + 3600 * hour - 1)
            await runner.writer.flush()
        writing.cancel()
    await save(url, file := io.BytesIO())
    return BackupReader(file, "the day")


def repeat(connection: Connection, days: range) -> None:
    journal = tables.journal.c
    changes = connection.scalar(select(func.max(journal.seq))) or 0
    for table in (tables.metadata.tables[name] for name in REPEATED):
        connection.execute(table.update().values(district="simulated"))
        simulated = table.c.district == "simulated"
        for day in days:
            columns = shifted(table, day, changes * (day - days[0]), connection.dialect.name)
            copy = select(*columns.values()).where(simulated).order_by(*table.primary_key)
            connection.execute(insert(table).from_select(list(columns), copy))
        connection.execute(table.delete().where(simulated))


def shifted(table: Table, day: int, changes: int, dialect: str) -> dict[str, Any]:
    """Only the last day's trains are still running, and only they keep their ids."""
    c, seconds, prefix = table.c, day * DAY, "" if day == DAYS else f"{day}-"
    columns: dict[str, Any] = {column.name: column for column in c}
    columns["district"] = select(tables.memories.c.district).limit(1).scalar_subquery()
    for name in columns.keys() & {"time", "recorded", "ended"}:
        columns[name] = c[name] + seconds
    for name in columns.keys() & {"changes", "state", "run"}:
        value: Any = cast(c[name], Text)
        for moment in (START + DAY, START):
            value = func.replace(value, to_text(moment)[:10], to_text(moment + seconds)[:10])
        if name != "run":
            columns["seq"] = c.seq + changes
            old, new = (literal('"seq":') + cast(n, Text) + "," for n in (c.seq, columns["seq"]))
            value = func.replace(value, old, new)
        columns[name] = value if dialect == "sqlite" else cast(value, c[name].type)
    for name in columns.keys() & {"id", "thread"}:
        if isinstance(c[name].type, Text):
            columns[name] = literal(prefix) + c[name]
        else:
            del columns[name]
    if "ended" in columns and day < DAYS:
        columns["ended"] = case((c.ended.is_(None), START + DAY), else_=c.ended) + seconds
        del columns["tracking"]
    return columns


async def add_timetables(engine: AsyncEngine, schedule: Schedule, days: range) -> None:
    line, paths = schedule.line, schedule.own.paths
    shelf, batch, trains = Shelf(engine, schedule), Batch(line.id), encode(paths, line)
    await shelf.recall(START)
    assert shelf.unstored
    shelf.archive.put(batch, *shelf.unstored)
    for now in (START + day * DAY for day in days):
        record = new_record("daily", "upload", Signature(by="", time=""))
        record["view"]["valid_from"] = str(today := schedule.date_at(now))
        shelf.shelve(record, paths, now, ())
        shelf.archive.put(batch, record, trains)
        for path, train in zip(paths[:CHANGES_A_DAY], trains, strict=False):
            run, midnight = run_id(today, path.train.number), schedule.midnight(today)
            change = {"run": run, "path": train, "added": False, "minutes": 5, "cancelled": False}
            period = midnight + path.enters, midnight + path.leaves + 300
            batch.add(Outcome(now, papers=[Paper(CHANGE, run, *period, change)]))
    await batch.write(engine)


class Record:
    """A database with some days in it. Its jobs return the seconds that they took."""

    def __init__(self, engine: AsyncEngine, days: range, plan: Callable[[], Schedule]) -> None:
        self.engine, self.days, self._plan = engine, days, plan

    async def fill(self) -> int:
        """Returns the number of journal records."""
        async with self.engine.begin() as connection:
            await connection.run_sync(repeat, self.days)
            records = await connection.scalar(select(func.count()).select_from(tables.journal))
        await add_timetables(self.engine, self._plan(), self.days)
        if self.engine.dialect.name == "postgresql":  # as autovacuum would have by now
            async with self.engine.connect() as connection:
                await connection.execution_options(isolation_level="AUTOCOMMIT")
                await connection.execute(text("VACUUM ANALYZE"))
        return records or 0

    async def restart(self, _: int) -> float:
        centre, schedule, began = Centre(self.engine), self._plan(), time.perf_counter()
        await centre.open_district(schedule.line, schedule)
        taken = time.perf_counter() - began
        if ownership := centre._ownership:  # a proper stop would add to the record
            await ownership.close(hand_over=True)
        return taken

    @asynccontextmanager
    async def served(self) -> AsyncIterator[None]:
        centre, schedule, stop = Centre(self.engine), self._plan(), asyncio.Event()
        await centre.open_district(schedule.line, schedule)
        token = centre.accounts.add_passing_token(Principal("benchmark", Role.VIEWER))
        self._client = httpx.AsyncClient(
            transport=httpx.ASGITransport(create_app(centre)),
            base_url=f"http://centre/api/v1/districts/{schedule.line.id}",
            headers={"Authorization": f"Bearer {token}"},
        )
        async with self._client, asyncio.TaskGroup() as tasks:
            tasks.create_task(centre.run(stop))
            yield
            stop.set()

    async def seek(self, turn: int) -> float:
        """To any day, but to the same time of it in either record."""
        random = Random(turn)
        at = to_text(START + random.uniform(1, DAY - 600) + random.choice(self.days) * DAY)
        began = time.perf_counter()
        answer = await self._client.get("/replay", params={"at": at, "limit": 0})
        taken, reel = time.perf_counter() - began, answer.raise_for_status().json()
        assert reel["state"]["time"] == at and not reel["gap"], at
        return taken


async def compare(
    name: str, count: int, *jobs: Callable[[int], Awaitable[float]]
) -> dict[str, float]:
    """Medians. Taking turns, the two records meet the same noise."""
    turns = [[await job(turn) for job in jobs] for turn in range(count)]
    short, long = (1000 * median(times) for times in zip(*turns, strict=True))
    return {f"{name}_1_day_ms": short, f"{name}_30_days_ms": long, f"{name}_ratio": long / short}


async def _measure(folder: Path, databases: Sequence[str | None]) -> dict[str, float]:
    line = read_line(LINE_FILE)
    assert line.timetable_path
    plan = partial(Schedule, line, read_timetable(line.timetable_path))
    day = await simulate_a_day(database_url(folder / "day", None), plan())
    records, figures = [], {}
    async with AsyncExitStack() as opened:
        for count, database in zip((1, DAYS), databases, strict=True):
            await restore(url := database_url(folder / str(count), database), day)
            engine = await opened.enter_async_context(open_database(url))
            records.append(Record(engine, range(DAYS - count + 1, DAYS + 1), plan))
            figures["journal_records"] = float(await records[-1].fill())
        figures |= await compare("restart", RESTARTS, *(record.restart for record in records))
        for record in records:
            await opened.enter_async_context(record.served())
        return figures | await compare("seek", SEEKS, *(record.seek for record in records))


def measure(databases: Sequence[str | None] = (None, None)) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        return asyncio.run(_measure(Path(folder), databases))


def main() -> None:
    if len(sys.argv) not in (1, 3):
        sys.exit(__doc__)
    figures = measure(sys.argv[1:] or (None, None))
    for name, value in figures.items():
        print(f"{name:20} {value:10.2f}")
    sys.exit(max(figures["seek_ratio"], figures["restart_ratio"]) > MOST_TIMES)


if __name__ == "__main__":
    main()

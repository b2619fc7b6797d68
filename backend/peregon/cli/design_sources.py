"""Reads what a calculation needs besides its inputs. Each reader is imported only if it is."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from peregon.engineering.catalogue import Calculation, Sources
from peregon.errors import Explained
from peregon.graph.schedule import Schedule
from peregon.graph.timetable import TimetableError
from peregon.line.file.reader import read_line
from peregon.line.model import Line

if TYPE_CHECKING:
    from peregon.store.workload import WorkArchive

Found = TypeVar("Found")


def load_sources(what: Calculation[Any], values: dict[str, Any]) -> Sources:
    line = read_line(values["line"])
    sources = Sources(line, now=time.time())
    if "timetable" in what.needs and (path := values["timetable_file"] or line.timetable_path):
        sources = replace(sources, schedule=_schedule(line, path))
    if values.get("data") or values.get("database"):
        sources = _with_journal(sources, values["data"] or Path(), values["database"])
    return sources


def _schedule(line: Line, path: Path) -> Schedule:
    from peregon.formats.timetable import read_timetable

    try:
        return Schedule(line, read_timetable(path))
    except TimetableError as error:
        raise Explained("\n".join(f"{path}: {fault}" for fault in error.faults)) from error


def _with_journal(sources: Sources, data: Path, database: str | None) -> Sources:
    from peregon.store.database import SQLITE_FILE, database_url, open_database
    from peregon.store.workload import WorkArchive

    if database is None and not (data / SQLITE_FILE).is_file():
        raise Explained(f"there is no database in {data}; see --data")
    line = sources.the_line()

    async def reading(read: Callable[["WorkArchive"], Awaitable[Found]]) -> Found:
        async with open_database(database_url(data, database)) as engine:
            return await read(WorkArchive(engine, line))

    extent = asyncio.run(reading(lambda archive: archive.extent()))
    if extent is None:
        raise Explained(f"this database holds no journal of the district '{line.id}'")
    return replace(
        sources,
        now=extent[1],  # the journal may be an old one, or a demo's that ran ahead
        journal=lambda start, end: asyncio.run(reading(lambda a: a.record(start, end))),
    )

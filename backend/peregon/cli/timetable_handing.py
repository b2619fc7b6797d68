"""Previews a timetable, and leaves it in the store for the centre to take and to journal."""

import asyncio
import getpass
import time
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from sqlalchemy.ext.asyncio import AsyncEngine
from typer import echo

from peregon.centre.shelf import Shelf, new_record
from peregon.cli.loading import Failure, load_district
from peregon.formats.timetable import read_timetable
from peregon.graph.fitting import Choices, some
from peregon.graph.schedule import Schedule
from peregon.graph.station_matching import Matches
from peregon.graph.timetable import Timetable, TimetableError
from peregon.line.file.reader import parse_line
from peregon.line.model import Line
from peregon.line.names import NameNotFound
from peregon.protocol.papers.base import BadPaper, Signature
from peregon.protocol.papers.timetables import Preview
from peregon.protocol.times import to_text
from peregon.store.database import database_url, open_database
from peregon.store.timetables import encode, served_lines

PATIENCE = 2.5  # seconds for a running centre to take it
_ADVICE = "Nothing was loaded. See --match, --outside, --others-outside and --partial."


@dataclass(frozen=True, slots=True)
class Request:
    file: Path
    name: str | None
    valid_from: date | None
    matches: Matches
    others_outside: bool
    partial: bool
    dry_run: bool
    district: str | None
    line: Path | None


def hand_in(request: Request, data: Path, database: str | None) -> None:
    if not (database or request.line or data.is_dir()):
        raise Failure(f"no centre has run on {data}; give its --data, or its --line")

    async def main(timetable: Timetable) -> None:
        async with open_database(database_url(data, database)) as engine:
            await _hand_in(timetable, request, engine)

    try:
        asyncio.run(main(read_timetable(request.file)))
    except (TimetableError, BadPaper, NameNotFound) as error:
        faults = str(error).splitlines()
        raise Failure("\n".join(f"{request.file}: {fault}" for fault in faults)) from error


async def _hand_in(timetable: Timetable, request: Request, engine: AsyncEngine) -> None:
    schedule = load_district(request.line)[1] if request.line else await _served(request, engine)
    shelf, now = Shelf(engine, schedule), time.time()
    await shelf.recall(now, file=request.line is not None)
    for waiting in await shelf.archive.records(but=shelf.records):
        shelf.shelve(waiting, (await shelf.fetch(waiting["view"]))[0], now, ())
    first = request.valid_from or schedule.date_at(now)
    choices = Choices(first, request.matches, request.others_outside, request.partial)
    fitted = await shelf.fit(timetable, choices, now)
    echo("\n".join(_told(fitted.preview, shelf.line)))
    if obstacles := fitted.preview["obstacles"]:
        raise Failure("\n".join([*(f"{request.file}: {text}" for text in obstacles), _ADVICE]))
    if request.dry_run:
        echo("It can be loaded. Nothing was changed.")
        return
    typed = request.name or request.file.absolute().name
    name = "".join(filter(str.isprintable, typed))[:100]
    record = new_record(name, "command_line", Signature(by=_author(), time=to_text(now)), fitted)
    await shelf.archive.hand_in(record, encode(fitted.paths, shelf.line))
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        await asyncio.sleep(0.1)
        for view in (stored["view"] for stored in await shelf.archive.records()):
            if view["id"] == record["view"]["id"] and view["state"] != "waiting":
                echo(f"Loaded. The centre has it in force from {view['valid_from']}.")
                return
    echo("Stored. The centre will take it when it next runs.")


async def _served(request: Request, engine: AsyncEngine) -> Schedule:
    sources = await served_lines(engine)
    if not sources:
        raise Failure("this database does not know its line yet; give --line")
    district = request.district or (next(iter(sources)) if len(sources) == 1 else "")
    if district not in sources:
        raise Failure(f"give --district, one of: {', '.join(sources)}")
    return Schedule(parse_line(sources[district]))


def _author() -> str:
    try:
        return f"{getpass.getuser()} (command line)"
    except (KeyError, OSError):  # a container's user may have no name
        return "command line"


def _told(preview: Preview, line: Line) -> Iterator[str]:
    yield f"{line.name}: {len(preview['trains'])} trains from {preview['valid_from']}"
    outside = []
    for view in preview["names"]:
        if view["station"] and view["how"] != "exact":
            yield f"  {view['name']} = {line.stations[view['station']].name} ({view['how']})"
        elif view["how"] == "unmatched" or view["suggestions"]:
            fate = "unmatched" if view["how"] == "unmatched" else "taken to be outside"
            like = " or ".join(line.stations[station].name for station in view["suggestions"])
            yield f"  {view['name']} is {fate}" + (f"; is it {like}?" if like else "")
        elif not view["station"]:
            outside.append(view["name"])
    if outside:
        yield f"  outside the district: {', '.join(outside)}"
    for why in preview["left_out"]:
        yield f"Left out {', '.join(why['trains'])}: {why['message']}"
    for remark in preview["remarks"]:
        yield f"Note on {some(remark['trains'])}: {remark['message']}"
    yield from (f"Warning: {warning}" for warning in preview["warnings"])
    difference = preview["difference"]
    yield f"Against {difference['against'] or 'no timetable'}: {difference['same']} the same"
    for what in ("added", "changed", "removed"):
        if numbers := difference[what]:
            yield f"  {len(numbers)} {what}: {some(numbers)}"

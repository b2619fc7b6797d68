"""The journal, as people read it."""

import asyncio
import time
from datetime import datetime
from typing import Annotated, Any, Literal

from fastapi import Depends, HTTPException, Path, Query, Response
from typing_extensions import TypedDict

from peregon.api import replay
from peregon.api.access import Runner
from peregon.api.downloads import download
from peregon.api.editions import find_in_any_edition
from peregon.api.filing import district_router, reading
from peregon.api.moments import SHIFT, From, Moment
from peregon.centre.runner import DistrictRunner
from peregon.district.chronicle.narrator import Interest, JournalRecord
from peregon.district.chronicle.phrase import Topic
from peregon.formats.journal_sheet import journal_file
from peregon.protocol.times import Timestamp, to_text
from peregon.store.journal_reading import Cursor, JournalReader, Search
from peregon.store.replay import end_of_millisecond

MOST_EXPORTED = 100_000
EXPORT_PATIENCE = 120.0  # real seconds

router = district_router("journal")
router.include_router(replay.router)


class JournalPage(TypedDict):
    records: list[JournalRecord]
    cursor: str | None  # to go on with, even after an empty page; None when the search is over
    reached: Timestamp | None  # how far the search has come
    latest: str | None  # the journal's end, from which `order=oldest` gives what is new


def _reader(runner: DistrictRunner) -> JournalReader:
    return JournalReader(runner.writer.engine, runner.line, runner.office.editions)


async def _search(
    runner: Runner,
    start: From = None,
    to: Moment | None = None,
    station: Annotated[str | None, Query(max_length=300)] = None,
    object_id: Annotated[str | None, Query(alias="object", max_length=300)] = None,
    user: Annotated[str | None, Query(max_length=300, pattern=r"^[^\x00]*$")] = None,
    kind: Annotated[list[Topic] | None, Query()] = None,
    heartbeats: Annotated[bool, Query(description="Records that changed nothing too.")] = False,
) -> Search:
    if start and to and start > to:
        raise HTTPException(422, "'from' is later than 'to'")
    interest = Interest(
        station
        and await find_in_any_edition(runner, station, lambda line: line.stations, "station"),
        object_id
        and await find_in_any_edition(runner, object_id, lambda line: line.objects, "object"),
        user and user.strip(),
        frozenset(kind or ()),
        heartbeats,
    )
    await reading(runner)
    # A record is told to the millisecond, and may be rounded up to it.
    first = end_of_millisecond(start.timestamp() - 0.001) if start else 0
    return Search(interest, first, end_of_millisecond(to.timestamp()) if to else None)


TheSearch = Annotated[Search, Depends(_search)]


@router.get("/journal")
async def journal(
    runner: Runner,
    search: TheSearch,
    order: Literal["newest", "oldest"] = "newest",
    cursor: Annotated[str | None, Query(pattern=r"^[0-9]{1,12}\.[0-9]{1,20}_[0-9]{1,18}$")] = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> JournalPage:
    """Each record as a sentence, cut down to the part that the filters ask about.

    A request searches only for a moment, so follow `cursor` until it is null.
    """
    reader = _reader(runner)
    latest, place = await reader.latest(), Cursor.read(cursor) if cursor else None
    records, place = await reader.page(search, place, limit, back=order == "newest")
    return JournalPage(
        records=records,
        cursor=str(place) if place else None,
        reached=to_text(min(place.time, runner.clock())) if place else None,
        latest=str(latest) if latest else None,
    )


@router.get("/journal/{id}")
async def journal_record(
    record: Annotated[int, Path(alias="id", ge=0, lt=2**62)], runner: Runner
) -> dict[str, Any]:
    """The record as it is stored."""
    await reading(runner)
    raw = await _reader(runner).raw(record)
    if raw is None:
        raise HTTPException(404, f"the journal has no record {record}")
    return raw


@router.get("/exports/journal", response_class=Response)
async def export_journal(
    runner: Runner,
    search: TheSearch,
    file_format: Annotated[Literal["xlsx", "csv"], Query(alias="format")] = "xlsx",
    language: Literal["ru", "en"] = "ru",
) -> Response:
    """Oldest first, by default for the last 12 hours. At most 100,000 records, and never a part."""
    end = search.end or runner.clock()
    search = Search(search.interest, search.start or max(end - SHIFT, 0), end)
    reader = _reader(runner)
    deadline = time.monotonic() + EXPORT_PATIENCE
    records, place = await reader.page(search, None, MOST_EXPORTED + 1, back=False)
    while place and len(records) <= MOST_EXPORTED and time.monotonic() < deadline:
        more, place = await reader.page(search, place, MOST_EXPORTED + 1, back=False)
        records += more
    if place or len(records) > MOST_EXPORTED:
        raise HTTPException(
            422,
            f"an export takes at most {MOST_EXPORTED} records and {EXPORT_PATIENCE:g} s of "
            "searching; ask for a shorter period, or add a filter",
        )
    data = await asyncio.to_thread(journal_file, records, runner.line, file_format, language)
    day = datetime.fromtimestamp(search.start + 0.001, runner.line.zone)
    return download(data, f"journal-{runner.line.id}-{day:%Y-%m-%d-%H%M}.{file_format}")

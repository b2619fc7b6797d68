"""Loading a timetable, and its versions."""

import asyncio
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Path, Query, Request

from peregon.api.access import Caller, Runner, TheCentre
from peregon.api.filing import WRITES, district_router, writing
from peregon.centre.timetables import Timetables, TooLate
from peregon.formats.timetable import MAX_UPLOAD_BYTES, parse_timetable
from peregon.graph.fitting import Choices, Fitted
from peregon.graph.station_matching import read_matches
from peregon.graph.timetable import TimetableError
from peregon.protocol.papers.base import BadPaper, Caption
from peregon.protocol.papers.timetables import Loaded, Preview, VersionView
from peregon.store.timetables import encode

router = district_router("timetable")

_BINARY = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
_FILE: dict[str, Any] = {"requestBody": {"required": True, "content": _BINARY}}


async def _timetables(runner: Runner, centre: TheCentre) -> Timetables:
    return centre.timetables[runner.line.id]


TheTimetables = Annotated[Timetables, Depends(_timetables)]


@dataclass
class _Upload:
    request: Request
    timetables: TheTimetables
    caller: Caller
    name: Annotated[Caption, Query(description="The version's name, such as the file's.")] = (
        "upload"
    )
    valid_from: Annotated[date | None, Query(alias="from", description="By default, today.")] = None
    match: Annotated[list[str] | None, Query(description="Each is NAME=STATION.")] = None
    outside: Annotated[list[str] | None, Query(description="Names that are no station.")] = None
    others_outside: Annotated[bool, Query(description="So is every unmatched name.")] = False
    partial: Annotated[bool, Query(description="Leave out trains that have no way.")] = False

    async def fit(self) -> Fitted:
        runner, shelf = self.timetables.runner, self.timetables.shelf
        async with writing(runner):  # no file is read for someone who may not load it
            self.timetables.sign(self.caller, runner.clock())
        data = await self._file()
        matches = read_matches(self.match or (), self.outside or ())
        async with self.timetables.reading:
            try:
                timetable = await asyncio.to_thread(parse_timetable, data, self.name)
            except TimetableError as error:
                raise BadPaper(str(error)) from error
            now = runner.clock()
            first = self.valid_from or shelf.schedule.date_at(now)
            choices = Choices(first, matches, self.others_outside, self.partial)
            return await shelf.fit(timetable, choices, now)

    async def _file(self) -> bytes:
        headers = self.request.headers
        if headers.get("content-type", "").startswith("multipart/"):
            raise HTTPException(415, "send the file itself as the body, not a form")
        if int(headers.get("content-length", 0)) > MAX_UPLOAD_BYTES:
            raise HTTPException(413, f"a timetable may be at most {MAX_UPLOAD_BYTES >> 20} MiB")
        return await self.request.body()


Upload = Annotated[_Upload, Depends()]


@router.get("/timetables")
async def timetable_versions(timetables: TheTimetables) -> list[VersionView]:
    """Newest first."""
    return timetables.shelf.views(timetables.runner.clock())


@router.post("/timetables/preview", responses=WRITES, openapi_extra=_FILE)
async def preview_timetable(upload: Upload) -> Preview:
    """What loading this file would do. The body is the file: CSV, TSV, XLSX or a GTFS zip."""
    return (await upload.fit()).preview


@router.post("/timetables", status_code=201, responses=WRITES, openapi_extra=_FILE)
async def load_timetable(upload: Upload) -> Loaded:
    """Makes the file a version. Nothing changes if its preview has obstacles."""
    fitted, runner = await upload.fit(), upload.timetables.runner
    if obstacles := fitted.preview["obstacles"]:
        raise BadPaper("\n".join(obstacles))
    trains = await asyncio.to_thread(encode, fitted.paths, runner.line)
    load = partial(upload.timetables.load, upload.name, fitted, trains, upload.caller)
    async with writing(runner) as office:
        return Loaded(**fitted.preview, version=await office.file(load, upload.caller.name))


@router.delete("/timetables/{id}", responses=WRITES)
async def withdraw_timetable(
    version: Annotated[str, Path(alias="id")], timetables: TheTimetables, caller: Caller
) -> VersionView:
    """Only a version whose first day has not come."""
    if version not in timetables.shelf.records:
        raise HTTPException(404, f"there is no timetable '{version}'")
    try:
        async with writing(timetables.runner) as office:
            return await office.file(partial(timetables.withdraw, version, caller), caller.name)
    except TooLate as error:
        raise HTTPException(409, str(error)) from error

"""Engineering calculations on a district's line. They change nothing."""

import asyncio
from base64 import b64decode
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import BoundedSemaphore
from typing import Annotated, Any, Literal, TypeVar

from fastapi import Body, HTTPException, Query, Response
from fastapi.responses import JSONResponse
from pydantic import WithJsonSchema

from peregon.api.access import STORE_PATIENCE, Caller, Runner
from peregon.api.downloads import MEDIA_TYPES, download
from peregon.api.filing import district_router
from peregon.api.problems import documented, problem
from peregon.centre.runner import DistrictRunner
from peregon.engineering.catalogue import NAMES, Calculation, Sources, calculation
from peregon.engineering.inputs import Inputs, Rows
from peregon.engineering.quantities import Impossible
from peregon.engineering.rewriting import rewritten
from peregon.engineering.sheet import Sheet, Text
from peregon.engineering.workload_record import Record
from peregon.formats.design.document import DesignSheet, document, with_headlines
from peregon.formats.design.form import DesignForm, form_of, schema_of
from peregon.formats.design.table_file import read_rows
from peregon.formats.design.wording import Language, Wording
from peregon.formats.design.workbook import write_workbook
from peregon.graph.schedule import Schedule
from peregon.line.model import Line
from peregon.protocol.roles import Role
from peregon.store.workload import WorkArchive

Done = TypeVar("Done")
Form = Literal["json", "xlsx", "svg", "yaml"]

MOST_WAITING = 8
# One at a time, so that calculations cannot crowd out the districts.
_WORKER = ThreadPoolExecutor(1, "design")
_PLACES = BoundedSemaphore(MOST_WAITING)
_FILE_TYPES = MEDIA_TYPES["xlsx"], MEDIA_TYPES["svg"], "application/octet-stream"

router = district_router("engineering")


async def _in_turn(work: Callable[[], Done]) -> Done:
    if not _PLACES.acquire(blocking=False):
        raise HTTPException(429, "too many calculations are waiting", {"Retry-After": "2"})
    future = _WORKER.submit(work)
    future.add_done_callback(lambda _: _PLACES.release())
    return await asyncio.wrap_future(future)


@router.get("/design", responses=documented(429))
async def design_forms(runner: Runner, language: Language = "en") -> list[DesignForm]:
    """Every calculation, with its inputs and the values that this district gives them."""
    say = Wording(language)
    return await _in_turn(lambda: [form_of(n, calculation(n), runner.line, say) for n in NAMES])


def _add_route(name: str) -> None:
    what = calculation(name)

    async def design(
        runner: Runner,
        caller: Caller,
        given: Annotated[dict[str, Any], WithJsonSchema(schema_of(what.inputs)), Body()],
        form: Annotated[
            Form, Query(alias="format", description="`yaml` is the line file with the result.")
        ] = "json",
        language: Language = "en",
    ) -> Response:
        if form == "yaml" and runner.line.controllers and caller.role is not Role.ADMIN:
            raise HTTPException(403, "this line file has its posts' addresses; ask an admin for it")
        work = partial(_answer, name, given, _sources(runner, what), form, Wording(language))
        return await _in_turn(work)

    router.add_api_route(
        f"/design/{name}",
        design,
        methods=["POST"],
        name=f"design_{name}",
        description=what.summary.english,
        response_model=DesignSheet,
        responses={
            200: {"content": {kind: {} for kind in _FILE_TYPES}},
            **documented(400, 413, 415, 429, 503),
        },
    )


def _sources(runner: DistrictRunner, what: Calculation[Any]) -> Sources:
    loop, live, schedule = asyncio.get_running_loop(), runner.district.schedule, None
    if "timetable" in what.needs:
        # The district revises its own in place. This one has no day's changes.
        schedule = Schedule(runner.line)
        schedule.own = live.own
        schedule.set_versions(live.versions)

    def journal(start: float, end: float) -> Record:
        reading = WorkArchive(runner.writer.engine, runner.line).record(start, end)
        patient = asyncio.wait_for(reading, STORE_PATIENCE)
        return asyncio.run_coroutine_threadsafe(patient, loop).result(2 * STORE_PATIENCE)

    return Sources(runner.line, schedule, runner.clock(), journal)


def _answer(
    name: str, given: dict[str, Any], sources: Sources, form: Form, say: Wording
) -> Response:
    what, line = calculation(name), sources.the_line()
    for key, entry in what.inputs.entries().items():
        if isinstance(entry, Rows) and isinstance(given.get(key), str | dict) and given[key]:
            given[key] = partial(_table_in, given[key])
    try:
        inputs = what.read(given, line)
        sheet = what.calculate(inputs, sources)
        view = document(name, what, inputs, line, sheet, say)
        if form == "json":
            return JSONResponse(with_headlines(view))
        return download(_file(form, view, sheet, line, say), f"{line.id}-{name}.{form}")
    except Impossible as error:
        faults = [{"field": fault.field, "message": say(fault.text)} for fault in error.faults]
        russian = "\n".join(fault.text.russian for fault in error.faults)
        return problem(422, str(error), detail_ru=russian, faults=faults)


def _file(form: Form, view: DesignSheet, sheet: Sheet, line: Line, say: Wording) -> bytes:
    if form == "xlsx":
        return write_workbook(view, say)
    if form == "svg":
        from peregon.formats.design.drawing import draw_plots  # reportlab is slow to import

        return draw_plots(view["title"], sheet.plots, say)
    if not sheet.line_changes:
        text = Text("This changes nothing in the line file", "Файл участка этот расчёт не меняет")
        raise Impossible(None, text)
    return rewritten(line, sheet.line_changes).encode()


def _table_in(given: str | dict[str, Any], row: type[Inputs]) -> dict[int, dict[str, str]]:
    """A text is the table itself, and never a file's name."""
    try:
        data = given.encode() if isinstance(given, str) else b64decode(given["base64"])
    except (KeyError, TypeError, ValueError) as error:
        text = Text(
            "give rows, CSV text, or a file in `base64`",
            "нужны строки, текст CSV или файл в `base64`",
        )
        raise Impossible(None, text) from error
    return read_rows(data, row)


for _name in NAMES:
    _add_route(_name)

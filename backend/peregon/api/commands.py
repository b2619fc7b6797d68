"""Giving commands, and following them."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, Body, Depends, Header, HTTPException, Path, Response
from fastapi.responses import JSONResponse

from peregon.api.access import STORE_PATIENCE, Commander, Runner, may_watch
from peregon.api.moments import Moment
from peregon.api.problems import documented, problem
from peregon.api.views import DryRun
from peregon.centre.runner import DistrictRunner, KeyReused
from peregon.line.names import NameNotFound
from peregon.protocol.commands import Command, Status
from peregon.protocol.refusals import refusal_view
from peregon.protocol.roles import Principal
from peregon.protocol.state import CommandView, RefusalView

router = APIRouter(
    prefix="/districts/{district}/commands",
    tags=["commands"],
    responses=documented(401, 403, 404, 422),
)


@router.post(
    "",
    status_code=202,
    response_model=CommandView,
    responses={200: {"model": DryRun, "description": "A dry run that would go"}}
    | documented(408, 409, 413, 415, 503),
)
async def give_command(
    command: Annotated[Command, Body(discriminator="type")],
    runner: Runner,
    caller: Commander,
    dry_run: bool = False,
    not_after: Moment | None = None,
    idempotency_key: Annotated[str | None, Header(min_length=1, max_length=200)] = None,
) -> Response:
    """Checks a command and sends it. A refusal is a 409 that lists every reason."""
    if dry_run:
        exact = _vet(command, runner, caller)
        refusals = [refusal_view(r, runner.line) for r in runner.district.desk.check(exact)]
        return _refused(refusals) if refusals else JSONResponse(DryRun(refusals=[]))
    if runner.writer.failing:
        raise HTTPException(503, "the journal cannot be written, so no command can go")

    def vet(command: Command) -> None:
        if not_after and runner.clock() > not_after.timestamp():
            raise HTTPException(408, "the command was held up on its way, and was not carried out")
        _vet(command, runner, caller)

    try:
        async with asyncio.timeout(STORE_PATIENCE):
            record = await runner.submit(command, caller.name, idempotency_key, vet)
    except KeyReused as error:
        raise HTTPException(422, str(error)) from error
    never_sent = record["deadline"] is None
    if record["status"] == Status.REFUSED and never_sent:
        return _refused(record["refusals"], id=record["id"])
    return JSONResponse(record, 202)


@router.get("/{id}", dependencies=[Depends(may_watch)])
async def command_status(
    command_id: Annotated[str, Path(alias="id")], runner: Runner
) -> CommandView:
    """`sent`, `accepted`, then `done`, `refused` or `timed_out`."""
    await asyncio.wait_for(runner.writer.flush(), STORE_PATIENCE)
    record = await runner.archive.command(command_id) if command_id.isprintable() else None
    if record is None:
        raise HTTPException(404, f"there is no command '{command_id}'")
    return record


def _vet(command: Command, runner: DistrictRunner, caller: Principal) -> Command:
    try:
        exact = runner.district.desk.resolve(command)
    except NameNotFound as error:
        raise HTTPException(422, str(error)) from error
    stations = runner.district.desk.stations_of(exact)
    if not caller.covers(stations):
        raise HTTPException(403, f"'{caller.name}' does not cover station {' or '.join(stations)}")
    return exact


def _refused(refusals: list[RefusalView], **more: str) -> Response:
    detail = " ".join(refusal["message"] for refusal in refusals)
    return problem(409, detail, None, refusals=refusals, **more)

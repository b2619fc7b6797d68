"""Giving commands, and following them."""

import asyncio
from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Body, Depends, Header, HTTPException, Path, Response
from fastapi.responses import JSONResponse

from peregon.api.access import STORE_PATIENCE, Caller, Runner, may_watch
from peregon.api.moments import Moment
from peregon.api.problems import Refused, documented
from peregon.api.views import DryRun
from peregon.centre.runner import DistrictRunner
from peregon.district.desk.desk import NotWaiting
from peregon.district.outcome import Outcome
from peregon.protocol.commands import Command, Status
from peregon.protocol.refusal_words import refusal_view
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.roles import Principal
from peregon.protocol.state import CommandView

router = APIRouter(
    prefix="/districts/{district}/commands",
    tags=["commands"],
    responses=documented(401, 403, 404, 422),
)

CommandId = Annotated[str, Path(alias="id")]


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
    caller: Caller,
    dry_run: bool = False,
    not_after: Moment | None = None,
    idempotency_key: Annotated[str | None, Header(min_length=1, max_length=200)] = None,
) -> Response:
    """Checks a command and sends it. A refusal is a 409 that lists every reason."""
    if dry_run:
        desk = runner.district.desk
        refusals = [
            refusal_view(r, runner.line) for r in desk.check(desk.vet(command, caller), caller)
        ]
        if refusals:
            raise Refused(refusals)
        return JSONResponse(DryRun(refusals=[]))
    async with asyncio.timeout(STORE_PATIENCE):
        latest = not_after.timestamp() if not_after else None
        return _answer(await runner.submit(command, caller, idempotency_key, latest))


@router.post(
    "/{id}/confirm", status_code=202, response_model=CommandView, responses=documented(409, 503)
)
async def confirm(command_id: CommandId, runner: Runner, caller: Caller) -> Response:
    """The second person's word on a responsible command. Its conditions are checked again."""
    return _answer(await _second_word(runner.district.confirm, command_id, runner, caller))


@router.post("/{id}/withdraw", responses=documented(409, 503), dependencies=[Depends(may_watch)])
async def withdraw(command_id: CommandId, runner: Runner, caller: Caller) -> CommandView:
    """Ends a command that awaits confirmation or is on the stack."""
    return await _second_word(runner.district.withdraw, command_id, runner, caller)


@router.get("/{id}", dependencies=[Depends(may_watch)])
async def command_status(command_id: CommandId, runner: Runner) -> CommandView:
    """A command's record. It ends as `done`, `refused` or `timed_out`."""
    async with asyncio.timeout(STORE_PATIENCE):
        record = await runner.intake.command(command_id) if command_id.isprintable() else None
    if record is None:
        raise HTTPException(404, f"there is no command '{command_id}'")
    return record


async def _second_word(
    act: Callable[[str, Principal, float], Outcome],
    command_id: str,
    runner: DistrictRunner,
    caller: Principal,
) -> CommandView:
    runner.intake.require_journal()
    try:
        outcome = act(command_id, caller, runner.clock())
    except NotWaiting as error:
        await command_status(command_id, runner)  # 404 if there never was one
        raise Refused([refusal_view(Refusal(Reason.NOT_WAITING), runner.line)]) from error
    return await asyncio.wait_for(runner.settle(outcome), STORE_PATIENCE)


def _answer(record: CommandView) -> Response:
    if record["status"] == Status.REFUSED and not record["sent"]:
        raise Refused(record["refusals"], record["id"])
    return JSONResponse(record, 202)

"""Speed restrictions, for whoever tells the drivers. A post's token may listen."""

from collections.abc import AsyncGenerator

from fastapi import APIRouter, WebSocket

from peregon.api.access import Caller, Runner, TheCentre
from peregon.api.problems import documented
from peregon.api.sockets import tell_until_revoked
from peregon.protocol.frames import encode
from peregon.protocol.papers.marks import RestrictionNotice

router = APIRouter(
    prefix="/districts/{district}", tags=["marks"], responses=documented(401, 404, 422)
)


@router.get("/restrictions")
async def restrictions(runner: Runner) -> list[RestrictionNotice]:
    """Those in force or still to come. A WebSocket here gets the list at each change."""
    return runner.district.paperwork.marks.restrictions


@router.websocket("/restrictions")
async def follow(socket: WebSocket, runner: Runner, centre: TheCentre, caller: Caller) -> None:
    async def lists() -> AsyncGenerator[str]:
        while True:
            changed = runner.marks_changed
            yield encode(runner.district.paperwork.marks.restrictions)
            await changed.wait()

    await tell_until_revoked(socket, centre, caller, lists())

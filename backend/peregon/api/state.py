"""The live picture: on request, and as a stream."""

import asyncio
from contextlib import aclosing, suppress

from fastapi import APIRouter, Depends, HTTPException, WebSocket, WebSocketDisconnect

from peregon.api.access import STORE_PATIENCE, Runner, may_watch
from peregon.api.moments import Moment
from peregon.api.problems import documented
from peregon.protocol.state import State

router = APIRouter(
    prefix="/districts/{district}",
    tags=["state"],
    dependencies=[Depends(may_watch)],
    responses=documented(401, 403, 404, 422),
)


@router.get("/state")
async def state(runner: Runner, at: Moment | None = None) -> State:
    """Every object's values, null where unknown, with the trains. `at` gives the past."""
    if at is None or at.timestamp() >= runner.clock():
        return runner.district.state(runner.clock())
    await asyncio.wait_for(runner.writer.flush(), STORE_PATIENCE)
    # Times are told to the millisecond, and a change told at `at` belongs to that moment.
    past = await runner.archive.state_at(at.timestamp() + 0.000999)
    if past is None:
        raise HTTPException(404, "the journal begins after that time")
    return past


@router.websocket("/stream")
async def stream(socket: WebSocket, runner: Runner) -> None:
    async def tell() -> None:
        with suppress(WebSocketDisconnect):
            async with aclosing(runner.stream.messages()) as messages:
                async for text in messages:
                    await socket.send_text(text)

    await socket.accept()
    teller = asyncio.create_task(tell())
    try:
        while (await socket.receive())["type"] != "websocket.disconnect":
            pass
    finally:
        teller.cancel()
        await asyncio.gather(teller, return_exceptions=True)

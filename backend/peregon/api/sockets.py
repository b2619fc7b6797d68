"""What both kinds of WebSocket share."""

import asyncio
from collections.abc import AsyncGenerator, Coroutine
from contextlib import aclosing, suppress
from typing import Any

from fastapi import WebSocket, WebSocketDisconnect
from starlette.websockets import WebSocketState

from peregon.api.outlet import OUTLET
from peregon.centre.centre import Centre
from peregon.centre.stream import Stream
from peregon.protocol.roles import Principal

REVOKED, MOVED = 1008, 1012  # close codes


async def serve_until_revoked(
    socket: WebSocket, centre: Centre, caller: Principal, work: Coroutine[Any, Any, None]
) -> None:
    """Or until the district goes to another centre."""
    runner = centre.runners.get(socket.path_params["district"])
    with centre.revocations.watch(caller) as revoked:
        await socket.accept()
        working = asyncio.create_task(work)
        try:
            if runner:
                ends = (working, revoked, runner.ended)
                await asyncio.wait(ends, return_when=asyncio.FIRST_COMPLETED)
        finally:
            working.cancel()
        with suppress(asyncio.CancelledError, WebSocketDisconnect):
            await working
        # A send to a caller who has gone leaves a socket that cannot be closed again.
        if working.cancelled() and socket.application_state is WebSocketState.CONNECTED:
            with suppress(WebSocketDisconnect):
                if revoked.done():
                    await socket.close(REVOKED, "these credentials have been revoked")
                else:
                    await socket.close(MOVED, "the district has left this centre; connect again")


async def tell_until_revoked(
    socket: WebSocket, centre: Centre, caller: Principal, messages: AsyncGenerator[str] | Stream
) -> None:
    """For a socket on which only the centre speaks."""

    async def tell() -> None:
        direct = socket.scope.get("extensions", {}).get(OUTLET)
        if isinstance(messages, Stream) and direct:
            await messages.feed(direct["outlet"])
        texts = messages.messages() if isinstance(messages, Stream) else messages
        with suppress(WebSocketDisconnect):
            async with aclosing(texts):
                async for text in texts:
                    await socket.send_text(text)

    async def until_closed() -> None:
        teller = asyncio.create_task(tell())
        try:
            while (await socket.receive())["type"] != "websocket.disconnect":
                pass
        finally:
            teller.cancel()
            await asyncio.gather(teller, return_exceptions=True)

    await serve_until_revoked(socket, centre, caller, until_closed())

"""What both kinds of WebSocket share."""

import asyncio
from collections.abc import AsyncGenerator, Coroutine
from contextlib import aclosing, suppress
from typing import Any

from fastapi import WebSocket, WebSocketDisconnect

from peregon.centre.centre import Centre
from peregon.protocol.roles import Principal

REVOKED = 1008  # close code


async def serve_until_revoked(
    socket: WebSocket, centre: Centre, caller: Principal, work: Coroutine[Any, Any, None]
) -> None:
    with centre.revocations.watch(caller) as revoked:
        await socket.accept()
        working = asyncio.create_task(work)
        try:
            await asyncio.wait([working, revoked], return_when=asyncio.FIRST_COMPLETED)
        finally:
            working.cancel()
        with suppress(asyncio.CancelledError, WebSocketDisconnect):
            await working
        if working.cancelled():
            with suppress(WebSocketDisconnect):
                await socket.close(REVOKED, "these credentials have been revoked")


async def tell_until_revoked(
    socket: WebSocket, centre: Centre, caller: Principal, messages: AsyncGenerator[str]
) -> None:
    """For a socket on which only the centre speaks."""

    async def tell() -> None:
        with suppress(WebSocketDisconnect):
            async with aclosing(messages):
                async for text in messages:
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

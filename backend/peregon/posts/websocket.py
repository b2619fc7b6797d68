"""The field protocol over a WebSocket."""

import asyncio
from contextlib import suppress

from starlette.websockets import WebSocket, WebSocketDisconnect

from peregon.posts.switchboard import Message, Switchboard
from peregon.protocol.frames import BadFrame, Telecontrol, encode

REPLACED = 4000  # close code
_UNANSWERED_FRAMES = 256  # past this, the post is not read until the store catches up


class WebSocketLink:
    def __init__(self, socket: WebSocket, switchboard: Switchboard, post: str, author: str) -> None:
        self._socket, self._switchboard, self._post, self._author = (
            socket,
            switchboard,
            post,
            author,
        )
        self._outbox: asyncio.Queue[tuple[Message, asyncio.Future[None] | None]] = asyncio.Queue()
        self._room = asyncio.Semaphore(_UNANSWERED_FRAMES)
        self._closed: asyncio.Future[str] = asyncio.get_running_loop().create_future()

    def send(self, telecontrol: Telecontrol) -> None:
        self._outbox.put_nowait((telecontrol.model_dump(mode="json", exclude_none=True), None))

    def close(self, cause: str) -> None:
        self._closed.set_result(cause)

    async def serve(self) -> None:
        self._switchboard.attach(self._post, self)
        health, peer = self._switchboard.health[self._post], self._socket.client
        health.kind, health.address = "websocket", f"{peer.host}:{peer.port}" if peer else None
        tasks = [asyncio.create_task(self._listen()), asyncio.create_task(self._speak())]
        try:
            ends: list[asyncio.Future[None] | asyncio.Future[str]] = [*tasks, self._closed]
            done, _ = await asyncio.wait(ends, return_when=asyncio.FIRST_COMPLETED)
        finally:
            self._switchboard.detach(self._post, self, "closed")
            for task in tasks:
                task.cancel()
        with suppress(WebSocketDisconnect):
            if cause := done.pop().result():
                await self._socket.close(REPLACED, cause)

    async def _listen(self) -> None:
        while (message := await self._socket.receive())["type"] == "websocket.receive":
            await self._room.acquire()
            if self._closed.done():
                await (
                    asyncio.Future()
                )  # the post has a newer link; `serve` is about to end this one
            try:
                data = message.get("text") or message.get("bytes") or ""
                receipt = self._switchboard.take(self._post, data, self._author)
            except BadFrame as fault:
                error = {"type": "error", "code": fault.code, "message": str(fault)}
                self._outbox.put_nowait((error, None))
                continue
            if receipt.answer:
                self._outbox.put_nowait((receipt.answer, receipt.stored))
            else:
                receipt.stored.add_done_callback(lambda _: self._room.release())

    async def _speak(self) -> None:
        while True:
            message, stored = await self._outbox.get()
            if stored:
                await asyncio.shield(stored)
            await self._socket.send_text(encode(message))
            if message["type"] != "telecontrol":
                self._room.release()

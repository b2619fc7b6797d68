"""The field protocol over a WebSocket."""

import asyncio
from collections import deque
from contextlib import suppress

from starlette.websockets import WebSocket, WebSocketDisconnect, WebSocketState

from peregon.posts.switchboard import Message, Receipt, Switchboard
from peregon.protocol.frames import BadFrame, Telecontrol, encode

REPLACED = 4000  # close code
_UNANSWERED_FRAMES = 256  # past this, the post is not read until the store catches up
_GLANCE = 0.25  # seconds between looks, meanwhile, at whether an outage has begun


class WebSocketLink:
    def __init__(self, socket: WebSocket, switchboard: Switchboard, post: str, author: str) -> None:
        self._socket, self._switchboard = socket, switchboard
        self._post, self._author = post, author
        # In an outage the oldest answers fall out. A later `ack` covers them.
        self._unstored: deque[Receipt] = deque(maxlen=_UNANSWERED_FRAMES)
        self._outbox: asyncio.Queue[Message | Telecontrol] = asyncio.Queue()
        self._moved = asyncio.Event()
        self._awaited: asyncio.Future[None] | None = None
        self._closed: asyncio.Future[str] = asyncio.get_running_loop().create_future()

    def send(self, telecontrol: Telecontrol) -> None:
        self._outbox.put_nowait(telecontrol)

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
            self._unstored.clear()
            if self._awaited:
                self._awaited.remove_done_callback(self._answer)
            for task in tasks:
                task.cancel()
        with suppress(WebSocketDisconnect):
            cause = done.pop().result()
            if cause and self._socket.application_state is WebSocketState.CONNECTED:
                await self._socket.close(REPLACED, cause)

    @property
    def _is_full(self) -> bool:
        unstored = 0 if self._switchboard.is_in_outage else len(self._unstored)
        return unstored + self._outbox.qsize() >= _UNANSWERED_FRAMES

    async def _listen(self) -> None:
        while (message := await self._socket.receive())["type"] == "websocket.receive":
            while self._is_full:
                self._moved.clear()
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._moved.wait(), _GLANCE)
            if self._closed.done():  # the post has a newer link; `serve` is about to end this one
                await asyncio.Future()
            try:
                data = message.get("text") or message.get("bytes") or ""
                self._expect(self._switchboard.take(self._post, data, self._author))
            except BadFrame as fault:
                error = {"type": "error", "code": fault.code, "message": str(fault)}
                if self._unstored and not self._switchboard.is_in_outage:
                    self._expect(Receipt(error, self._unstored[-1].stored))
                else:
                    self._outbox.put_nowait(error)

    def _expect(self, receipt: Receipt) -> None:
        if self._switchboard.is_in_outage:
            if receipt.answer is None:
                return
            if receipt.stored.done():  # a `refresh`; earlier answers would be of the old count
                self._unstored.clear()
                self._outbox.put_nowait(receipt.answer)
                return
        self._unstored.append(receipt)
        if receipt.stored is not self._awaited or receipt.stored.done():
            self._awaited = receipt.stored
            receipt.stored.add_done_callback(self._answer)

    def _answer(self, _: object) -> None:
        while self._unstored and self._unstored[0].stored.done():
            if answer := self._unstored.popleft().answer:
                self._outbox.put_nowait(answer)
        self._moved.set()

    async def _speak(self) -> None:
        while True:
            message = await self._outbox.get()
            if not isinstance(message, Telecontrol):
                await self._socket.send_text(encode(message))
            elif self._switchboard.may_send(message):
                await self._socket.send_text(message.model_dump_json(exclude_none=True))
            self._moved.set()

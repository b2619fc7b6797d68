"""A WebSocket client light enough that a thousand of them measure the server, not themselves."""

import asyncio
import socket
import time
from collections.abc import Callable

from websockets.frames import Frame, Opcode

_KEY = "AAAAAAAAAAAAAAAAAAAAAA=="


class Wire(asyncio.Protocol):
    """Hands over bytes as they come, with their time. It answers no ping, so it lasts 40 s."""

    transport: asyncio.Transport

    def __init__(self) -> None:
        self.hear: Callable[[bytes, float], None] = lambda data, now: None
        self.is_open = True
        self._greeting: asyncio.Future[bytes] = asyncio.get_running_loop().create_future()

    @classmethod
    async def to(cls, port: int, path: str, token: str, window: int | None = None) -> "Wire":
        loop, end = asyncio.get_running_loop(), socket.socket()
        if window:
            end.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, window)
        end.connect(("127.0.0.1", port))
        transport, wire = await loop.create_connection(cls, sock=end)
        wire.transport = transport
        transport.write(
            f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {token}\r\n"
            "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
            f"Sec-WebSocket-Key: {_KEY}\r\n\r\n".encode()
        )
        if b" 101 " not in (greeting := await wire._greeting)[:20]:
            raise ConnectionError(greeting.decode(errors="replace"))
        return wire

    def data_received(self, data: bytes) -> None:
        if self._greeting.done():
            self.hear(data, time.perf_counter())
        else:
            self._greeting.set_result(data)

    def connection_lost(self, error: Exception | None) -> None:
        self.is_open = False

    def send(self, text: str) -> None:
        self.transport.write(masked(text))


def masked(text: str) -> bytes:
    return Frame(Opcode.TEXT, text.encode()).serialize(mask=True)

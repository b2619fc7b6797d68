"""Lets the stream write to a screen's socket directly.

Through ASGI each message costs a task switch, an encoding and a system call for every screen. A
server's frames are not masked, so the same bytes suit them all.
"""

import asyncio
import socket
from contextlib import suppress

from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol

OUTLET = "peregon.outlet"  # in the scope's extensions
# The kernel would hold megabytes for a stalled screen, which would later show them as news.
_MOST_UNSENT = 64 * 1024


class SocketWithOutlet(WebSocketsSansIOProtocol):
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        super().connection_made(transport)
        with suppress(AttributeError, OSError):  # not every system has the option
            end = transport.get_extra_info("socket")
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NOTSENT_LOWAT, _MOST_UNSENT)

    async def run_asgi(self) -> None:
        self.scope["extensions"][OUTLET] = {"outlet": self}
        await super().run_asgi()

    def offer(self, frames: bytes) -> bool:
        if not self.writable.is_set():
            return False
        if not (self.close_sent or self.transport.is_closing()):
            self.transport.write(frames)
        return True

    async def drained(self) -> None:
        await self.writable.wait()

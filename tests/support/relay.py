"""A TCP link between two loopback ports, which can be cut and mended."""

import asyncio
from contextlib import suppress


class Relay:
    def __init__(self, to):
        self._to, self._is_refusing = to, False
        self._flowing, self._carriers = asyncio.Event(), set()
        self._flowing.set()

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._accept, "127.0.0.1", 0)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    async def __aexit__(self, *_):
        self._server.close()
        self.reset()
        await asyncio.gather(*self._carriers, return_exceptions=True)

    def stall(self):
        """As a pulled cable: nobody is told, and what was sent arrives once it is mended."""
        self._flowing.clear()

    def reset(self):
        """Every connection ends at once, and so does each new one."""
        self._is_refusing = True
        for carrier in self._carriers:
            carrier.cancel()

    def mend(self):
        self._is_refusing = False
        self._flowing.set()

    def _accept(self, reader, writer):
        carrier = asyncio.create_task(self._carry(reader, writer))
        self._carriers.add(carrier)
        carrier.add_done_callback(self._carriers.discard)
        carrier.add_done_callback(lambda _: writer.close())
        if self._is_refusing:
            carrier.cancel()

    async def _carry(self, reader, writer):
        await self._flowing.wait()
        with suppress(OSError):
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self._to)
            try:
                await asyncio.gather(self._pour(reader, far_writer), self._pour(far_reader, writer))
            finally:
                far_writer.close()

    async def _pour(self, reader, writer):
        with suppress(OSError, RuntimeError):  # uvloop's word for a closed transport
            while data := await reader.read(65536):
                await self._flowing.wait()
                writer.write(data)
                await writer.drain()
        await self._flowing.wait()
        writer.close()

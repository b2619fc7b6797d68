"""Runs a centre behind a listening socket until the process is told to stop."""

import asyncio
import logging
import math
import signal
import socket
import sys
from collections.abc import AsyncIterator, Callable, Collection, Coroutine
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any, Self, TypeVar

import uvicorn

from peregon.api.app import create_app
from peregon.api.outlet import SocketWithOutlet
from peregon.centre.centre import Centre
from peregon.centre.metrics import measure_lag
from peregon.centre.tenure import Deposed
from peregon.cli.connections import allow_open_files, drop_clients_that_never_read, limited_protocol
from peregon.cli.loading import Failure
from peregon.cli.settings import DEFAULT_SETTINGS, Settings
from peregon.protocol.frames import MAX_FRAME_BYTES
from peregon.store.database import database_url, open_database, sole_centre

Result = TypeVar("Result")

log = logging.getLogger(__name__)


def run(main: Coroutine[Any, Any, Result]) -> Result:
    if sys.platform == "win32":
        return asyncio.run(main)
    import uvloop

    return uvloop.run(main)


@asynccontextmanager
async def open_centre(data: Path, database: str | None) -> AsyncIterator[Centre]:
    url = database_url(data, database)
    with sole_centre(url):
        async with open_database(url) as engine:
            yield Centre(engine)


def bind(host: str, port: int) -> socket.socket:
    """Done first, so that a port in use is reported before any slow work."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        raise Failure(f"cannot listen on {host}:{port}: {error.strerror}; see --port") from error
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


class Host:
    def __init__(
        self, centre: Centre, origins: Collection[str] = (), settings: Settings = DEFAULT_SETTINGS
    ) -> None:
        self._centre, limits = centre, settings.limits
        self._limits, self.app = limits, create_app(centre, origins, limits)
        config = uvicorn.Config(
            self.app,
            http=limited_protocol(limits, self.app.state.refusals),
            timeout_keep_alive=math.ceil(limits.wait),
            forwarded_allow_ips=list(settings.trusted_proxies) or None,
            server_header=False,
            lifespan="off",
            log_config=None,
            access_log=False,  # the demo's link would put its key there
            # Room above the protocol's limit, so that a post hears why its frame is too large.
            ws_max_size=limits.frame if limits.frame < MAX_FRAME_BYTES else 8 * MAX_FRAME_BYTES,
            ws=SocketWithOutlet,
            ws_per_message_deflate=False,
            timeout_graceful_shutdown=3,
        )
        self._server = uvicorn.Server(config)
        self.app.state.connections = self._server.server_state.connections

    def stop(self) -> None:
        self._server.should_exit = True

    def stop_on_signals(self) -> Self:
        # uvicorn raises the signal again when it has stopped, which would skip the last commit.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: self.stop())
        return self

    async def serve(
        self, listener: socket.socket, beside: Callable[[], Coroutine[Any, Any, None]]
    ) -> None:
        """`beside` starts once the centre is listening, and is cancelled before it stops."""
        server, stopped = self._server, asyncio.Event()
        allow_open_files(self._limits)
        drop_clients_that_never_read(listener, self._limits)
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._centre.run(stopped))
            for runner in list(self._centre.runners.values()):
                with suppress(Deposed):
                    await runner.writer.flush()
            serving = tasks.create_task(server.serve([listener]))
            await _until(lambda: server.started or serving.done())
            companion = tasks.create_task(beside())
            measuring = tasks.create_task(measure_lag(self.app.state.lag))
            await _until(lambda: server.should_exit or serving.done())
            log.info("the centre is stopping", extra={"event": "stopping"})
            companion.cancel()
            measuring.cancel()
            await asyncio.wait([companion, serving])
            stopped.set()
        log.info("the centre has stopped", extra={"event": "stopped"})


async def _until(condition: Callable[[], bool]) -> None:
    while not condition():  # noqa: ASYNC110 - uvicorn offers flags, not events
        await asyncio.sleep(0.05)

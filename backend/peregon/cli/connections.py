"""Limits on connections that have yet to make a request, which the app cannot see."""

import asyncio
import socket
import sys
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from starlette.responses import Response
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from peregon.api.headers import PLAIN
from peregon.api.limits import Limit, Limits, Refusals, TooMany
from peregon.api.problems import problem, problem_of

MAX_HEAD_BYTES = 32 * 1024
_FULL_RETRY = 5  # seconds
_UNREAD_WAITS = 4  # times the limit `wait`, for a client that takes nothing of what is sent
_OTHER_FILES = 1024  # the database, the planners, and sockets to other centres


def limited_protocol(limits: Limits, refusals: Refusals) -> type[asyncio.Protocol]:
    idle: dict[Any, asyncio.TimerHandle] = {}  # awaiting a request, the oldest first

    class Connection(HttpToolsProtocol):
        _head_room: int | None = MAX_HEAD_BYTES  # None while a body is being read

        def connection_made(self, transport: Any) -> None:
            super().connection_made(transport)
            if len(self.connections) > limits.connections:
                if not idle:
                    self._refuse("connections", problem_of(TooMany("connections", _FULL_RETRY)))
                    return
                # Or silent connections could keep a dispatcher out.
                next(iter(idle))._drop("connections")
            self._await_request()

        def data_received(self, data: bytes) -> None:
            if (room := self._head_room) is not None:
                if len(data) > room and b"\r\n\r\n" not in data[:room]:
                    detail = f"the headers may be at most {MAX_HEAD_BYTES} bytes"
                    self._refuse("head", problem(431, detail))
                    return
                self._head_room = room - len(data)
            super().data_received(data)

        def on_headers_complete(self) -> None:
            self._head_room = None
            self._stop_waiting()
            super().on_headers_complete()

        def on_message_complete(self) -> None:
            self._head_room = MAX_HEAD_BYTES
            super().on_message_complete()

        def on_response_complete(self) -> None:
            if not (self.pipeline or self.transport.is_closing()):
                self._await_request()
            super().on_response_complete()

        def connection_lost(self, exc: Exception | None) -> None:
            self._stop_waiting()
            super().connection_lost(exc)

        def _await_request(self) -> None:
            self._stop_waiting()
            idle[self] = self.loop.call_later(limits.wait, self._time_out)

        def _stop_waiting(self) -> None:
            if timer := idle.pop(self, None):
                timer.cancel()

        def _time_out(self) -> None:
            # To stay open in case of another request is no fault.
            self._drop(None if self._head_room == MAX_HEAD_BYTES else "slow")

        def _refuse(self, limit: Limit, answer: Response) -> None:
            status = answer.status_code
            fields = [*answer.raw_headers, *PLAIN.items(), (b"connection", b"close")]
            first = f"HTTP/1.1 {status} {HTTPStatus(status).phrase}".encode()
            self.transport.write(b"\r\n".join([first, *map(b": ".join, fields), b"", answer.body]))
            self._drop(limit)

        def _drop(self, limit: Limit | None) -> None:
            if limit:
                refusals.note(limit, self.client[0] if self.client else "unknown")
            self._stop_waiting()
            self.connections.discard(self)
            self.transport.close()

    return Connection


def drop_clients_that_never_read(listener: socket.socket, limits: Limits) -> None:
    """Closing waits for what is unsent, so only the kernel can end these. Linux alone offers it."""
    if option := getattr(socket, "TCP_USER_TIMEOUT", None):
        listener.setsockopt(socket.IPPROTO_TCP, option, int(limits.wait * _UNREAD_WAITS * 1000))


def allow_open_files(limits: Limits) -> None:
    """A shell usually gives a process 1,024, and lets it ask for more."""
    if sys.platform == "win32":
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 2 * limits.connections + _OTHER_FILES  # a forwarded socket takes two
    wanted = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))

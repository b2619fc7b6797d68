"""Joins a caller's WebSocket to one at a district's owner."""

import asyncio
import re
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import Message, Receive, Scope, Send
from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import ConnectionClosed, InvalidStatus, WebSocketException
from websockets.frames import CloseCode

from peregon.api import forwarding_hop as way
from peregon.api.forwarding_hop import Hop, NoAnswer, alongside, first_of

_HOST = re.compile(r"([\w.-]+|\[[0-9a-fA-F:.]+\])(:\d{1,5})?", re.ASCII)
_NEVER_SENT = (CloseCode.NO_STATUS_RCVD, CloseCode.ABNORMAL_CLOSURE)

Closing = tuple[int, str]


async def forward_socket(hop: Hop, scope: Scope, receive: Receive, send: Send) -> None:
    await receive()  # websocket.connect
    opened: asyncio.Future[ClientConnection] = asyncio.get_running_loop().create_future()

    async def open_and_tell() -> Closing:
        async with _connect(hop, scope) as owner:
            await send({"type": "websocket.accept"})
            opened.set_result(owner)
            return await _tell_caller(owner, send)

    # The caller is heard from the start: one who has given up must not oust a post's newer link.
    async with alongside(open_and_tell()) as telling, alongside(_hear(receive, opened)) as hearing:
        await first_of(telling, hearing, hop.ended)
        if hearing.done():
            if opened.done():
                await opened.result().close(*hearing.result())
            return
        if opened.done():
            closing = (CloseCode.SERVICE_RESTART.value, "the district has changed hands")
            with suppress(OSError):  # the caller has gone
                code, reason = telling.result() if telling.done() else closing
                await send({"type": "websocket.close", "code": code, "reason": reason})
            return
        try:
            if telling.done():
                telling.result()
        except InvalidStatus as denial:
            await _as_response(denial)(scope, receive, send)
            return
        except (OSError, ValueError, WebSocketException) as error:
            raise NoAnswer from error
    raise NoAnswer


def _connect(hop: Hop, scope: Scope) -> connect:
    """The URI keeps the caller's Host, for the check of Origin. It is the owner that is dialled."""
    owner, host = urlsplit(hop.address), Headers(scope=scope).get("host", "")
    is_secure = owner.scheme == "https"
    secure: dict[str, Any] = {"ssl": way.tls(), "server_hostname": owner.hostname}
    named = host if _HOST.fullmatch(host) else owner.netloc
    return connect(
        f"{'wss' if is_secure else 'ws'}://{named}{way.target_of(scope).decode()}",
        host=owner.hostname,
        port=owner.port or (443 if is_secure else 80),
        additional_headers=[
            (name.decode(), value.decode("latin-1"))
            for name, value in way.headers_for_owner(scope)
            if name != b"host"
        ],
        user_agent_header=None,
        proxy=None,
        compression=None,
        max_size=None,
        open_timeout=way.PATIENCE,
        ping_interval=way.PROBE_EVERY,
        ping_timeout=way.PATIENCE,
        close_timeout=way.PROBE_EVERY,
        **(secure if is_secure else {}),
    )


async def _tell_caller(owner: ClientConnection, send: Send) -> Closing:
    try:
        while True:
            data = await owner.recv()
            await send(
                {"type": "websocket.send", "text" if isinstance(data, str) else "bytes": data}
            )
    except ConnectionClosed as closed:
        if closed.rcvd and closed.rcvd.code not in _NEVER_SENT:
            return closed.rcvd.code, closed.rcvd.reason
        return CloseCode.SERVICE_RESTART, "the district's centre has stopped answering"


async def _hear(receive: Receive, opened: asyncio.Future[ClientConnection]) -> Closing:
    message: Message
    while (message := await receive())["type"] == "websocket.receive":
        owner, text = await asyncio.shield(opened), message.get("text")
        with suppress(ConnectionClosed):  # the other direction has yet to say how it closed
            await owner.send(message["bytes"] if text is None else text)
    if message["code"] in _NEVER_SENT:
        return CloseCode.GOING_AWAY, ""
    return message["code"], message.get("reason") or ""


def _as_response(denial: InvalidStatus) -> Response:
    answer = denial.response
    response = Response(bytes(answer.body), answer.status_code)
    response.raw_headers = way.passed_on(
        (name.encode(), value.encode("latin-1")) for name, value in answer.headers.raw_items()
    )
    return response

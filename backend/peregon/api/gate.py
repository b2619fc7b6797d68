"""What is checked before any route: where a request comes from, its size and its speed."""

import asyncio
import re
from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from peregon.api.access import _caller
from peregon.api.limits import DEFAULT_LIMITS, Limits, Refusals, address_in
from peregon.api.limits import MAX_BODY_BYTES as MAX_BODY_BYTES
from peregon.api.problems import NO_STORE, problem
from peregon.store.database import DATABASE_ERRORS

SLOWEST = 8 * 1024  # bytes a second: each so many give a body one more second
_UPLOAD = re.compile(r".*/api/v1/districts/[^/]+/timetables(/preview)?")
_DESIGN = re.compile(r".*/api/v1/districts/[^/]+/design/[^/]+")
_DESIGN_BYTES = 2 * 2**20  # an engineer's table of 1 MiB, in base64
_READS = ("GET", "HEAD", "OPTIONS")


class Gate:
    def __init__(
        self,
        app: ASGIApp,
        origins: Collection[str],
        limits: Limits = DEFAULT_LIMITS,
        refusals: Refusals | None = None,
    ) -> None:
        self._app, self._origins = app, {origin.rstrip("/").lower() for origin in origins}
        self._limits, self._refusals = limits, refusals or Refusals()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_harmless = scope["type"] == "lifespan" or scope.get("method") in _READS
        if not is_harmless and not self._is_ours(Headers(scope=scope)):
            refusal = problem(403, "this request comes from a page of another site (see Origin)")
            await refusal(scope, receive, send)
        elif scope["type"] == "http":
            await self._app(scope, self._limited(scope, receive), send)
        else:
            await self._app(scope, receive, send)

    def _is_ours(self, headers: Headers) -> bool:
        """Browsers name the page's origin on every write and socket; other programs name none."""
        origin = headers.get("origin")
        if origin is None or origin.lower() in self._origins:
            return True
        try:
            return urlsplit(origin).netloc.lower() == headers.get("host", "?").lower()
        except ValueError:
            return False

    def _limit_for(self, path: str) -> int:
        if _UPLOAD.fullmatch(path):
            return self._limits.upload
        if _DESIGN.fullmatch(path):
            return min(_DESIGN_BYTES, self._limits.upload)
        return self._limits.frame if path.endswith("/frames") else self._limits.body

    def _limited(self, scope: Scope, receive: Receive) -> Receive:
        seen, due, is_whole, is_admitted = 0, 0.0, False, False

        async def receive_within_limits() -> Message:
            nonlocal seen, due, is_whole, is_admitted
            if is_whole:  # only the client's leaving is still to come
                return await receive()
            due = due or asyncio.get_running_loop().time() + self._limits.wait
            try:
                async with asyncio.timeout_at(due + seen / SLOWEST):
                    message = await receive()
            except TimeoutError:
                self._refusals.note("slow", address_in(scope))
                closing = {"Connection": "close"}
                raise HTTPException(408, "the body came too slowly", closing) from None
            seen += len(message.get("body", b""))
            is_whole = not message.get("more_body")
            if seen > (limit := self._limit_for(scope["path"])):
                self._refusals.note("body", address_in(scope))
                raise HTTPException(413, f"the body may be at most {limit} bytes")
            if seen > self._limits.body and not is_admitted:
                await _require_credentials(scope)
                is_admitted = True
            return message

        return receive_within_limits


async def _require_credentials(scope: Scope) -> None:
    """FastAPI reads a whole JSON body first, so strangers could fill the memory with large ones."""
    try:
        await _caller(HTTPConnection(scope), scope["app"].state.centre)
    except DATABASE_ERRORS as error:  # raised while reading a body, it would become a 400
        raise HTTPException(503, NO_STORE, {"Retry-After": "1"}) from error

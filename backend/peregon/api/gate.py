"""What is checked before any route: where a request comes from, and how large it is."""

import re
from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from peregon.api.problems import problem
from peregon.formats.timetable import MAX_UPLOAD_BYTES
from peregon.protocol.frames import MAX_FRAME_BYTES

MAX_BODY_BYTES = 16 * 1024
_UPLOAD = re.compile(r".*/api/v1/districts/[^/]+/timetables(/preview)?")
_READS = ("GET", "HEAD", "OPTIONS")


class Gate:
    def __init__(self, app: ASGIApp, origins: Collection[str]) -> None:
        self._app, self._origins = app, {origin.rstrip("/").lower() for origin in origins}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or scope.get("method") in _READS:
            await self._app(scope, receive, send)
        elif not self._is_ours(Headers(scope=scope)):
            refusal = problem(403, "this request comes from a page of another site (see Origin)")
            await refusal(scope, receive, send)
        elif scope["type"] == "http":
            await self._app(scope, _limited(receive, _limit_for(scope["path"])), send)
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


def _limit_for(path: str) -> int:
    if _UPLOAD.fullmatch(path):
        return MAX_UPLOAD_BYTES
    return MAX_FRAME_BYTES if path.endswith("/frames") else MAX_BODY_BYTES


def _limited(receive: Receive, limit: int) -> Receive:
    seen = 0

    async def receive_within_limit() -> Message:
        nonlocal seen
        message = await receive()
        seen += len(message.get("body", b""))
        if seen > limit:
            raise HTTPException(413, f"the body may be at most {limit} bytes")
        return message

    return receive_within_limit

"""The way from one centre to another that owns a district."""

import asyncio
import ssl
from collections.abc import AsyncIterator, Coroutine, Iterable
from contextlib import asynccontextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

from starlette.types import Scope

FORWARDED = "peregon-forwarded"
PROBE_EVERY = 1.0  # seconds between asking a silent owner whether it lives
PATIENCE = 4.0  # seconds for it to say so

RawHeaders = list[tuple[bytes, bytes]]

# These describe one connection, or are written anew by whoever sends.
_NOT_PASSED = frozenset(
    b"connection keep-alive proxy-authorization te trailer transfer-encoding upgrade expect "
    b"date server x-forwarded-for x-forwarded-proto".split()
)


class NoAnswer(Exception):
    """The owner cannot be reached, and the caller has been told nothing yet."""

    def __init__(self, may_have_acted: bool = False) -> None:
        self.may_have_acted = may_have_acted


@dataclass(frozen=True, slots=True)
class Hop:
    address: str
    epoch: int
    ended: asyncio.Future[None]  # done once the district has changed hands


@cache
def tls() -> ssl.SSLContext:
    """The system's authorities, or those of SSL_CERT_FILE."""
    return ssl.create_default_context()


def target_of(scope: Scope) -> bytes:
    """The path and query exactly as they came."""
    target: bytes = scope["raw_path"]
    return target + b"?" + scope["query_string"] if scope["query_string"] else target


def passed_on(headers: Iterable[tuple[bytes, bytes]]) -> RawHeaders:
    named = ((name.lower(), value) for name, value in headers)
    return [(n, v) for n, v in named if n not in _NOT_PASSED and not n.startswith(b"sec-websocket")]


def headers_for_owner(scope: Scope) -> RawHeaders:
    """The caller's own, with who the caller is as far as this centre believes it."""
    scheme = b"https" if scope["scheme"] in ("https", "wss") else b"http"
    added = [(FORWARDED.encode(), b"1"), (b"x-forwarded-proto", scheme)]
    if client := scope.get("client"):
        added.append((b"x-forwarded-for", client[0].encode()))
    return passed_on(scope["headers"]) + added


@asynccontextmanager
async def alongside(work: Coroutine[Any, Any, Any]) -> AsyncIterator[asyncio.Task[Any]]:
    """A task that does not outlive the block. Its failure is the block's to ask for."""
    task = asyncio.create_task(work)
    try:
        yield task
    finally:
        task.cancel()
        await asyncio.gather(task, return_exceptions=True)


async def first_of(*ends: asyncio.Future[Any]) -> None:
    await asyncio.wait(ends, return_when=asyncio.FIRST_COMPLETED)

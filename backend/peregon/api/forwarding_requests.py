"""Passes an HTTP request to a district's owner, once, and its answer back."""

import asyncio
from contextlib import aclosing, suppress
from functools import cache

import httpx
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.types import Receive, Scope, Send

from peregon.api import forwarding_hop as way
from peregon.api.forwarding_hop import Hop, NoAnswer, alongside, first_of

_READS = ("GET", "HEAD", "OPTIONS")


@cache
def _transport() -> httpx.AsyncHTTPTransport:
    """Not a client, which would keep callers' cookies and heed proxy variables.

    No connection is used twice: a write that met a stale one could not be tried again.
    """
    limits = httpx.Limits(max_connections=None, max_keepalive_connections=0)
    return httpx.AsyncHTTPTransport(verify=way.tls(), limits=limits)


async def forward_request(hop: Hop, scope: Scope, receive: Receive, send: Send) -> None:
    caller, is_answering = Request(scope, receive), False
    has_body = "content-length" in caller.headers or "transfer-encoding" in caller.headers
    request = httpx.Request(
        caller.method,
        hop.address,
        headers=way.headers_for_owner(scope),
        content=caller.stream() if has_body else None,
        extensions={"target": way.target_of(scope), "timeout": {"connect": way.PATIENCE}},
    )

    async def exchange() -> None:
        nonlocal is_answering
        async with aclosing(await _transport().handle_async_request(request)) as answer:
            is_answering = True
            head = {"status": answer.status_code, "headers": way.passed_on(answer.headers.raw)}
            await send({"type": "http.response.start"} | head)
            async for chunk in answer.aiter_raw():
                await send({"type": "http.response.body", "body": chunk, "more_body": True})
            await send({"type": "http.response.body"})

    async with alongside(exchange()) as exchanging, alongside(_until_silent(hop)) as silent:
        await first_of(exchanging, silent, hop.ended)
        try:
            if exchanging.done():
                exchanging.result()
                return
        except ClientDisconnect:
            return
        except (httpx.ConnectError, httpx.ConnectTimeout) as error:
            raise NoAnswer from error
        except httpx.LocalProtocolError as error:
            raise HTTPException(400, f"this request is not sound HTTP: {error}") from error
        except httpx.TransportError:
            pass
    # An answer that has begun is left unfinished, so that no caller takes a part for the whole.
    if not is_answering:
        raise NoAnswer(may_have_acted=caller.method not in _READS)


async def _until_silent(hop: Hop) -> None:
    """An export may take minutes, so it is the owner that is timed, and not the request."""
    with suppress(TimeoutError, httpx.TransportError):
        while True:
            await asyncio.sleep(way.PROBE_EVERY)
            probe = httpx.Request("GET", f"{hop.address}/healthz/live")
            async with asyncio.timeout(way.PATIENCE):
                await (await _transport().handle_async_request(probe)).aclose()
    await asyncio.sleep(way.PROBE_EVERY)  # one that is stopping may still finish what it has

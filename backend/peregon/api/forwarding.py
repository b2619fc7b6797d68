"""Any centre answers for any district: what it does not own, it passes to the owner."""

import asyncio
from contextlib import suppress

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Receive, Scope, Send

from peregon.api.access import _caller
from peregon.api.forwarding_hop import FORWARDED, Hop, NoAnswer
from peregon.api.forwarding_requests import forward_request
from peregon.api.forwarding_sockets import forward_socket
from peregon.api.problems import problem
from peregon.centre.centre import Centre
from peregon.store.database import DATABASE_ERRORS

_DISTRICTS = "/api/v1/districts/"
_LOOK_EVERY = 0.1  # seconds, at who owns a district
_ACCOUNTS_PATIENCE = 1.0


class Forwarding:
    def __init__(self, app: ASGIApp, centre: Centre | None) -> None:
        self._app, self._centre = app, centre
        self._hops: dict[str, Hop] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        centre, path = self._centre, scope.get("path", "")
        if centre and path.startswith(_DISTRICTS):
            district = path[len(_DISTRICTS) :].partition("/")[0]
            if district not in centre.runners and (
                district in centre.owners or district in centre.lines
            ):
                return await self._pass_on(centre, district, scope, receive, send)
        return await self._app(scope, receive, send)

    async def _pass_on(
        self, centre: Centre, district: str, scope: Scope, receive: Receive, send: Send
    ) -> None:
        forward = forward_request if scope["type"] == "http" else forward_socket
        try:
            await _turn_strangers_away(centre, scope)
            # Two centres may each take the other for the owner, so there is one hop only.
            if FORWARDED in Headers(scope=scope) or not (hop := self._hop(centre, district)):
                raise NoAnswer
            await forward(hop, scope, receive, send)
            return
        except NoAnswer as silence:
            refusal = _in_doubt(district) if silence.may_have_acted else _no_owner(district)
        except HTTPException as error:
            refusal = error
        await problem(refusal.status_code, refusal.detail, refusal.headers)(scope, receive, send)

    def _hop(self, centre: Centre, district: str) -> Hop | None:
        term = _term(centre, district)
        if term is None:
            return None
        hop = self._hops.get(district)
        if hop is None or hop.ended.done() or (hop.address, hop.epoch) != term:

            async def watch() -> None:
                while _term(centre, district) == term:  # noqa: ASYNC110 - `owners` has no event
                    await asyncio.sleep(_LOOK_EVERY)

            hop = self._hops[district] = Hop(*term, asyncio.create_task(watch()))
        return hop


def _term(centre: Centre, district: str) -> tuple[str, int] | None:
    """The owner's address and epoch, if the owner is another centre."""
    owner = centre.owners.get(district)
    if owner is None or owner.address in ("", centre.address) or district in centre.runners:
        return None
    return owner.address, owner.epoch


async def _turn_strangers_away(centre: Centre, scope: Scope) -> None:
    """The owner checks again, so a centre that cannot read the accounts leaves it to the owner."""
    with suppress(TimeoutError, *DATABASE_ERRORS):
        async with asyncio.timeout(_ACCOUNTS_PATIENCE):
            await _caller(HTTPConnection(scope), centre)


def _no_owner(district: str) -> HTTPException:
    detail = f"no centre is answering for district '{district}' just now; try again"
    return HTTPException(503, detail, {"Retry-After": "1"})


def _in_doubt(district: str) -> HTTPException:
    detail = (
        f"the centre that runs district '{district}' stopped answering, "
        "and may or may not have carried this out"
    )
    return HTTPException(504, detail, {"Retry-After": "1"})

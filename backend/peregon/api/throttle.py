"""Holds each caller to its rate of requests, its number of sockets and its rate of frames."""

import asyncio
import time
from collections import Counter
from collections.abc import Awaitable

from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from peregon.api.access import presented
from peregon.api.headers import OPENINGS
from peregon.api.limits import Allowance, Limit, Limits, Refusals, TooMany, address_in
from peregon.api.problems import problem_of

BURST = 20  # seconds' worth of requests may come at once, as when every screen reloads
_SOCKETS_RETRY = 5  # seconds
_HEALTH = ("/healthz", "/healthz/live")


def _needs_credentials(path: str) -> bool:
    return path.startswith(("/api/v1/", "/metrics")) and not path.startswith("/api/v1/sign-in")


class Throttle:
    """A credential counts as its address until an answer shows that it is good.

    So made-up tokens get no allowance of their own, and a flood from an address leaves its
    signed-in neighbours alone. Going by the answer also serves a request that another centre takes.
    """

    def __init__(self, app: ASGIApp, limits: Limits, refusals: Refusals) -> None:
        self._app, self._limits, self._refusals = app, limits, refusals
        self._credentials = Allowance(limits.requests, limits.requests * BURST)
        self._addresses = Allowance(limits.anonymous, limits.anonymous * BURST)
        self._sockets: Counter[int] = Counter()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or scope["path"] in _HEALTH:
            await self._app(scope, receive, send)
            return
        address, secret = address_in(scope), presented(HTTPConnection(scope))
        credential = hash(secret)  # salted for each process, and no secret is kept
        is_known = credential in self._credentials
        allowance, key = (self._credentials, credential) if is_known else (self._addresses, address)

        async def refuse(limit: Limit, wait: float) -> None:
            self._refusals.note(limit, address)
            await problem_of(TooMany(limit, wait))(scope, receive, send)

        def send_and_learn(message: Message) -> Awaitable[None]:
            if message["type"] in OPENINGS and _needs_credentials(scope["path"]):
                status = message.get("status", 200)  # an accepted socket has none
                if status == 401:
                    self._credentials.forget(credential)
                elif not is_known and secret[1] and (status < 300 or status == 409):
                    self._addresses.give_back(address)
                    self._credentials.take(credential)
            return send(message)

        if wait := allowance.wait(key):
            await refuse("requests" if is_known else "anonymous", wait)
            return
        allowance.take(key)
        if scope["type"] == "http":
            await self._app(scope, receive, send_and_learn)
        elif self._sockets[credential] >= self._limits.sockets:
            await refuse("sockets", _SOCKETS_RETRY)
        else:
            self._sockets[credential] += 1
            try:
                await self._app(scope, self._paced(receive, address), send_and_learn)
            finally:
                self._sockets[credential] -= 1
                if not self._sockets[credential]:
                    del self._sockets[credential]

    def _paced(self, receive: Receive, address: str) -> Receive:
        """A socket that sends too fast is read later, so TCP holds it back and nothing is lost."""
        step, due = 1 / self._limits.frames, 0.0

        async def receive_after(wait: float) -> Message:
            await asyncio.sleep(wait)
            return await receive()

        def receive_in_turn() -> Awaitable[Message]:
            nonlocal due
            now = time.monotonic()
            due = max(due, now - 1) + step  # a second's worth may come at once
            if due <= now:
                return receive()
            self._refusals.note("frames", address)
            return receive_after(due - now)

        return receive_in_turn

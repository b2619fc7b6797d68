"""Closes the open sockets of a user or token that has been revoked."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager

from peregon.protocol.roles import Principal


class Revocations:
    def __init__(self) -> None:
        self._watching: dict[asyncio.Future[None], Principal] = {}

    @contextmanager
    def watch(self, holder: Principal) -> Iterator[asyncio.Future[None]]:
        revoked: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self._watching[revoked] = holder
        try:
            yield revoked
        finally:
            del self._watching[revoked]

    def revoke(self, *credentials: str) -> None:
        for revoked, holder in self._watching.items():
            if holder.credential in credentials and not revoked.done():
                revoked.set_result(None)

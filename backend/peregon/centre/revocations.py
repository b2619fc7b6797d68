"""Closes the open sockets of a user or token that has been revoked."""

import asyncio
import logging
from collections.abc import Iterator
from contextlib import contextmanager

from peregon.protocol.roles import Principal
from peregon.store.credentials import Credentials
from peregon.store.database import DATABASE_ERRORS

LOOK_EVERY = 1.0  # seconds

_log = logging.getLogger(__name__)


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

    async def look(self, credentials: Credentials) -> None:
        """Finds what has run out, or was ended by another centre on the same database."""
        await credentials.refresh()
        # A token that ends with this process has no digest.
        for digest in {holder.credential for holder in self._watching.values()} - {""}:
            if await credentials.find(digest) is None:
                self.revoke(digest)

    async def keep_looking(self, credentials: Credentials, every: float = LOOK_EVERY) -> None:
        while True:
            try:
                await self.look(credentials)
            except DATABASE_ERRORS:
                pass  # those who are known stay in, and the journal's writer raises the alarm
            except Exception:
                _log.exception("cannot check the tokens and sign-ins")
            await asyncio.sleep(every)

"""The addresses at which a field may find its centre, and which of them to try next."""

import ssl
import time
from collections.abc import Iterable
from math import inf
from typing import Any

from websockets.asyncio.client import connect
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.frames import CloseCode

PING_EVERY = 1.0  # real seconds
PATIENCE = 5.0  # for a handshake or a ping; a centre without its database still answers both
_SHUNNED_FOR = 10.0  # after an address has kept us waiting in vain


class Centres:
    """Shared by all posts, so that what one has found out spares the others the wait."""

    def __init__(
        self, addresses: str | Iterable[str], token: str, trust: ssl.SSLContext | None = None
    ) -> None:
        listed = addresses if isinstance(addresses, str) else ",".join(addresses)
        each = (address.rstrip("/") for address in listed.replace(",", " ").split())
        self.addresses = list(dict.fromkeys(each))
        self._token, self._trust = token, trust
        self._silent_at = dict.fromkeys(self.addresses, -inf)
        self._turn = 0

    @property
    def current(self) -> str:
        return self.addresses[self._turn]

    def failed(self, address: str, error: Exception) -> None:
        """Moves on, unless a link was merely closed: that centre is the likeliest to answer."""
        now = time.monotonic()
        if _is_silence(error):
            self._silent_at[address] = now
        elif isinstance(error, ConnectionClosed):
            return
        if address != self.current:
            return
        count = len(self.addresses)
        turns = [(self._turn + step) % count for step in range(1, count + 1)]
        # A frozen centre costs a whole wait at each try, so one that answers is asked again first.
        rested = (t for t in turns if now - self._silent_at[self.addresses[t]] > _SHUNNED_FOR)
        self._turn = next(rested, turns[0]) if isinstance(error, InvalidStatus) else turns[0]

    def connect(self, address: str, path: str) -> connect:
        url = (address.replace("http", "ws", 1) if address[:4] == "http" else address) + path
        secure: dict[str, Any] = {}
        if url.startswith("wss:"):
            self._trust = secure["ssl"] = self._trust or ssl.create_default_context()
        return connect(
            url,
            additional_headers={"Authorization": f"Bearer {self._token}"},
            proxy=None,
            open_timeout=PATIENCE,
            ping_interval=PING_EVERY,
            ping_timeout=PATIENCE,
            close_timeout=1,
            **secure,
        )


def _is_silence(error: Exception) -> bool:
    if isinstance(error, ConnectionClosed):  # by us, for want of a pong
        return bool(error.sent and error.sent.code == CloseCode.INTERNAL_ERROR)
    return isinstance(error, TimeoutError)

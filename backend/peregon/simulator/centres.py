"""The addresses at which a field may find its centre, and which of them to try next."""

import ssl
from collections import Counter
from collections.abc import Iterable
from typing import Any

from websockets.asyncio.client import connect
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.frames import CloseCode

PING_EVERY = 1.0  # real seconds
PATIENCE = 5.0  # for a handshake or a ping; a centre without its database still answers both
_TRIES = 4  # at a centre that answers 503, as a standby does while it takes over


class Centres:
    """Shared by all posts, so that what one has found out spares the others the wait."""

    def __init__(
        self, addresses: str | Iterable[str], token: str, trust: ssl.SSLContext | None = None
    ) -> None:
        listed = addresses if isinstance(addresses, str) else ",".join(addresses)
        each = (address.rstrip("/") for address in listed.replace(",", " ").split())
        self.addresses = list(dict.fromkeys(each))
        self._token, self._trust = token, trust
        self._put_off: Counter[str] = Counter()
        self._turn = 0

    @property
    def current(self) -> str:
        return self.addresses[self._turn]

    def failed(self, address: str, error: Exception, caller: str = "") -> None:
        """A frozen centre costs a whole wait, so one that answers is not left in a hurry."""
        if address != self.current:
            return
        if isinstance(error, ConnectionClosed) and not _was_for_silence(error):
            self._put_off.clear()
            return
        if isinstance(error, InvalidStatus) and error.response.status_code == 503:
            self._put_off[caller] += 1
            if self._put_off[caller] < _TRIES:
                return
        self._put_off.clear()
        self._turn = (self._turn + 1) % len(self.addresses)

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


def _was_for_silence(closed: ConnectionClosed) -> bool:
    return bool(closed.sent and closed.sent.code == CloseCode.INTERNAL_ERROR)

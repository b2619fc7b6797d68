"""How much one caller may ask of a centre, and the count of what was refused."""

import logging
import math
import time
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache
from ipaddress import IPv6Address, IPv6Network
from typing import Literal

from starlette.exceptions import HTTPException
from starlette.types import Scope

from peregon.formats.timetable import MAX_UPLOAD_BYTES
from peregon.protocol.frames import MAX_FRAME_BYTES

MAX_BODY_BYTES = 16 * 1024
KEYS_KEPT = 50_000  # in each Allowance
_LOG_EVERY = 60.0  # seconds, for each limit

Limit = Literal[
    "head", "body", "slow", "requests", "anonymous", "frames", "connections", "sockets", "sign_in"
]
_TOO_MANY: dict[Limit, tuple[str, str]] = {
    "requests": ("too many requests with these credentials", "слишком много запросов"),
    "anonymous": ("too many requests from this address", "слишком много запросов с этого адреса"),
    "connections": ("this centre has too many connections", "у центра слишком много соединений"),
    "sockets": ("too many sockets with these credentials", "открыто слишком много соединений"),
    "sign_in": ("too many wrong passwords", "слишком много неверных паролей"),
}

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Limits:
    body: int = MAX_BODY_BYTES
    upload: int = MAX_UPLOAD_BYTES
    frame: int = MAX_FRAME_BYTES
    requests: int = 2000  # a second, for each credential
    anonymous: int = 100  # requests a second, for each address without a credential
    frames: int = 20_000  # a second, on each socket
    connections: int = 10_000
    sockets: int = 2000  # for each credential
    wait: float = 15.0  # seconds, for a request to arrive
    sign_ins: int = 10  # wrong passwords in a row, for one name from one place


DEFAULT_LIMITS = Limits()


class Allowance:
    """A token bucket for each key, kept as one number: the time when it will be full again."""

    def __init__(self, rate: float, burst: float, clock: Callable[[], float] = time.monotonic):
        self._step, self._depth, self._clock = 1 / rate, (burst - 1) / rate, clock
        self._full_at: OrderedDict[Hashable, float] = OrderedDict()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._full_at

    def __len__(self) -> int:
        return len(self._full_at)

    def wait(self, key: Hashable) -> float:
        """Seconds until this key has a token."""
        return max(self._full_at.get(key, -math.inf) - self._depth - self._clock(), 0)

    def take(self, key: Hashable) -> None:
        full_at = self._full_at
        full_at[key] = max(full_at.get(key, -math.inf), self._clock()) + self._step
        full_at.move_to_end(key)
        if len(full_at) > KEYS_KEPT:
            full_at.popitem(last=False)

    def give_back(self, key: Hashable) -> None:
        if key in self._full_at:
            self._full_at[key] -= self._step

    def forget(self, key: Hashable) -> None:
        self._full_at.pop(key, None)


class Refusals:
    """Counts each, and logs few: a flood must not fill the disk."""

    def __init__(self) -> None:
        self.counts: Counter[Limit] = Counter()
        self._quiet_until: dict[Limit, float] = {}

    def note(self, limit: Limit, address: str) -> None:
        self.counts[limit] += 1
        if (now := time.monotonic()) >= self._quiet_until.get(limit, now):
            self._quiet_until[limit] = now + _LOG_EVERY
            fields = {"event": "limit_reached", "limit": limit, "address": address}
            log.warning("%s has reached the limit '%s'", address, limit, extra=fields)


class TooMany(HTTPException):
    def __init__(self, limit: Limit, wait: float) -> None:
        (english, russian), seconds = _TOO_MANY[limit], math.ceil(wait)
        super().__init__(429, f"{english}; try again in {seconds} s", {"Retry-After": str(seconds)})
        self.russian = f"{russian}; повторите через {seconds} с"


def address_in(scope: Scope) -> str:
    client = scope.get("client")
    return _holder_of(client[0][:64]) if client else "unknown"


@lru_cache(maxsize=1024)
def _holder_of(host: str) -> str:
    """One IPv6 machine can take any address of its /64."""
    try:
        address = IPv6Address(host)
    except ValueError:
        return host
    return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False))

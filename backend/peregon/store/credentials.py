"""Tokens and sign-ins by their digests, kept in memory so that a request costs no query."""

import asyncio
import math
import time
from collections import OrderedDict
from collections.abc import Iterable
from typing import Any, NamedTuple

from sqlalchemy import func, literal, select, union_all
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine

from peregon.protocol.roles import Principal, Role
from peregon.store.patience import within
from peregon.store.tables import sign_ins, tokens, users

MOST_KEPT = 20_000
PATIENCE = 3.0  # seconds that a caller waits for the database
_AT_ONCE = 500  # digests in one query

_DIGESTS = union_all(select(tokens.c.digest), select(sign_ins.c.digest))
# Rows are only added and removed, and either changes these figures.
_TALLY = union_all(
    *(
        select(literal(column.name), func.count(), func.sum(column), func.max(column))
        for column in (tokens.c.created, sign_ins.c.expires)
    )
)


class Credential(NamedTuple):
    principal: Principal
    expires: float = math.inf

    @property
    def is_token(self) -> bool:
        return self.expires == math.inf


def principal_of(row: Any, credential: str) -> Principal:
    posts = tuple(getattr(row, "posts", None) or ())
    return Principal(row.name, Role(row.role), posts, tuple(row.stations or ()), credential)


class Credentials:
    def __init__(self, engine: AsyncEngine, most: int = MOST_KEPT) -> None:
        self.patience = PATIENCE
        self._engine, self._most = engine, most
        self._kept: OrderedDict[str, Credential] = OrderedDict()
        self._tally: set[Any] | None = None  # as it was when `_kept` was last checked
        self._endings = 0  # what was read across an ending may be stale, and is not kept
        # A flood of wrong tokens must leave connections for the journal.
        self._asking = asyncio.Semaphore(2)

    def __len__(self) -> int:
        return len(self._kept)

    async def find(self, digest: str) -> Credential | None:
        """Raises one of `DATABASE_ERRORS` if it is not known and the database does not answer."""
        if found := self._kept.get(digest):
            self._kept.move_to_end(digest)
        else:
            found = await within(self.patience, self._ask(digest))
        return found if found and found.expires > time.time() else None

    def keep(self, credential: Credential) -> None:
        self._kept[credential.principal.credential] = credential
        # Made and ended elsewhere between two looks, it would leave the tally as it was.
        self._tally = None
        if len(self._kept) > self._most:
            self._kept.popitem(last=False)

    def forget(self, digests: Iterable[str]) -> None:
        self._endings += 1
        for digest in digests:
            self._kept.pop(digest, None)

    async def refresh(self) -> None:
        """Takes in what other processes have added and ended."""
        try:
            await within(self.patience, self._refresh())
        except BaseException:
            self._tally = None
            raise

    async def _refresh(self) -> None:
        async with self._engine.connect() as connection:
            tally = {tuple(row) for row in await connection.execute(_TALLY)}
        if tally == self._tally:
            return
        before, endings, self._tally = set(self._kept), self._endings, tally
        async with self._engine.connect() as connection:
            stored = set(await connection.scalars(_DIGESTS))
            wanted = list(stored - before)[: self._most - len(before & stored)]
            new = await _read(connection, wanted)
        fresh, unchanged = endings == self._endings, self._tally == tally
        if ended := before - stored:
            self.forget(ended)
        if fresh:
            for credential in new:
                self.keep(credential)
        # Keeping anything asks for one more look, which then finds nothing to do.
        self._tally = tally if fresh and unchanged and not new else None

    async def _ask(self, digest: str) -> Credential | None:
        async with self._asking:
            while digest not in self._kept:
                endings = self._endings
                async with self._engine.connect() as connection:
                    found = await _read(connection, [digest])
                if not found:
                    return None
                if endings == self._endings:
                    self.keep(found[0])
            return self._kept[digest]


async def _read(connection: AsyncConnection, digests: list[str]) -> list[Credential]:
    found: list[Credential] = []
    for first in range(0, len(digests), _AT_ONCE):
        some = digests[first : first + _AT_ONCE]
        rows = await connection.execute(select(tokens).where(tokens.c.digest.in_(some)))
        found += (Credential(principal_of(row, row.digest)) for row in rows)
        rows = await connection.execute(
            select(users, sign_ins).join(sign_ins).where(sign_ins.c.digest.in_(some))
        )
        found += (Credential(principal_of(row, row.digest), row.expires) for row in rows)
    return found

"""Which centre owns each district, in PostgreSQL: a lock chooses it, and an epoch fences it."""

import asyncio
from dataclasses import dataclass
from typing import Any, Self

import asyncpg
from sqlalchemy import URL, bindparam, select, text
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine

from peregon.store.database import new_engine
from peregon.store.tables import owners

_WRITER = "peregon writer"  # the application_name of connections that write a journal
# A machine that dies closes no socket, so PostgreSQL has to ask.
_KEEP_ALIVE = {
    "tcp_keepalives_idle": "1",
    "tcp_keepalives_interval": "1",
    "tcp_keepalives_count": "2",
    "tcp_user_timeout": "2000",
}

_SEATS = """
SELECT district, name, epoch, address, secret, pid IS NOT NULL, pid = pg_backend_pid()
FROM owners LEFT JOIN pg_locks
ON locktype = 'advisory' AND granted AND objsubid = 1
AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
AND (classid::bigint << 32 | objid::bigint) = hashtextextended(district, 0)
"""
_TAKE = """
INSERT INTO owners (district, name, epoch, address, secret) VALUES ($1, $2, 1, $3, $4)
ON CONFLICT (district) DO UPDATE SET name = $2, epoch = owners.epoch + 1, address = $3, secret = $4
RETURNING epoch
"""
# A row's xmax is the transaction that has it locked. No timeout ends one whose client has
# frozen in the middle of a statement.
_END_WRITE = f"""
SELECT pg_terminate_backend(pid) FROM owners JOIN pg_stat_activity ON backend_xid = owners.xmax
WHERE application_name = '{_WRITER}' AND usename = current_user AND district =
"""
_END_EARLIER_SESSIONS = """
SELECT pg_terminate_backend(pid) FROM pg_stat_activity
WHERE application_name = current_setting('application_name') AND pid <> pg_backend_pid()
"""
_EPOCH = select(owners.c.epoch).where(owners.c.district == bindparam("id")).with_for_update()


@dataclass(frozen=True, slots=True)
class Owner:
    """The last centre to take a district. It may have stopped since."""

    name: str  # of the district
    epoch: int
    address: str  # where other centres reach it; empty if it has given the district up


@dataclass(frozen=True, slots=True)
class Seat:
    owner: Owner
    secret: str
    is_given_up: bool
    is_held: bool
    is_mine: bool


def writing_engine(url: URL, freeze: float) -> AsyncEngine:
    """For journals alone: no reader keeps them waiting, and no ping comes before a commit."""
    settings = {"application_name": _WRITER, "idle_in_transaction_session_timeout": _ms(freeze)}
    return new_engine(url, connect_args={"server_settings": settings, "timeout": freeze})


async def hold_epoch(connection: AsyncConnection, district: str) -> int | None:
    """Nobody can take the district until this transaction ends."""
    epoch: int | None = await connection.scalar(_EPOCH, {"id": district})
    return epoch


async def end_write(connection: AsyncConnection, district: str, epoch: int) -> None:
    """Ends a transaction of one's own that a broken connection has left open."""
    await connection.execute(
        text(f"{_END_WRITE} :id AND epoch = :epoch"), {"id": district, "epoch": epoch}
    )


class LockSession:
    """The connection whose life is the life of a centre's locks."""

    def __init__(self, connection: Any, patience: float) -> None:
        self._connection, self._patience = connection, patience

    @classmethod
    async def open(cls, engine: AsyncEngine, centre: str, freeze: float, patience: float) -> Self:
        """PostgreSQL ends it after `freeze` seconds without a word."""
        arguments = dict(engine.dialect.create_connect_args(engine.url)[1])
        arguments.pop("prepared_statement_cache_size", None)  # SQLAlchemy's own
        settings = {
            "application_name": f"peregon locks {centre}",
            "idle_session_timeout": _ms(freeze),
            "lock_timeout": _ms(patience / 6),
        }
        arguments |= {"server_settings": settings | _KEEP_ALIVE, "timeout": patience}
        return cls(await asyncpg.connect(**arguments), patience)

    def close(self) -> None:
        self._connection.terminate()

    async def end_earlier_sessions(self) -> None:
        """One that was cut off may still hold this centre's locks."""
        await self._ask(_END_EARLIER_SESSIONS)

    async def seats(self) -> dict[str, Seat]:
        return {
            district: Seat(Owner(name, epoch, at or ""), secret, at is None, held, bool(mine))
            for district, name, epoch, at, secret, held, mine in await self._ask(_SEATS)
        }

    async def lock(self, district: str) -> bool:
        rows = await self._ask("SELECT pg_try_advisory_lock(hashtextextended($1, 0))", district)
        return bool(rows[0][0])

    async def unlock(self, district: str) -> None:
        await self._ask("SELECT pg_advisory_unlock(hashtextextended($1, 0))", district)

    async def take(self, district: str, name: str, address: str, secret: str) -> int | None:
        """The new epoch, or None if another centre is in the way."""
        if not await self.lock(district):
            return None
        try:
            await self._ask(f"{_END_WRITE} $1", district)
            return int((await self._ask(_TAKE, district, name, address, secret))[0][0])
        except asyncpg.PostgresError as error:
            await self.unlock(district)
            if isinstance(error, asyncpg.LockNotAvailableError):
                return None
            raise

    async def give_up(self, district: str, epoch: int) -> None:
        query = "UPDATE owners SET address = NULL WHERE district = $1 AND epoch = $2"
        await self._ask(query, district, epoch)

    async def _ask(self, query: str, *values: Any) -> Any:
        async with asyncio.timeout(self._patience):
            return await self._connection.fetch(query, *values)


def _ms(seconds: float) -> str:
    return str(max(round(seconds * 1000), 1))

"""Opens SQLite or PostgreSQL, and brings its tables up to date."""

import sqlite3
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, closing, contextmanager
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from asyncpg import InterfaceError, InternalClientError, PostgresError
from pydantic_core import from_json, to_json
from sqlalchemy import URL, Connection, Dialect, Insert, Table, event, make_url, text
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, SQLAlchemyError
from sqlalchemy.ext.asyncio import AsyncEngine, create_async_engine

from peregon.errors import Explained
from peregon.shipped import MIGRATIONS

# SQLAlchemy lets the drivers' own errors through while it connects.
_DRIVER_ERRORS = (PostgresError, InterfaceError, InternalClientError, sqlite3.Error)
DATABASE_ERRORS = (SQLAlchemyError, *_DRIVER_ERRORS, OSError)
SQLITE_FILE = "peregon.sqlite3"

_DRIVERS = {
    "sqlite": "sqlite+aiosqlite",
    "postgres": "postgresql+asyncpg",
    "postgresql": "postgresql+asyncpg",
}
_MIGRATION_LOCK = 0x50455245


class StoreError(Explained):
    """The database cannot be used. The text says why."""


class JsonText(str):
    """Goes into a JSON column exactly as it is."""


def as_json(value: Any) -> JsonText:
    return value if isinstance(value, JsonText) else JsonText(to_json(value).decode())


def database_url(data: Path, database: str | None) -> URL:
    if database is None:
        try:
            data.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise StoreError(f"cannot use the data folder {data}: {error.strerror}") from error
        return URL.create(_DRIVERS["sqlite"], database=str(data / SQLITE_FILE))
    try:
        url = make_url(database)
        return url.set(drivername=_DRIVERS[url.get_backend_name()])
    except (ArgumentError, KeyError, ValueError) as error:
        raise StoreError("write the database as postgresql://user:password@host/name") from error


def cause_of(error: BaseException) -> str:
    """In one line, without the statement and its values."""
    cause = getattr(error, "orig", None) or error
    lines = str(cause.__cause__ or cause).splitlines()
    return lines[0][:300] if lines else "the database does not answer"


def new_engine(url: URL, **options: Any) -> AsyncEngine:
    return create_async_engine(
        url,
        json_serializer=lambda value: str(as_json(value)),
        json_deserializer=from_json,
        **options,
    )


@asynccontextmanager
async def open_database(url: URL) -> AsyncIterator[AsyncEngine]:
    is_sqlite = url.get_backend_name() == "sqlite"
    engine = new_engine(url, pool_pre_ping=not is_sqlite)
    if is_sqlite:
        event.listen(engine.sync_engine, "connect", _set_up_sqlite)
        event.listen(engine.sync_engine, "begin", _begin_sqlite)
        _close_instead_of_terminating(engine.dialect)
    try:
        try:
            async with engine.execution_options(writes_at_once=True).begin() as connection:
                await connection.run_sync(migrate)
        except CommandError as error:
            raise StoreError(f"the database is from a later release: {error}") from error
        except DATABASE_ERRORS as error:
            cause = getattr(error, "orig", None) or error
            raise StoreError(f"cannot open the database {url}: {cause}") from error
        yield engine
    finally:
        await engine.dispose()


@contextmanager
def sole_centre(url: URL) -> Iterator[None]:
    """Two centres on one SQLite file would garble its journal. The lock dies with its process."""
    if url.get_backend_name() != "sqlite":
        yield
        return
    with closing(sqlite3.connect(f"{url.database}.lock", timeout=0)) as lock:
        try:
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            raise StoreError(f"another centre is already running on {url.database}") from error
        yield


def upsert(table: Table, engine: AsyncEngine) -> Insert:
    insert = (sqlite if engine.dialect.name == "sqlite" else postgresql).insert(table)
    values = {c.name: insert.excluded[c.name] for c in table.columns if not c.primary_key}
    statement: Insert = insert.on_conflict_do_update(index_elements=table.primary_key, set_=values)
    return statement


def _set_up_sqlite(connection: Any, _: Any) -> None:
    # The driver's own transactions leave out DDL, so a migration could be left half done.
    connection.isolation_level = None
    cursor = connection.cursor()
    for pragma in ("busy_timeout=10000", "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
        cursor.execute(f"PRAGMA {pragma}")
    cursor.close()


def _close_instead_of_terminating(dialect: Dialect) -> None:
    """Terminating, after a cancelled query, can leave a task waiting on aiosqlite's ended thread.

    The program would then never exit.
    """
    dialect.has_terminate = False
    dialect.do_terminate = dialect.do_close  # type: ignore[method-assign]


def _begin_sqlite(connection: Connection) -> None:
    at_once = connection.get_execution_options().get("writes_at_once")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if at_once else "BEGIN")


def migrate(connection: Connection, revision: str = "head") -> None:
    """Centres that start meanwhile wait for the transaction's end."""
    if connection.dialect.name == "postgresql":
        connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _MIGRATION_LOCK})
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, revision)

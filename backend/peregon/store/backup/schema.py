"""What saving and restoring share: a connection, and the tables of any revision."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from alembic.migration import MigrationContext
from alembic.util import CommandError
from sqlalchemy import (
    JSON,
    URL,
    BigInteger,
    Connection,
    Integer,
    MetaData,
    NullPool,
    Table,
    create_engine,
)
from sqlalchemy.ext.asyncio import create_async_engine

from peregon.store.database import DATABASE_ERRORS, StoreError, migrate

T = TypeVar("T")


@cache
def tables_at(revision: str) -> list[Table] | None:
    """Each after those that it refers to. None if this release does not know the revision."""
    found = MetaData()
    with create_engine("sqlite://", poolclass=NullPool).begin() as scratch:
        try:
            migrate(scratch, revision)
        except CommandError:
            return None
        if revision_of(scratch) != revision:  # Alembic also takes words such as "head"
            return None
        found.reflect(scratch, only=lambda name, _: name != "alembic_version")
    for table in found.tables.values():
        for column in table.columns:
            if isinstance(column.type, JSON):
                column.type = JSON(none_as_null=True)
            elif isinstance(column.type, Integer):
                column.type = BigInteger()
    return found.sorted_tables


def revision_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


async def in_one_transaction(url: URL, work: Callable[[Connection], T], *, writes: bool) -> T:
    """Unlike `open_database`, this migrates nothing and sets no limit on time.

    JSON is given as its text, since the journal's hashes are of that very text.
    """
    is_sqlite = url.get_backend_name() == "sqlite"
    arguments: dict[str, Any] = {"server_settings": {"application_name": "backup of peregon"}}
    begin = f"SET TRANSACTION {'READ WRITE' if writes else 'ISOLATION LEVEL REPEATABLE READ'}"
    if is_sqlite:
        arguments, begin = {"isolation_level": None}, "BEGIN IMMEDIATE" if writes else "BEGIN"
    engine = create_async_engine(
        url, poolclass=NullPool, json_serializer=str, connect_args=arguments
    )
    connected = False
    try:
        async with engine.begin() as connection:
            if is_sqlite and writes:  # as a centre leaves it, so that a backup blocks nobody
                await connection.exec_driver_sql("PRAGMA journal_mode=WAL")
            await connection.exec_driver_sql(begin)
            connected = True
            return await connection.run_sync(work)
    except DATABASE_ERRORS as error:
        if connected and type(error) in (OSError, BrokenPipeError):  # the file's, such as no space
            raise
        cause = getattr(error, "orig", None) or error
        raise StoreError(f"cannot use the database {name_of(url)}: {cause}") from error


def name_of(url: URL) -> str:
    return str(url.database if url.get_backend_name() == "sqlite" else url.set("postgresql"))

"""Fills a database from a backup, in one transaction: all of it is restored, or nothing changes."""

import time
from collections import Counter
from contextlib import ExitStack

from sqlalchemy import (
    URL,
    Connection,
    Integer,
    Table,
    func,
    insert,
    inspect,
    literal,
    select,
    text,
    update,
)

from peregon.store.backup.file import BackupError, BackupReader
from peregon.store.backup.schema import in_one_transaction, name_of, revision_of, tables_at
from peregon.store.database import StoreError, migrate, sole_centre
from peregon.store.tables import metadata, owners

_ELSEWHERE = "or restore into an empty database or another folder"
# Releases before this one did not name their sessions.
_CENTRES = text(
    "SELECT DISTINCT usename || ' at ' || coalesce(host(client_addr), 'an unknown address')"
    " FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
    " AND usesysid IS NOT NULL AND (application_name = '' OR application_name LIKE 'peregon%')"
)


def checked_tables(backup: BackupReader) -> list[Table]:
    """Reads the whole file, and raises if this release cannot restore it."""
    backup.check()
    if (tables := tables_at(backup.heading.revision)) is None:
        raise BackupError(f"{backup.name} is from a later release, {backup.heading.release}")
    return tables


async def restore(
    url: URL, backup: BackupReader, *, replace: bool = False, keep_schema: bool = False
) -> Counter[str]:
    """Returns the number of rows in each table."""
    tables = {table.name: table for table in checked_tables(backup)}

    def work(connection: Connection) -> Counter[str]:
        epochs = _clear(connection, name_of(url), replace)
        migrate(connection, backup.heading.revision)
        counts: Counter[str] = Counter()
        for name, columns, rows in backup.parts():
            if name not in tables or set(columns) != set(tables[name].columns.keys()):
                raise BackupError(f"{backup.name} is damaged: its schema has no such '{name}'")
            named = [dict(zip(columns, row, strict=True)) for row in rows]
            connection.execute(insert(tables[name]), named)
            counts[name] += len(rows)
        if connection.dialect.name == "postgresql":
            for table in tables.values():
                _settle(table, connection)
        if not keep_schema:
            migrate(connection)
        if inspect(connection).has_table(owners.name):
            _raise_epochs(connection, epochs, backup.heading.taken)
        return counts

    with ExitStack() as locks:
        try:
            locks.enter_context(sole_centre(url))
        except StoreError as error:
            running = f"a centre is running on {name_of(url)}"
            raise BackupError(f"{running}; stop it, {_ELSEWHERE}") from error
        return await in_one_transaction(url, work, writes=True)


def _clear(connection: Connection, name: str, replace: bool) -> dict[str, tuple[str, int]]:
    """Drops Peregon's tables and no others. Returns each district's name and epoch."""
    if (revision := revision_of(connection)) is None:
        if taken := sorted(metadata.tables.keys() & inspect(connection).get_table_names()):
            raise BackupError(f"{name} has tables of another program: {', '.join(taken)}")
        return {}
    if tables_at(revision) is None:
        raise BackupError(f"{name} is from a later release; use that one, {_ELSEWHERE}")
    _refuse_under_a_centre(connection, name)
    migrate(connection)
    _refuse_under_a_centre(connection, name)  # from here on, one that starts has to wait
    tables = metadata.tables.values()
    if not replace and any(
        connection.scalar(select(literal(1, Integer)).select_from(t).limit(1)) for t in tables
    ):
        raise BackupError(f"{name} already holds data; give --replace to discard it, {_ELSEWHERE}")
    epochs = {row.district: (row.name, row.epoch) for row in connection.execute(select(owners))}
    metadata.drop_all(connection)
    connection.execute(text("DROP TABLE alembic_version"))
    return epochs


def _refuse_under_a_centre(connection: Connection, name: str) -> None:
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_stat_clear_snapshot()))
        if sessions := ", ".join(connection.scalars(_CENTRES)):
            raise BackupError(f"{name} is in use by {sessions}; stop every centre, {_ELSEWHERE}")


def _settle(table: Table, connection: Connection) -> None:
    """New rows must come after the restored ones, and the planner must know how many there are."""
    for column in table.primary_key:
        if isinstance(column.type, Integer):
            sequence = func.pg_get_serial_sequence(table.name, column.name)
            connection.execute(select(func.setval(sequence, func.max(column))))
    connection.execute(text(f'ANALYZE "{table.name}"'))


def _raise_epochs(
    connection: Connection, replaced: dict[str, tuple[str, int]], taken: float
) -> None:
    """The next owner's epoch must be above any that posts have seen.

    A database that is lost may have gone on after the backup, but by less than an epoch a second.
    """
    age = max(round(time.time() - taken), 0) + 1
    connection.execute(update(owners).values(epoch=owners.c.epoch + age))
    for district, (name, epoch) in replaced.items():
        mine = owners.c.district == district
        restored = connection.scalar(select(owners.c.epoch).where(mine))
        if restored is None:
            row = {"district": district, "name": name, "epoch": epoch + 1}
            connection.execute(insert(owners), row)
        else:
            connection.execute(update(owners).where(mine).values(epoch=max(restored, epoch + 1)))

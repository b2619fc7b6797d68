"""Writes the whole database as it stands at one instant, while its centre goes on."""

import time
from collections import Counter
from importlib.metadata import version
from typing import IO, Any

from sqlalchemy import JSON, URL, Column, ColumnElement, Connection, Table, Text, cast, null, select

from peregon.store.backup.file import PART, BackupError, BackupWriter, Heading, writing
from peregon.store.backup.schema import in_one_transaction, name_of, revision_of, tables_at

_MOST_ROWS = 2000
_OF_A_RUNNING_CENTRE = ("owners.address", "owners.secret")


async def save(url: URL, file: IO[bytes]) -> Counter[str]:
    """Returns the number of rows in each table."""

    def work(connection: Connection) -> Counter[str]:
        taken, revision = time.time(), revision_of(connection)
        if revision is None:
            raise BackupError(f"no centre has run on {name_of(url)}, so there is nothing to save")
        if (tables := tables_at(revision)) is None:
            raise BackupError("the database is from a later release; back it up with that one")
        heading = Heading(revision=revision, release=version("peregon"), taken=taken)
        with writing(file, heading) as writer:
            return Counter({table.name: _copy(table, connection, writer) for table in tables})

    return await in_one_transaction(url, work, writes=False)


def _as_saved(column: Column[Any]) -> ColumnElement[Any]:
    if str(column) in _OF_A_RUNNING_CENTRE:
        return null()
    return cast(column, Text) if isinstance(column.type, JSON) else column


def _copy(table: Table, connection: Connection, writer: BackupWriter) -> int:
    writer.begin_table(table.name, table.columns.keys())
    columns = map(_as_saved, table.columns)
    query = select(*columns).order_by(*table.primary_key).execution_options(stream_results=True)
    count, at_once = 0, 1
    with connection.execute(query) as result:
        while rows := result.fetchmany(at_once):
            size = writer.write(map(tuple, rows))
            count += len(rows)
            # A snapshot is thousands of times the size of a journal's record.
            at_once = min(1 + PART * len(rows) // size, 4 * at_once, _MOST_ROWS)
    return count

"""peregon restore"""

import asyncio
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO, Annotated

from typer import Argument, Option, echo

from peregon.cli import options
from peregon.protocol.times import to_text
from peregon.store.backup import restoring
from peregon.store.backup.file import BackupReader
from peregon.store.backup.schema import name_of
from peregon.store.database import database_url


def restore(
    file: Annotated[Path, Argument(metavar="FILE", help="A backup, or - for stdin.")],
    data: options.Data = options.DEFAULT_DATA,
    database: options.Database = None,
    # No variable stands for this: one left in a shell would discard a database unasked.
    replace: Annotated[
        bool, Option("--replace", help="Discard what the database holds. Stop its centres first.")
    ] = False,
    keep_schema: Annotated[
        bool, Option("--keep-schema", help="Do not migrate, so that its own release can start.")
    ] = False,
    check: Annotated[bool, Option("--check", help="Only check that the file is whole.")] = False,
) -> None:
    """Fill an empty database or folder from a backup of either kind of database."""
    with _opened(file) as opened:
        backup = BackupReader(opened, "the input" if str(file) == "-" else str(file))
        if check:
            restoring.checked_tables(backup)
            echo(f"The backup of {to_text(backup.heading.taken)} is whole.")
            return
        url = database_url(data, database)
        counts = asyncio.run(
            restoring.restore(url, backup, replace=replace, keep_schema=keep_schema)
        )
    echo(
        f"Restored {counts['journal']} journal records, {counts.total()} rows in all, "
        f"into {name_of(url)}.\nEverything is as it was at {to_text(backup.heading.taken)}: "
        "enter later restrictions again, and revoke again any token or user revoked since."
    )


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    """A pipe is copied, since a backup is read twice."""
    with nullcontext(sys.stdin.buffer) if str(path) == "-" else path.open("rb") as file:
        if file.seekable():
            yield file
            return
        with tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(file, copy)
            yield copy

"""peregon backup"""

import asyncio
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import IO, Annotated

from typer import Argument, echo

from peregon.cli import options
from peregon.store.backup.file import BackupError, BackupReader
from peregon.store.backup.saving import save
from peregon.store.database import SQLITE_FILE, database_url


def backup(
    file: Annotated[Path, Argument(metavar="FILE", help="The file to write, or - for stdout.")],
    data: options.Data = options.DEFAULT_DATA,
    database: options.Database = None,
) -> None:
    """Save the whole database to one file, whether or not its centre is running."""
    if database is None and not (data / SQLITE_FILE).is_file():
        raise BackupError(f"there is no database in {data}; see --data")
    url, is_piped = database_url(data, database), str(file) == "-"
    if is_piped and sys.stdout.isatty():
        raise BackupError("a backup is not text; send it to a file or a pipe")
    with nullcontext(sys.stdout.buffer) if is_piped else _whole_or_not_at_all(file) as output:
        counts = asyncio.run(save(url, output))
        output.flush()
    saved = f"Saved {counts['journal']} journal records, {counts.total()} rows in all"
    echo(f"{saved}." if is_piped else f"{saved}, to {file}.", err=is_piped)


@contextmanager
def _whole_or_not_at_all(named: Path) -> Iterator[IO[bytes]]:
    """Only its owner may read it: it holds the hashes of passwords."""
    path = named.resolve()
    if path.exists() and not _may_be_overwritten(path):
        raise BackupError(f"{named} exists and is not a backup; give another name")
    try:
        descriptor, draft = tempfile.mkstemp(".partial", f".{path.name[:50]}.", path.parent)
        try:
            with os.fdopen(descriptor, "wb") as file:
                yield file
                os.fsync(descriptor)
            Path(draft).replace(path)
        finally:
            Path(draft).unlink(missing_ok=True)
    except OSError as error:
        raise BackupError(f"cannot write {named}: {error.strerror}") from error
    with suppress(OSError):  # not every system lets a folder be synced
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _may_be_overwritten(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file, suppress(BackupError):
        BackupReader(file, path.name)
        return True
    return path.stat().st_size == 0

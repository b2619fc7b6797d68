"""peregon journal"""

import asyncio
import re
from typing import Annotated

from typer import Exit, Option, Typer, echo

from peregon.cli import options
from peregon.errors import Explained
from peregon.store import verification
from peregon.store.chain import Head
from peregon.store.database import SQLITE_FILE, database_url, open_database

MOST_FAULTS = 50

app = Typer(help="The journal.", no_args_is_help=True)


@app.command()
def verify(
    data: options.Data = options.DEFAULT_DATA,
    database: options.Database = None,
    expect: Annotated[
        str | None,
        Option(envvar="PEREGON_EXPECT", metavar="NUMBER:HASH", help="An end printed earlier."),
    ] = None,
) -> None:
    """Check the hash chain; exit 1 if a record was altered, removed or inserted."""
    noted = re.fullmatch(r"(\d{1,18}):([0-9a-f]{64})", (expect or "").strip().lower())
    if expect and not noted:
        raise Explained("write --expect as the record's number, a colon and its 64-digit hash")
    if database is None and not (data / SQLITE_FILE).is_file():
        raise Explained(f"there is no database in {data}; see --data")

    async def main() -> list[verification.Verdict]:
        async with open_database(database_url(data, database)) as engine:
            return await verification.verify(engine, noted and Head(int(noted[1]), noted[2]))

    verdicts = asyncio.run(main())
    if not verdicts:
        raise Explained("this database holds no journal")
    for verdict in verdicts:
        faults, head = verdict.faults, verdict.head
        for fault in faults[:MOST_FAULTS]:
            echo(f"{verdict.district}: {fault}")
        removed = f", {verdict.removed} removed by retention" if verdict.removed else ""
        found = f"NOT INTACT, faults: {len(faults)}" if faults else "intact"
        echo(f"{verdict.district}: {found}; {verdict.records} records{removed}")
        if not faults:
            echo(f"{verdict.district}: ends with {head.number}:{head.hash}")
    if any(verdict.faults for verdict in verdicts):
        raise Exit(1)

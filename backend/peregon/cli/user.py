"""peregon user"""

import asyncio
import sys
from typing import Annotated

from typer import Argument, Option, Typer, echo, prompt

from peregon.cli import options
from peregon.protocol.roles import Role
from peregon.store.accounts import Accounts
from peregon.store.database import database_url, open_database

app = Typer(help="People who sign in.", no_args_is_help=True)


@app.command()
def add(
    name: Annotated[str, Argument(metavar="NAME")],
    role: Annotated[Role, Option(envvar="PEREGON_ROLE")],
    stations: options.Stations = None,
    data: options.Data = options.DEFAULT_DATA,
    database: options.Database = None,
) -> None:
    """Add a user. Asks for a password, or reads it from standard input in a script."""
    if sys.stdin.isatty():
        password = prompt("Password", hide_input=True, confirmation_prompt=True)
    else:
        password = sys.stdin.readline().rstrip("\r\n")

    async def main() -> None:
        async with open_database(database_url(data, database)) as engine:
            await Accounts(engine).add_user(name, role, password, stations or ())

    asyncio.run(main())
    echo(f"{name} can now sign in as {role}.")

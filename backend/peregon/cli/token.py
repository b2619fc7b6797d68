"""peregon token"""

import asyncio
from typing import Annotated

from typer import Argument, Option, Typer, echo

from peregon.cli import options
from peregon.protocol.roles import Principal, Role
from peregon.store.accounts import Accounts
from peregon.store.database import database_url, open_database

app = Typer(help="Tokens for posts and other programs.", no_args_is_help=True)


@app.command()
def add(
    name: Annotated[str, Argument(metavar="NAME", help="How the journal names its holder.")],
    role: Annotated[Role, Option(envvar="PEREGON_ROLE")],
    posts: Annotated[
        list[str] | None,
        Option("--post", envvar="PEREGON_POST", metavar="ID", help="By default, all."),
    ] = None,
    stations: options.Stations = None,
    data: options.Data = options.DEFAULT_DATA,
    database: options.Database = None,
) -> None:
    """Make a token and print it. Only its hash is kept, so it cannot be shown again."""

    async def main() -> str:
        async with open_database(database_url(data, database)) as engine:
            holder = Principal(name, role, tuple(posts or ()), tuple(stations or ()))
            return await Accounts(engine).add_token(holder)

    echo(asyncio.run(main()))

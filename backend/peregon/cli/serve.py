"""peregon serve"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from peregon.cli import options
from peregon.cli.hosting import Host, address_of, bind, open_centre, run
from peregon.cli.loading import Failure, load_district


def serve(
    lines: Annotated[list[Path], Argument(metavar="LINE...", help="One for each district.")],
    data: options.Data = options.DEFAULT_DATA,
    database: options.Database = None,
    host: options.Host = options.DEFAULT_HOST,
    port: options.Port = options.DEFAULT_PORT,
    origin: Annotated[
        list[str] | None,
        Option(envvar="PEREGON_ORIGIN", metavar="URL", help="A proxy's public address."),
    ] = None,
) -> None:
    """Run the centre alone, for real posts or a simulator to connect to."""
    districts = [load_district(path) for path in lines]
    ids = [line.id for line, _, _ in districts]
    if twice := next((district for district in ids if ids.count(district) > 1), None):
        raise Failure(f"two line files have the id '{twice}'")

    async def announce() -> None:
        echo(f"Peregon is serving {', '.join(ids)} at {address_of(listener)}")

    async def main() -> None:
        async with open_centre(data, database) as centre:
            for line, schedule, warnings in districts:
                for warning in warnings:
                    echo(warning, err=True)
                await centre.open_district(line, schedule)
            await Host(centre, origin or ()).stop_on_signals().serve(listener, announce)

    with bind(host, port) as listener:
        run(main())

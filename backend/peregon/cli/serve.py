"""peregon serve"""

import socket
from pathlib import Path
from typing import Annotated
from urllib.parse import urlsplit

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
    advertise: Annotated[
        str | None,
        Option(
            envvar="PEREGON_ADVERTISE",
            metavar="URL",
            help="Where other centres on the same database reach this one.",
            show_default="where it listens",
        ),
    ] = None,
) -> None:
    """Run the centre alone, for real posts or a simulator to connect to."""
    advertised = _checked(advertise) if advertise else None
    districts = [load_district(path) for path in lines]
    ids = [line.id for line, _, _ in districts]
    if twice := next((district for district in ids if ids.count(district) > 1), None):
        raise Failure(f"two line files have the id '{twice}'")

    async def announce() -> None:
        echo(f"Peregon is serving {', '.join(ids)} at {address_of(listener)}")

    async def main() -> None:
        async with open_centre(data, database) as centre:
            centre.address = advertised or _own_address(listener)
            for line, schedule, warnings in districts:
                for warning in warnings:
                    echo(warning, err=True)
                await centre.open_district(line, schedule)
            await Host(centre, origin or ()).stop_on_signals().serve(listener, announce)

    with bind(host, port) as listener:
        run(main())


def _checked(address: str) -> str:
    try:
        parts = urlsplit(address.strip())
        is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_sound = False
    if not is_sound or parts.path.strip("/") or parts.query or parts.fragment or parts.username:
        raise Failure(f"write --advertise as http://host:port, not '{address}'")
    return f"{parts.scheme}://{parts.netloc}"


def _own_address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    is_everywhere = host in ("0.0.0.0", "::")
    return f"http://{socket.gethostname()}:{port}" if is_everywhere else address_of(listener)

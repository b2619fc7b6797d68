"""peregon serve"""

import socket
from functools import partial
from pathlib import Path
from typing import Annotated
from urllib.parse import urlsplit

from typer import Argument, Option

from peregon.centre.centre import Centre
from peregon.centre.succession import tell_predecessor
from peregon.centre.tenure import Periods
from peregon.cli import options
from peregon.cli.garbage import set_aside
from peregon.cli.hosting import Host, address_of, bind, open_centre, run
from peregon.cli.loading import Failure, load_districts
from peregon.cli.logs import tell
from peregon.cli.settings import DEFAULT_SETTINGS, Settings, with_settings

_FREEZE = Periods().freeze


@with_settings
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
    freeze_timeout: Annotated[
        float,
        Option(
            envvar="PEREGON_FREEZE_TIMEOUT",
            metavar="SECONDS",
            min=1,
            max=600,
            help="How long this centre may stand still before it loses its districts.",
        ),
    ] = _FREEZE,
    settings: Settings = DEFAULT_SETTINGS,
) -> None:
    """Run the centre alone, for real posts or a simulator to connect to."""
    advertised = _checked(advertise) if advertise else None
    districts = load_districts(lines)
    ids = [line.id for line, _ in districts]

    async def announce(centre: Centre) -> None:
        set_aside()
        tell(f"Peregon is serving {', '.join(ids)} at {address_of(listener)}", "started")
        if others := [district for district in ids if district not in centre.runners]:
            tell(f"It stands by for {', '.join(others)}, which another centre runs", "standby")

    async def main() -> None:
        async with open_centre(data, database) as centre:
            centre.periods.freeze = freeze_timeout
            centre.companions.append(tell_predecessor)
            centre.address = advertised or _own_address(listener)
            for line, schedule in districts:
                await centre.serve_district(line, schedule)
            await (
                Host(centre, origin or (), settings)
                .stop_on_signals()
                .serve(listener, partial(announce, centre))
            )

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

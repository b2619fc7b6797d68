"""peregon simulate"""

import asyncio
import logging
import signal
import ssl
import time
from ipaddress import ip_address
from pathlib import Path
from typing import Annotated

from typer import BadParameter, Option, echo

from peregon.cli import options
from peregon.cli.loading import Failure, load_district
from peregon.formats.signal_table import load_tables
from peregon.graph.schedule import Schedule
from peregon.protocol.signals.codec import Codec
from peregon.simulator.link import LOOPBACK, FieldLink, LinkRefused
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway


def simulate(
    line: options.LineArgument,
    centre: Annotated[
        list[str] | None,
        Option(
            envvar="PEREGON_CENTRE",
            metavar="URL",
            help="Its address. Repeat it, or use commas, for a centre with a standby.",
        ),
    ] = None,
    token: Annotated[str, Option(envvar="PEREGON_TOKEN", help="A token with the role post.")] = "",
    no_trains: options.NoTrains = False,
    modbus_host: Annotated[
        str | None,
        Option(
            envvar="PEREGON_MODBUS_HOST",
            help="Where the line's Modbus posts listen.",
            show_default="loopback",
        ),
    ] = None,
    ca_file: Annotated[
        Path | None,
        Option(
            envvar="PEREGON_CA_FILE",
            help="The certificate of a private authority that signed the centre's.",
        ),
    ] = None,
) -> None:
    """Run the simulated field alone, in real time, against a running centre."""
    model, schedule, warnings = load_district(line)
    for warning in warnings:
        echo(warning, err=True)
    if (centre or len(model.controllers) < len(model.posts)) and not (centre and token):
        raise BadParameter("give --centre and --token, or neither if every post is a Modbus one")
    trust = _trusting(ca_file) if ca_file else None
    tables = load_tables(model).tables
    places = {
        post: place.model_copy(update={"host": modbus_host or _on_loopback(place.host)})
        for post, place in model.controllers.items()
    }
    logging.getLogger("peregon.simulator").setLevel(logging.INFO)
    railway = Railway(model, Schedule(model) if no_trains else schedule, time.time())

    async def main() -> None:
        link = FieldLink(Posts(railway), centre or (), token.strip(), time.time, trust=trust)
        async with link.serving(places, lambda post: Codec(model, tables[post])) as listening:
            for post, place in listening.items():
                echo(f"Post {post} answers Modbus TCP at {place.address}")
            await link.run()

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        asyncio.run(main())
    except* LinkRefused as refusals:
        raise Failure(str(refusals.exceptions[0])) from None
    except* KeyboardInterrupt:
        echo("The simulator has stopped.")


def _trusting(ca_file: Path) -> ssl.SSLContext:
    data = ca_file.read_bytes()
    # Windows exports DER, and its editors put a byte order mark before PEM.
    is_text = b"-----BEGIN" in data
    try:
        return ssl.create_default_context(
            cadata=data.decode("ascii", "ignore") if is_text else data or " "
        )
    except (ssl.SSLError, ValueError) as error:
        raise Failure(f"{ca_file}: there is no certificate in this file") from error


def _on_loopback(host: str) -> str:
    try:
        return host if ip_address(host).is_loopback else LOOPBACK
    except ValueError:
        return LOOPBACK

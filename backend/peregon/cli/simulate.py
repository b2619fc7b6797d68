"""peregon simulate"""

import asyncio
import logging
import signal
import time
from typing import Annotated

from typer import Option, echo

from peregon.cli import options
from peregon.cli.loading import Failure, load_district
from peregon.graph.schedule import Schedule
from peregon.simulator.link import FieldLink, LinkRefused
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway


def simulate(
    line: options.LineArgument,
    centre: Annotated[str, Option(envvar="PEREGON_CENTRE", metavar="URL", help="Its address.")],
    token: Annotated[str, Option(envvar="PEREGON_TOKEN", help="A token with the role post.")],
    no_trains: options.NoTrains = False,
) -> None:
    """Run the simulated field alone, in real time, against a running centre."""
    model, schedule, warnings = load_district(line)
    for warning in warnings:
        echo(warning, err=True)
    logging.getLogger("peregon.simulator").setLevel(logging.INFO)
    railway = Railway(model, Schedule(model) if no_trains else schedule, time.time())
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        asyncio.run(FieldLink(Posts(railway), centre, token.strip(), time.time).run())
    except* LinkRefused as refusals:
        raise Failure(str(refusals.exceptions[0])) from None
    except* KeyboardInterrupt:
        echo("The simulator has stopped.")

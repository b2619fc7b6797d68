"""Joins a centre to simulated controllers in its own process, over loopback."""

import asyncio
from collections.abc import AsyncIterator, Collection
from contextlib import asynccontextmanager

from peregon.centre.runner import DistrictRunner
from peregon.line.controllers import Controller
from peregon.simulator.link import LOOPBACK, FieldLink

_PATIENCE = 5.0  # seconds; the controllers share the centre's event loop, and its pauses


@asynccontextmanager
async def simulated_controllers(
    runner: DistrictRunner, field: FieldLink, posts: Collection[str]
) -> AsyncIterator[dict[str, Controller]]:
    """Only the layout comes from the line file. Its hosts and ports may be a real railway's."""
    here = {"host": LOOPBACK, "port": 0, "timeout": _PATIENCE}
    places = {
        post: runner.line.controllers.get(post, Controller(host=LOOPBACK)).model_copy(update=here)
        for post in posts
    }

    async def have_read(changed: Collection[str]) -> None:
        await asyncio.gather(*(runner.polled[post].catch_up() for post in changed))

    async with field.serving(places, runner.tables.codec, have_read) as listening:
        runner.poll(listening)
        yield listening

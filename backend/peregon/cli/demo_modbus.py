"""Joins a centre to simulated controllers in its own process, over loopback."""

import asyncio
from collections.abc import AsyncIterator, Collection
from contextlib import asynccontextmanager

from peregon.centre.clock import DemoClock
from peregon.centre.runner import DistrictRunner
from peregon.line.controllers import Controller
from peregon.simulator.link import LOOPBACK, FieldLink
from peregon.simulator.railway import LONGEST_STEP, Railway

_PATIENCE = 5.0  # seconds; the controllers share the centre's event loop, and its pauses
_LEAD = 2 * LONGEST_STEP


class PatientClock(DemoClock):
    """The field waits to be polled. Were the clock to run on, every train would seem to stall."""

    def __init__(self, start: float, speed: float, railway: Railway) -> None:
        super().__init__(start, speed)
        self._railway = railway

    def _read(self) -> float:
        return min(super()._read(), self._railway.now + _LEAD)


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

"""Speaks for a district to its neighbours and the overview, and hears the neighbours for it.

Everything goes through the database, so it does not matter which process has which district.
"""

import asyncio
import time
from contextlib import suppress
from typing import Any

from peregon.centre.runner import DistrictRunner
from peregon.district.glance import glance_at
from peregon.store.database import DATABASE_ERRORS
from peregon.store.notices import GLANCE, PULSE, read_notices, word_for

PERIOD = 1.0  # real seconds
PULSE_EVERY = 2.0
SILENT_AFTER = 8.0


def is_alive(pulse: float | None) -> bool:
    """A pulse from the future is none: that machine's clock would hide its silence."""
    return pulse is not None and abs(time.time() - pulse) < SILENT_AFTER


class Liaison:
    def __init__(self, runner: DistrictRunner) -> None:
        self._runner, self._borders = runner, runner.district.borders
        self._written: dict[str, Any] = {}
        self._read: dict[str, dict[str, Any]] = {}
        self._pulse_due = 0.0

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            if self._borders.neighbours:
                tasks.create_task(self._keep_listening())
            while True:
                self.speak()
                self._pass_on()  # a database that hangs is a silent neighbour too
                await asyncio.sleep(PERIOD)

    def speak(self) -> None:
        runner = self._runner
        for neighbour in self._borders.neighbours:
            self._write(word_for(neighbour), self._borders.word_for(neighbour, runner.clock()))
        if time.monotonic() >= self._pulse_due:
            self._pulse_due = time.monotonic() + PULSE_EVERY - PERIOD / 2
            self._write(GLANCE, glance_at(runner.district))
            self._write(PULSE, time.time())

    async def listen(self) -> None:
        runner, names = self._runner, (PULSE, word_for(self._runner.line.id))
        with suppress(TimeoutError, *DATABASE_ERRORS):
            async with asyncio.timeout(SILENT_AFTER):
                engine = runner.writer.engine
                self._read = await read_notices(engine, self._borders.neighbours, *names)
        self._pass_on()

    async def _keep_listening(self) -> None:
        while True:
            await self.listen()
            await asyncio.sleep(PERIOD)

    def _pass_on(self) -> None:
        runner = self._runner
        for neighbour in self._borders.neighbours:
            notices = self._read.get(neighbour, {})
            word, answering = notices.get(word_for(runner.line.id)), is_alive(notices.get(PULSE))
            runner.record(runner.district.hear(neighbour, word, answering, runner.clock()))

    def _write(self, name: str, value: Any) -> None:
        if self._written.get(name) != value:
            self._written[name] = value
            self._runner.writer.batch.remember(name, value)
            self._runner.writer.stored()


async def liaise(runner: DistrictRunner) -> None:
    await Liaison(runner).run()

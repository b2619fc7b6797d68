"""Keeps the planner in a process of its own, so that its crash or overrun delays nothing."""

import asyncio
import pickle
import sys
from asyncio.subprocess import PIPE, Process
from contextlib import suppress

from peregon.planning.planner import Question, Round
from peregon.planning.words import Failure

PATIENCE = 20.0  # real seconds, its start included


class PlannerProcess:
    def __init__(self, line_source: str) -> None:
        self._source = line_source
        self._turn = asyncio.Lock()
        self.process: Process | None = None

    async def ask(self, question: Question) -> Round | str:
        """A text says why there is no plan."""
        async with self._turn:
            try:
                async with asyncio.timeout(PATIENCE):
                    return await self._exchange(question)
            except TimeoutError:
                why = Failure(
                    f"the planner gave no answer in {PATIENCE:g} s",
                    f"планировщик не ответил за {PATIENCE:g} с",
                )
            except (OSError, EOFError):
                why = Failure(
                    "the planner's process has stopped", "процесс планировщика остановился"
                )
            except asyncio.CancelledError:
                await self.stop()  # its answer would be taken for the next question's
                raise
            await self.stop()
            return why

    async def stop(self) -> None:
        process, self.process = self.process, None
        if process:
            with suppress(ProcessLookupError):
                process.kill()
            await process.communicate()

    async def _exchange(self, question: Question) -> Round | str:
        message = pickle.dumps(question)
        if self.process is None:
            # -P keeps the folder that the centre was started in off the worker's path.
            command = sys.executable, "-P", "-m", "peregon.planning.worker"
            self.process = await asyncio.create_subprocess_exec(
                *command, stdin=PIPE, stdout=PIPE, start_new_session=True
            )
            message = pickle.dumps(self._source) + message
        writer, reader = self.process.stdin, self.process.stdout
        assert writer and reader
        if writer.is_closing():  # it died between rounds; uvloop would raise a RuntimeError
            raise BrokenPipeError
        writer.write(message)
        await writer.drain()
        size = int.from_bytes(await reader.readexactly(4))
        answer: Round | str = pickle.loads(await reader.readexactly(size))
        return answer

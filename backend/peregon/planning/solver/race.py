"""Solves a problem on several cores, by a deadline.

The workers do everything whose length depends on the problem, even reading it. This process only
keeps the best plan and the time, so no problem can make it late.
"""

import multiprocessing
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from ctypes import c_double
from dataclasses import dataclass
from math import inf
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess

from peregon.errors import Explained
from peregon.planning.solver.problem import NEVER, NoSolution, Problem, Solution, Start
from peregon.planning.solver.worker import Failure, Floor, Plan, Task, work

_MOST_WORKERS = 4
_MOST_RESTARTS = 6
_GLANCE = 0.1  # seconds between looks at whether to stop


@dataclass(frozen=True, slots=True)
class Outcome:
    solution: Solution  # the checker has passed it
    optimal: bool


class Race:
    """Start it from a process with one thread: on Linux it forks."""

    def __init__(self, load: Callable[[], Problem], deadline: float, seed: int = 0) -> None:
        """`load` must pickle, and may raise Explained. The deadline is by time.monotonic."""
        self._load, self._deadline, self._seed = load, deadline, seed * 1000
        self._context = (
            multiprocessing.get_context("fork")
            if sys.platform == "linux"
            else multiprocessing.get_context("spawn")
        )
        self._leading = self._context.RawValue(c_double, inf)
        self._workers: dict[Connection, tuple[BaseProcess, bool]] = {}
        self._best: Plan | None = None
        self._floor, self._stopped = 0, False
        self.crashes: list[str] = []

    def stop(self) -> None:
        """Ends the run with what it has. A signal handler may call this."""
        self._stopped = True

    def run(self, show: Callable[[int | None, int], None]) -> Outcome:
        """Calls `show` often, with the best cost and the lower bound. Raises NoSolution."""
        try:
            for number in range(min(max(_cores(), 2), _MOST_WORKERS)):
                self._start(exact=number == 1)
            while self._workers and not self._settled():
                if self._stopped or (left := self._deadline - time.monotonic()) <= 0:
                    break
                ready = wait(list(self._workers), min(left, _GLANCE))
                for pipe in [pipe for pipe in self._workers if pipe in ready]:
                    self._hear(pipe)
                show(self._best.cost if self._best else None, self._floor)
        finally:
            for pipe, (process, _) in self._workers.items():
                process.kill()
                pipe.close()
        if self._best is None:
            raise NoSolution(self._why_not())
        events = tuple(map(Start._make, self._best.events))
        return Outcome(Solution(self._best.cost, events), self._settled())

    def _settled(self) -> bool:
        return self._floor >= self._best.cost if self._best else self._floor == NEVER

    def _start(self, exact: bool) -> None:
        self._seed += 1
        ours, theirs = self._context.Pipe()
        task = Task(self._load, self._deadline, self._leading, self._seed, exact)
        process = self._context.Process(target=work, args=(task, theirs), daemon=True)
        process.start()
        theirs.close()
        self._workers[ours] = process, exact

    def _hear(self, pipe: Connection) -> None:
        try:
            message = pipe.recv()
        except (EOFError, OSError):
            return self._part_with(pipe)
        match message:
            case Plan(cost) if self._best is None or cost < self._best.cost:
                self._best, self._leading.value = message, cost
            case Floor(cost):
                self._floor = max(self._floor, cost)
            case Failure(text, final=True):
                raise Explained(text)
            case Failure(text):
                self._part_with(pipe, text)
            case None:
                with suppress(OSError):  # its end shows at the next reading
                    pipe.send(self._best)
        return None

    def _part_with(self, pipe: Connection, crash: str | None = None) -> None:
        process, exact = self._workers.pop(pipe)
        pipe.close()
        process.join(_GLANCE)
        if crash or process.exitcode:
            self.crashes.append(crash or f"it ended with code {process.exitcode}")
            if len(self.crashes) <= _MOST_RESTARTS:
                self._start(exact)

    def _why_not(self) -> str:
        if self._floor == NEVER:
            return "the problem is infeasible: no order of events lets every train through"
        if self._stopped:
            return "interrupted before a solution was found"
        if self.crashes and not self._workers:
            return f"the solver's processes failed: {self.crashes[-1]}"
        return "no solution was found in the time given, nor a proof that there is none"


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1

"""One of the processes of a race. It tells the parent of each better plan, once it is checked."""

import gc
import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from ctypes import c_double
from multiprocessing import parent_process
from multiprocessing.connection import Connection
from random import Random
from threading import Thread
from typing import NamedTuple

from peregon.errors import Explained
from peregon.planning.solver.checker import faults_of
from peregon.planning.solver.problem import Problem
from peregon.planning.solver.search import Search
from peregon.planning.solver.tables import Tables
from peregon.planning.solver.timing import Timed, retime
from peregon.planning.solver.window import Window

_TRIES = 20  # at a first plan, between turns of the exact model
_FIRST_HEAT, _HEATS = 0.1, (0.1, 0.3, 0.6)  # a large problem has time for the first run only
_MOVES_A_TRAIN = 50  # in one run from hot to cold
_WINDOW = 500  # events
_WINDOW_MOVES = 25
_EVEN_SHARE = 6000  # events; a plan of this length spends half of its time in windows
_PROVABLE = 1500  # pairs of operations that share a resource
_PROOF_SHARE = 0.3  # of the time left


class Plan(NamedTuple):
    cost: int
    events: list[tuple[int, int, int]]  # plain tuples pickle several times faster than Starts


class Floor(NamedTuple):
    cost: int  # no solution costs less; NEVER if there is none


class Failure(NamedTuple):
    text: str
    final: bool  # the problem is at fault, so another process would fail too


class Task(NamedTuple):
    load: Callable[[], Problem]
    deadline: float  # by time.monotonic
    leading: c_double  # in shared memory: the cost of the parent's best plan
    seed: int
    exact: bool  # this process also tries CP-SAT


def work(task: Task, parent: Connection) -> None:
    """Sends a Plan, a Floor or a Failure; or None, to which the parent answers with its Plan."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the whole group
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    Thread(target=_end_with_parent, daemon=True).start()
    gc.disable()  # the search makes millions of tuples, and no cycles
    try:
        Worker(task, parent).run()
    except Exception as error:
        final = isinstance(error, Explained)
        with suppress(OSError):
            parent.send(Failure(str(error) if final else repr(error), final))


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


class Worker:
    def __init__(self, task: Task, parent: Connection) -> None:
        self._task, self._parent, self._chance = task, parent, Random(task.seed)
        self._tables = Tables(task.load())
        self._search = Search(self._tables, task.seed)
        self._sent: Timed | None = None

    def run(self) -> None:
        self._parent.send(Floor(self._tables.floor))
        self._begin()
        if (best := self._search.best) is None or best.cost <= self._tables.floor:
            return
        self._cool(_FIRST_HEAT)
        if self._task.exact and self._tables.pairs() <= _PROVABLE:
            self._prove(_PROOF_SHARE * self._left())
        while self._left() > 0:
            self._cool(self._chance.choice(_HEATS))

    def _left(self) -> float:
        return self._task.deadline - time.monotonic()

    def _begin(self) -> None:
        tries, seconds = 0, 1.0
        while self._search.best is None and self._left() > 0:
            self._search.construct()
            self._share()
            tries += 1
            if self._task.exact and self._search.best is None and tries % _TRIES == 0:
                self._prove(seconds)
                seconds *= 3

    def _prove(self, seconds: float) -> None:
        from peregon.planning.solver.exact import solve_exactly

        best = self._search.best
        seconds = min(seconds, 0.8 * self._left())
        timed, floor = solve_exactly(self._tables, seconds, best.cost if best else None)
        gc.collect()
        if timed:
            self._search.adopt(timed)
            self._share()
        self._parent.send(Floor(floor))

    def _cool(self, heat: float) -> None:
        """One run of annealing from the best plan, hurried if time is short."""
        search, span = self._search, max(self._left(), 1e-9)
        assert search.best
        search.adopt(search.best)
        moves, length = _MOVES_A_TRAIN * len(self._tables.first), len(search.best.events)
        share = length / (length + _EVEN_SHARE) if length > 2 * _WINDOW else 0
        done, in_windows = 0, 0.0
        while (progress := max(done / moves, 1 - (left := self._left()) / span)) < 1:
            if in_windows < share * (span - left):
                self._polish()
                in_windows += left - self._left()
            else:
                search.anneal(heat, progress)
                done += 1
            self._share()

    def _polish(self) -> None:
        """Moves within a stretch of the plan, which cost the same however long the plan is."""
        search, chance = self._search, self._chance
        assert search.current
        events = search.current.events
        middle = chance.randrange(len(events))
        ranks = range(max(middle - _WINDOW // 2, 0), min(middle + _WINDOW // 2, len(events)))
        window = Window(events, ranks, self._tables)
        if not (start := retime(window.events, window.tables)) or not start.waits:
            return
        inner = Search(window.tables, chance.getrandbits(32))
        inner.adopt(start)
        for move in range(_WINDOW_MOVES):
            assert inner.best
            if (cost := inner.best.cost) <= window.tables.floor:
                break
            inner.anneal(_FIRST_HEAT, move / _WINDOW_MOVES)
            if inner.best.cost < cost:
                timed = retime(window.spliced(inner.best.events), self._tables)
                if timed and timed.cost <= search.current.cost:
                    search.adopt(timed)

    def _share(self) -> None:
        best, leading = self._search.best, self._task.leading.value
        if best and best is not self._sent and float(best.cost) < leading:
            self._send(best)
        elif leading < float(best.cost if best else "inf"):
            self._parent.send(None)
            first = self._tables.first
            order = [(at, first[train] + op) for at, train, op in self._parent.recv().events]
            if timed := retime(order, self._tables):
                self._search.adopt(timed)

    def _send(self, timed: Timed) -> None:
        solution = self._tables.solution(timed.cost, timed.events)
        if faults := faults_of(solution, self._tables.problem):
            raise AssertionError(f"the checker refused a plan: {faults[0]}")
        self._sent = timed
        self._parent.send(Plan(timed.cost, [(at, train, op) for at, train, op in solution.events]))

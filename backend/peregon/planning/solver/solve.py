"""Solves a problem in this process."""

import time
from collections.abc import Sequence

from peregon.planning.solver.problem import NoSolution, Problem, Solution, Start
from peregon.planning.solver.search import Search
from peregon.planning.solver.tables import Tables
from peregon.planning.solver.timing import retime

_TRIES, _TRIES_IF_TIME = 30, 400  # in a tight corner, one try in 30 may succeed
_HEAT = 0.3


def solve_in_rounds(
    problem: Problem, rounds: int, seconds: float, seed: int = 0, start: Solution | None = None
) -> Solution:
    """The same for the same seed, unless its seconds run out first. Raises NoSolution."""
    deadline, tables = time.monotonic() + seconds, Tables(problem)
    search = Search(tables, seed)
    if start and (timed := retime(tables.events(start), tables)):
        search.adopt(timed)
    for tried in range(1, _TRIES_IF_TIME + 1):
        is_last = tried >= _TRIES and time.monotonic() > deadline
        if search.construct() or search.best or is_last:
            break
    if search.best is None:
        raise NoSolution("no order was found in which every train gets through")
    for done in range(rounds):
        if search.best.cost <= tables.floor or time.monotonic() > deadline:
            break
        search.anneal(_HEAT, done / rounds)
    return tables.solution(search.best.cost, search.best.events)


def complete(problem: Problem, order: Sequence[Start], seed: int = 0) -> Solution | None:
    """Times a sound order of some trains' events afresh, and threads the other trains into it.

    `order` has each of its trains' whole paths. Of any other train that stands on the line, it has
    nothing. None if that cannot be done.
    """
    tables = Tables(problem)
    timed = Search(tables, seed).extend([(t, tables.first[train] + op) for t, train, op in order])
    return tables.solution(timed.cost, timed.events) if timed else None

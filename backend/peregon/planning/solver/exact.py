"""The whole problem as a CP-SAT model: slow, but it can prove that there is nothing better.

ortools takes about a second to load, so import this module only where it is needed.
"""

from collections import defaultdict
from itertools import combinations
from math import ceil
from typing import NamedTuple

from ortools.sat.python import cp_model

from peregon.planning.solver.problem import NEVER
from peregon.planning.solver.tables import Event, Tables
from peregon.planning.solver.timing import Timed, retime

_MOST_PAIRS = 300_000  # of operations that share a resource; a model takes about 3 kB for each
_MOST_COST = 1 << 52  # CP-SAT gives its bound as a float


class Verdict(NamedTuple):
    timed: Timed | None
    floor: int  # no solution costs less; NEVER if there is none at all


def solve_exactly(tables: Tables, seconds: float, below: int | None = None) -> Verdict:
    """The best solution found in that time, among those that cost less than `below`."""
    if tables.pairs() > _MOST_PAIRS:
        return Verdict(None, 0)
    model = _Model(tables)
    if model.most_cost > _MOST_COST:
        return Verdict(None, 0)
    if below is not None:
        model.cp.add(model.cost < below)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(seconds, 0.0)
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    solver.parameters.linearization_level = 0
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.max_presolve_iterations = 1
    solver.parameters.symmetry_level = 0
    status = solver.solve(model.cp)
    if status == cp_model.INFEASIBLE:
        return Verdict(None, NEVER if below is None else below)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Verdict(None, 0)
    return Verdict(retime(model.order(solver), tables), ceil(solver.best_objective_bound - 1e-6))


class _Model:
    """Events have ranks beside their times: without them, two trains could swap places."""

    def __init__(self, tables: Tables) -> None:
        self._tables, self.cp = tables, cp_model.CpModel()
        ops, new = range(tables.limbo), self.cp.new_int_var
        releases = (max((wait for _, wait in uses), default=0) for uses in tables.uses)
        self._horizon = max(tables.lb, default=0) + sum(tables.duration) + sum(releases)
        self._used = [self.cp.new_bool_var("") for _ in ops]
        self._start = [new(tables.lb[op], self._horizon, "") for op in ops]
        self._rank = [new(0, len(ops), "") for _ in ops]
        self._end: dict[int, tuple[cp_model.IntVar, cp_model.IntVar]] = {}  # a time and a rank
        self._add_paths()
        self._add_resources()
        self.most_cost = sum(cost.at(self._horizon) for cost in tables.problem.costs)
        terms = self._terms() if self.most_cost <= _MOST_COST else []
        self.cost = cp_model.LinearExpr.sum(terms)
        self.cp.minimize(self.cost)

    def order(self, solver: cp_model.CpSolver) -> list[Event]:
        used = (op for op, flag in enumerate(self._used) if solver.value(flag))
        ranked = ((solver.value(self._start[op]), solver.value(self._rank[op]), op) for op in used)
        return [(time, op) for time, _, op in sorted(ranked)]

    def _add_paths(self) -> None:
        tables, cp, start, rank = self._tables, self.cp, self._start, self._rank
        ways_in = defaultdict(list)
        for first in tables.first:
            ways_in[first].append(cp.new_constant(1))
        for op, used in enumerate(self._used):
            cp.add(sum(ways_in[op]) == used)
            if tables.ub[op] < self._horizon:
                cp.add(start[op] <= tables.ub[op]).only_enforce_if(used)
            onward = tables.successors[op]
            if len(onward) == 1:
                self._end[op] = start[onward[0]], rank[onward[0]]
                ways_in[onward[0]].append(used)
            elif onward:
                end = cp.new_int_var(0, self._horizon, ""), cp.new_int_var(0, len(rank), "")
                self._end[op], ways = end, [cp.new_bool_var("") for _ in onward]
                cp.add(sum(ways) == used)
                for following, way in zip(onward, ways, strict=True):
                    ways_in[following].append(way)
                    cp.add(start[following] == end[0]).only_enforce_if(way)
                    cp.add(rank[following] == end[1]).only_enforce_if(way)
            if onward:
                self._precede(start[op] + tables.duration[op], self._end[op][0], [used])
                if not tables.duration[op]:
                    self._precede(rank[op] + 1, self._end[op][1], [used])

    def _add_resources(self) -> None:
        tables, cp = self._tables, self.cp
        waits: dict[tuple[int, int], tuple[int, int]] = {}
        for users in tables.users():
            for (one, wait), (other, others_wait) in combinations(users, 2):
                if tables.train[one] != tables.train[other]:
                    known = waits.get((one, other), (0, 0))
                    waits[one, other] = max(known[0], wait), max(known[1], others_wait)
        for (one, other), (wait, others_wait) in waits.items():
            both, ahead = [self._used[one], self._used[other]], cp.new_bool_var("")
            self._follow(one, other, wait, [*both, ahead])
            self._follow(other, one, others_wait, [*both, ~ahead])

    def _follow(self, leader: int, op: int, wait: int, when: list[cp_model.LiteralT]) -> None:
        if leader not in self._end:  # a last operation never ends
            self.cp.add_bool_or([]).only_enforce_if(when)
            return
        time, rank = self._end[leader]
        self._precede(time + wait, self._start[op], when)
        if not wait:
            self._precede(rank + 1, self._rank[op], when)

    def _precede(
        self, early: cp_model.LinearExpr, late: cp_model.IntVar, when: list[cp_model.LiteralT]
    ) -> None:
        self.cp.add(early <= late).only_enforce_if(when)

    def _terms(self) -> list[cp_model.LinearExpr]:
        cp, terms = self.cp, []
        for op, (used, start) in enumerate(zip(self._used, self._start, strict=True)):
            for cost in self._tables.costs[op]:
                if cost.coeff:
                    delay = cp.new_int_var(0, max(self._horizon - cost.threshold, 0), "")
                    cp.add(delay >= start - cost.threshold).only_enforce_if(used)
                    terms.append(cost.coeff * delay)
                if cost.increment:
                    late = cp.new_bool_var("")
                    cp.add(start < cost.threshold).only_enforce_if([used, ~late])
                    terms.append(cost.increment * late)
        return terms

"""A problem as flat lists, indexed by one running number for all operations."""

from collections import defaultdict
from collections.abc import Iterable

from peregon.planning.solver.problem import NEVER, Cost, Problem, Solution, Start

Use = tuple[int, int]  # a resource, and its release time
Event = tuple[int, int]  # a time, and the operation that starts
# A cost that no path avoids: the least time to it, its earliest start, and the cost itself.
Prospect = tuple[int, int, int, int, int]

_AN_INCREMENTS_WORTH = 60  # seconds


class Tables:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.first: list[int] = []
        self.train: list[int] = []
        self.successors: list[tuple[int, ...]] = []
        for number, operations in enumerate(problem.trains):
            self.first.append(first := len(self.train))
            self.train += [number] * len(operations)
            self.successors += [tuple(first + s for s in op.successors) for op in operations]
        flat = [operation for operations in problem.trains for operation in operations]
        self.lb = [operation.start_lb for operation in flat]
        self.ub = [operation.start_ub for operation in flat]
        self.duration = [operation.min_duration for operation in flat]
        self.restart = [operation.restart for operation in flat]
        self.uses, self.resource_count = self._contested([op.resources.items() for op in flat])
        self.costs: list[tuple[Cost, ...]] = [()] * len(flat)
        for cost in problem.costs:
            self.costs[self.first[cost.train] + cost.operation] += (cost,)
        self.due = [
            min(
                (
                    ub,
                    *(
                        cost.threshold - bool(cost.increment)
                        for cost in costs
                        if cost.threshold or cost.coeff
                    ),
                )
            )
            for ub, costs in zip(self.ub, self.costs, strict=True)
        ]
        self.weights = [0.0] * len(problem.trains)  # what a second of each train's delay costs
        for cost in problem.costs:
            self.weights[cost.train] += (
                cost.coeff + bool(cost.threshold) * cost.increment / _AN_INCREMENTS_WORTH
            )
        # These stand on the line from the start, so no other can be planned through them.
        self.placed = {
            train
            for train, op in enumerate(self.first)
            if self.uses[op] and self.lb[op] == self.ub[op] and self.successors[op]
        }
        dawn = min((self.lb[op] for op in self.first), default=0)
        self.rooted = {op for op in self.first if self.ub[op] == dawn}  # nothing comes before them
        self._look_ahead()
        self.floor = sum(  # no solution costs less
            Cost(0, 0, *terms).at(earliest)
            for op in self.first
            for _, earliest, *terms in self.prospects[op]
        )
        # One more for each train: a train that is being planned afresh vanishes into it.
        self.limbo = len(flat)
        for number, first in enumerate(self.first):
            self.train.append(number)
            self.lb.append(min((self.lb[op] for op in self.successors[first]), default=0))
            self.ub.append(NEVER)
            self.due.append(NEVER)
            self.duration.append(0)
            self.restart.append(0)
            self.uses.append(())
            self.costs.append(())

    def solution(self, cost: int, events: Iterable[Event]) -> Solution:
        train, first = self.train, self.first
        return Solution(cost, tuple(Start(t, train[op], op - first[train[op]]) for t, op in events))

    def events(self, solution: Solution) -> list[Event]:
        return [(time, self.first[train] + op) for time, train, op in solution.events]

    def users(self) -> list[list[tuple[int, int]]]:
        """For each resource, its operations with their release times."""
        users: list[list[tuple[int, int]]] = [[] for _ in range(self.resource_count)]
        for op, uses in enumerate(self.uses):
            for resource, release in uses:
                users[resource].append((op, release))
        return users

    def pairs(self) -> int:
        """About how many pairs of operations share a resource: the size of an exact model."""
        return sum(len(users) ** 2 // 2 for users in self.users())

    def _contested(
        self, held: list[Iterable[tuple[str, int]]]
    ) -> tuple[list[tuple[Use, ...]], int]:
        """Leaves out a resource that one train alone uses, or that another always covers."""
        users: dict[str, dict[int, int]] = defaultdict(dict)
        for op, resources in enumerate(held):
            for name, release in resources:
                users[name][op] = release
        kept: dict[str, int] = {}
        for name, ops in sorted(users.items(), key=lambda item: -len(item[1])):
            beside = (users[other] for other, _ in held[next(iter(ops))] if other in kept)
            covered = any(all(o.get(op, -1) >= wait for op, wait in ops.items()) for o in beside)
            if not covered and len({self.train[op] for op in ops}) > 1:
                kept[name] = len(kept)
        uses = [tuple((kept[name], wait) for name, wait in row if name in kept) for row in held]
        return uses, len(kept)

    def _look_ahead(self) -> None:
        count = len(self.train)
        self.prospects: list[tuple[Prospect, ...]] = [()] * count
        self.to_end, self.earliest_end, self.depth = [0] * count, [0] * count, [0] * count
        ahead: list[dict[int, tuple[int, int]]] = [{} for _ in range(count)]
        for op in reversed(range(count)):
            successors, duration = self.successors[op], self.duration[op]
            if successors:
                for goal in set(ahead[successors[0]]).intersection(*(ahead[s] for s in successors)):
                    distance = duration + min(ahead[s][goal][0] for s in successors)
                    floor = min(ahead[s][goal][1] for s in successors)
                    ahead[op][goal] = distance, max(floor, self.lb[op] + distance)
                self.depth[op] = 1 + max(self.depth[s] for s in successors)
            if self.costs[op] or not successors:
                ahead[op][op] = 0, self.lb[op]
            self.prospects[op] = tuple(
                (*way, cost.threshold, cost.coeff, cost.increment)
                for goal, way in ahead[op].items()
                for cost in self.costs[goal]
            )
            self.to_end[op], self.earliest_end[op] = ahead[op][max(ahead[op])]

"""A stretch of a plan as a small problem of its own.

Each train begins where the stretch finds it and ends where the stretch leaves it. So any solution
of the small problem fits between the rest of the plan, without a deadlock.
"""

from collections.abc import Sequence

from peregon.planning.solver.problem import Cost, Operation, Problem
from peregon.planning.solver.tables import Event, Tables, Use


class Window:
    def __init__(self, events: Sequence[Event], ranks: range, whole: Tables) -> None:
        """A train's cost is what it will come to if nothing hinders it afterwards."""
        start = ranks.start
        for rank in ranks:
            if events[rank][1] in whole.rooted:
                start = rank + 1
        self._whole, self._before, self._after = whole, events[:start], events[ranks.stop :]
        inside = events[start : ranks.stop]
        self._ends = {whole.train[op]: op for _, op in inside}
        self._look_back()
        self._origin: list[int] = []  # the whole problem's operation, or -1 for a train's standing
        self._costs: list[Cost] = []
        trains = tuple(self._cut(number, train) for number, train in enumerate(self._ends))
        self.tables = Tables(Problem(trains, tuple(self._costs)))
        own = {op: index for index, op in enumerate(self._origin)}
        self.events = [(0, op) for op in self.tables.first] + [(t, own[op]) for t, op in inside]

    def spliced(self, events: Sequence[Event]) -> list[Event]:
        """The whole plan's order, with these events of the small problem in it."""
        inside = [(time, self._origin[op]) for time, op in events if self._origin[op] >= 0]
        return [*self._before, *inside, *self._after]

    def _look_back(self) -> None:
        """Where each train stands, and when each resource that was left may be had."""
        whole = self._whole
        self._standing: dict[int, Event] = {}
        self._free: dict[int, tuple[int, int]] = {}  # with the train that left it
        for event in self._before:
            time, train = event[0], whole.train[event[1]]
            if last := self._standing.get(train):
                for resource, release in whole.uses[last[1]]:
                    known = self._free.get(resource, (0, train))[0]
                    self._free[resource] = max(known, time + release), train
            self._standing[train] = event
        still = (op for train, (_, op) in self._standing.items() if train not in self._ends)
        self._barred = {resource for op in still for resource, _ in whole.uses[op]}

    def _cut(self, number: int, train: int) -> tuple[Operation, ...]:
        whole, end = self._whole, self._ends[train]
        entries: Sequence[int] = (whole.first[train],)
        held: Sequence[Use] = ()
        ready = 0
        if train in self._standing:
            since, op = self._standing[train]
            entries, ready, held = whole.successors[op], since + whole.duration[op], whole.uses[op]
        index = {op: at for at, op in enumerate(self._between(entries, end), 1)}
        onward = tuple(index[op] for op in entries if op in index)
        operations = [Operation(ready, onward, 0, 0, {str(r): wait for r, wait in held})]
        for op, at in index.items():
            lb = max(whole.lb[op], ready)
            for resource, _ in whole.uses[op]:
                free, owner = self._free.get(resource, (0, train))
                if free > lb and owner != train:
                    lb = free
            onward = tuple(index[s] for s in whole.successors[op] if s in index)
            uses = {str(resource): wait for resource, wait in whole.uses[op]}
            operations.append(
                Operation(whole.duration[op], onward, lb, whole.ub[op], uses, whole.restart[op])
            )
            if op != end:
                terms = whole.costs[op]
                self._costs += [Cost(number, at, c.threshold, c.coeff, c.increment) for c in terms]
        for distance, floor, threshold, coeff, increment in whole.prospects[end]:
            certain = floor >= threshold
            due = max(floor, threshold) - distance
            self._costs.append(Cost(number, index[end], due, coeff, 0 if certain else increment))
        self._origin += [-1, *index]
        return tuple(operations)

    def _between(self, entries: Sequence[int], end: int) -> list[int]:
        """The operations on the open ways from one of the entries to the end."""
        whole, reached, useful = self._whole, set(entries), {end}
        for op in range(min(entries), end):
            if op in reached:
                if any(resource in self._barred for resource, _ in whole.uses[op]):
                    reached.remove(op)
                else:
                    reached.update(whole.successors[op])
        for op in sorted(reached, reverse=True):
            if op < end and not useful.isdisjoint(whole.successors[op]):
                useful.add(op)
        return sorted(useful)

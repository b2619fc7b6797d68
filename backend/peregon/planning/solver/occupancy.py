"""Who has each resource in a given order of events, and how long each event could wait.

An event's *rank* is its place in that order.
"""

from bisect import bisect_right
from collections.abc import Sequence

from peregon.planning.solver.problem import NEVER, RESTART_RATE
from peregon.planning.solver.tables import Event, Tables, Use

# After which rank and from what time an operation fits; before which rank it must end; and the
# time from which its end would delay the next train at a cost, with that train.
Gap = tuple[int, int, int, int, int]


class Occupancy:
    def __init__(self, order: Sequence[Event], tables: Tables) -> None:
        """The times in `order` are not looked at."""
        self._tables, self._order = tables, order
        count = tables.resource_count
        self._taken: list[list[int]] = [[] for _ in range(count)]  # ranks
        self._freed: list[list[int]] = [[] for _ in range(count)]
        self._free_at: list[list[int]] = [[] for _ in range(count)]
        self._latest = self._backwards(*self._forwards())

    def _forwards(self) -> tuple[list[int], list[tuple[Use, ...]]]:
        """Each event's earliest time, and what it frees."""
        tables, taken, freed, free_at = self._tables, self._taken, self._freed, self._free_at
        train_of, lb, duration, uses_of = tables.train, tables.lb, tables.duration, tables.uses
        ready = [0] * len(tables.first)
        holding: list[tuple[Use, ...]] = [()] * len(tables.first)
        free, owner = [0] * tables.resource_count, [-1] * tables.resource_count
        times, releases, restart = [], [], tables.restart
        for rank, (_, op) in enumerate(self._order):
            train, uses = train_of[op], uses_of[op]
            time, held = ready[train], holding[train]
            if lb[op] > time:
                time = lb[op]
            for resource, _ in uses:
                if free[resource] > time and owner[resource] != train:
                    time = free[resource]
            for resource, release in held:
                if time + release > free[resource]:
                    free[resource] = time + release
                freed[resource][-1], free_at[resource][-1] = rank, free[resource]
            for resource, _ in uses:
                if owner[resource] == train and freed[resource][-1] == rank:
                    freed[resource][-1] = NEVER
                else:
                    owner[resource] = train
                    taken[resource].append(rank)
                    freed[resource].append(NEVER)
                    free_at[resource].append(NEVER)
            lost = restart[op] and min(restart[op], RESTART_RATE * (time - ready[train]))
            holding[train], ready[train] = uses, time + duration[op] + lost
            times.append(time)
            releases.append(held)
        return times, releases

    def _backwards(self, times: list[int], releases: list[tuple[Use, ...]]) -> list[int]:
        """The latest time of each event that adds to no cost."""
        tables, order = self._tables, self._order
        train_of, duration, uses_of, due = tables.train, tables.duration, tables.uses, tables.due
        onward = [NEVER] * len(tables.first)
        wanted, wanted_by = [NEVER] * tables.resource_count, [-1] * tables.resource_count
        for rank in range(len(order) - 1, -1, -1):
            op = order[rank][1]
            train = train_of[op]
            latest = onward[train] - duration[op]
            if due[op] < latest:
                latest = due[op]
            for resource, release in releases[rank]:
                if wanted[resource] - release < latest and wanted_by[resource] != train:
                    latest = wanted[resource] - release
            if latest < times[rank]:
                latest = times[rank]
            onward[train] = times[rank] = latest
            for resource, _ in uses_of[op]:
                wanted[resource], wanted_by[resource] = latest, train
        return times

    def gap(self, op: int, rank: int, train: int) -> Gap:
        """The first gap for an operation that starts after the event of that rank."""
        uses, train_of, order = self._tables.uses[op], self._tables.train, self._order
        while True:
            since, before, latest, next_train = 0, NEVER, NEVER, -1
            for resource, release in uses:
                freed = self._freed[resource]
                at = bisect_right(freed, rank)
                if at:
                    own = train_of[order[freed[at - 1]][1]] == train
                    if not own and self._free_at[resource][at - 1] > since:
                        since = self._free_at[resource][at - 1]
                for at in range(at, len(freed)):  # noqa: B020
                    taken = self._taken[resource][at]
                    other = train_of[order[taken][1]]
                    if other != train:
                        break
                else:
                    continue
                if taken <= rank or order[taken][1] in self._tables.rooted:
                    rank = freed[at]
                    if rank == NEVER:
                        return NEVER, NEVER, NEVER, NEVER, -1
                    break
                if taken < before:
                    before = taken
                if self._latest[taken] - release < latest:
                    latest, next_train = self._latest[taken] - release, other
            else:
                return rank, since, before, latest, next_train

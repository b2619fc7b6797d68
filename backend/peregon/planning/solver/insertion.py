"""Threads one train among the others, by a best-first search over its ways and their gaps.

It may go in front of a train and so delay it. Its events take ranks that only rise, so the order
that results is free of deadlock whatever the times come to be.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from random import Random
from typing import Any

from peregon.planning.solver.occupancy import Occupancy
from peregon.planning.solver.problem import NEVER, RESTART_RATE
from peregon.planning.solver.tables import Event, Tables


def insert(
    train: int,
    order: list[Event],
    tables: Tables,
    chance: Random,
    weights: Sequence[float],
    whim: float,
) -> list[Event] | None:
    """The order with the train in it. Of the train, `order` has nothing, or its first event.

    A second of another train's delay is reckoned at its weight. `whim` is the most, in cost, by
    which a choice of way may be misjudged.
    """
    successors, lb, ub, duration = tables.successors, tables.lb, tables.ub, tables.duration
    costs, prospects, depth = tables.costs, tables.prospects, tables.depth
    to_end, earliest_end, restart = tables.to_end, tables.earliest_end, tables.restart
    gap, random, first = Occupancy(order, tables).gap, chance.random, tables.first[train]
    placed = train in tables.placed
    rank = order.index((lb[first], first)) if placed else -1
    # A label is an operation that has begun: its rank, the operation, the label before, and then
    # the rest of its gap, what has been reckoned for delaying each train, and its earliest end.
    root: Any = (rank, None, None, rank + 1 if placed else NEVER, NEVER, -1, {}, 0)
    queue: list[Any] = [(0, 0, 0, 0.0, lb[first], rank, first, 0, root, None)]
    best: dict[tuple[int, int], tuple[int, int]] = {}
    whims: dict[int, float] = {}
    while queue:
        _, _, _, _, time, rank, op, spent, parent, found = heappop(queue)
        offers: list[tuple[int, int, int, float, Any, Any]] = []
        if found is None:
            rank, since, before, latest, next_train = gap(op, rank, train)
            if rank >= parent[3]:
                continue
            if before < parent[3]:
                offers.append((time, before, op, spent, parent, None))
            if since > time:
                time = since
            if time <= ub[op]:
                paid = parent[6]
                for delay, other in (
                    (time - parent[4], parent[5]),
                    (time + duration[op] - latest, next_train),
                ):
                    if delay > 0 and delay > paid.get(other, 0):
                        spent += weights[other] * (delay - paid.get(other, 0))
                        paid = {**paid, other: delay}
                offers.append((time, rank, op, spent, parent, (before, latest, next_train, paid)))
        else:
            known = best.get((op, found[0]))
            if known and known[0] <= time and known[1] <= rank:
                continue
            best[op, found[0]] = time, rank
            onward = successors[op]
            if not onward and found[0] == NEVER:
                return _merged(order, (rank, op, parent), tables.limbo + train if placed else None)
            for cost in costs[op]:
                spent += cost.at(time)
            if restart[op]:
                time += min(restart[op], RESTART_RATE * (time - parent[7]))
            time += duration[op]
            label = (rank, op, parent, *found, time)
            for following in onward:
                toll = spent
                if whim and len(onward) > 1:
                    toll += whims.setdefault(following, whim * random())
                when = lb[following] if lb[following] > time else time
                offers.append((when, rank, following, toll, label, None))
        for time, rank, op, spent, parent, found in offers:
            bound = spent
            for distance, floor, threshold, coeff, increment in prospects[op]:
                late = (floor if floor > time + distance else time + distance) - threshold
                if late >= 0:
                    bound += coeff * late + increment
            end = time + to_end[op]
            if earliest_end[op] > end:
                end = earliest_end[op]
            heappush(queue, (bound, end, depth[op], random(), time, rank, op, spent, parent, found))
    return None


def _merged(order: list[Event], label: Any, limbo: int | None) -> list[Event]:
    merged = list(order)
    while label[2] and (limbo is None or label[2][2]):  # a placed train has its first event
        merged.insert(label[0] + 1, (0, label[1]))
        label = label[2]
    return merged if limbo is None else [event for event in merged if event[1] != limbo]

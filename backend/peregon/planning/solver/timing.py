"""Times a given order of events: each as early as its train and its resources allow."""

from collections.abc import Iterable
from operator import itemgetter
from typing import NamedTuple

from peregon.planning.solver.problem import RESTART_RATE
from peregon.planning.solver.tables import Event, Tables, Use

BY_TIME = itemgetter(0)  # the sort is stable, and so keeps the order within an instant
Wait = tuple[int, int, int, int]  # seconds, when it began, the train, and the train in its way


class Timed(NamedTuple):
    cost: int
    events: list[Event]
    waits: list[Wait]


def retime(order: Iterable[Event], tables: Tables) -> Timed | None:
    """None if an operation then starts too late. The times in `order` are not looked at."""
    train_of, lb, ub, duration = tables.train, tables.lb, tables.ub, tables.duration
    uses_of, costs, restart = tables.uses, tables.costs, tables.restart
    ready = [0] * len(tables.first)
    holding: list[tuple[Use, ...]] = [()] * len(tables.first)
    free, owner = [0] * tables.resource_count, [-1] * tables.resource_count
    events, waits, cost = [], [], 0
    for _, op in order:
        train, uses = train_of[op], uses_of[op]
        time = ready[train]
        if lb[op] > time:
            time = lb[op]
        for resource, _ in uses:
            if free[resource] > time and owner[resource] != train:
                waits.append((free[resource] - time, time, train, owner[resource]))
                time = free[resource]
        if time > ub[op]:
            return None
        for resource, release in holding[train]:
            owner[resource] = train
            if time + release > free[resource]:
                free[resource] = time + release
        lost = restart[op] and min(restart[op], RESTART_RATE * (time - ready[train]))
        holding[train], ready[train] = uses, time + duration[op] + lost
        events.append((time, op))
        for term in costs[op]:
            cost += term.at(time)
    events.sort(key=BY_TIME)
    return Timed(cost, events, waits)

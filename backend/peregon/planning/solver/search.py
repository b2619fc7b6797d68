"""Builds a first plan train by train, then keeps taking a few trains out and threading them anew."""

import os
from bisect import bisect_left
from collections.abc import Sequence
from math import log
from random import Random

from peregon.planning.solver.insertion import insert
from peregon.planning.solver.tables import Event, Tables
from peregon.planning.solver.timing import BY_TIME, Timed, retime

P = eval(os.environ.get("P", "{}"))


class Search:
    def __init__(self, tables: Tables, seed: int) -> None:
        self._tables, self._chance = tables, Random(seed)
        trains = range(len(tables.first))
        self._order = sorted(trains, key=self._entry)
        self.current: Timed | None = None
        self.best: Timed | None = None

    def adopt(self, timed: Timed) -> None:
        self.current = timed
        if self.best is None or timed.cost < self.best.cost:
            self.best = timed

    def construct(self) -> Timed | None:
        """One try. A train that finds no way comes earlier in the next."""
        tables, order = self._tables, self._order
        events = sorted((tables.lb[tables.first[t]], tables.first[t]) for t in tables.placed)
        vanishing = [
            (time + tables.duration[op], tables.limbo + tables.train[op]) for time, op in events
        ]
        events += sorted((max(time, tables.lb[op]), op) for time, op in vanishing)
        timed, stuck = self._put_back(events, order)
        if stuck is not None:
            place = order.index(stuck)
            order.insert(self._chance.randint(0, max(place - 1, 0)), order.pop(place))
            if place == 0 or self._chance.random() < 0.1:
                self._chance.shuffle(order)
        if timed:
            self.adopt(timed)
        return timed

    def extend(self, events: list[Event]) -> Timed | None:
        """With the trains that these events leave out threaded in."""
        tables = self._tables
        present = {tables.train[op] for _, op in events}
        absent = [train for train in self._order if train not in present]
        standing = [(0, tables.first[train]) for train in absent if train in tables.placed]
        vanishing = [(0, tables.limbo + tables.train[op]) for _, op in standing]
        timed = retime(standing + vanishing + events, tables)
        return self._put_back(timed.events, absent)[0] if timed and absent else timed

    def step(self, temperature: float) -> None:
        """One move of simulated annealing."""
        assert self.current
        chance, current = self._chance, self.current
        trains = self._entangled(current)
        if chance.random() < P.get("shuffle", 0.5):
            chance.shuffle(trains)
        limit = current.cost - temperature * log(1 - chance.random())
        timed, _ = self._put_back(self._take_out(current.events, set(trains)), trains, limit)
        if timed:
            self.adopt(timed)

    def _entangled(self, timed: Timed) -> list[int]:
        """A train that waits, the one that it waits for, and some that those two meet."""
        chance, waits, train_of = self._chance, timed.waits, self._tables.train
        if not waits or chance.random() < P.get("any", 0.1):
            moment, op = chance.choice(timed.events)
            trains = [train_of[op]]
        else:
            weights = [wait[0] ** P.get("pw", 0.5) for wait in waits]
            _, moment, *trains = chance.choices(waits, weights)[0]
            chance.shuffle(trains)
        size = chance.choice(P.get("sizes", (1, 2, 2, 3, 3, 4)))
        for _ in range(size - len(trains)):
            near = [w for w in waits if (w[2] in trains) != (w[3] in trains)]
            if near and chance.random() < P.get("near", 0.7):
                wait = chance.choice(near)
                trains.append(wait[3] if wait[2] in trains else wait[2])
            else:
                at = bisect_left(timed.events, moment, key=BY_TIME) + int(chance.gauss(0, 30))
                other = train_of[timed.events[min(max(at, 0), len(timed.events) - 1)][1]]
                trains += [other] if other not in trains else []
        return trains[:size]

    def _take_out(self, events: list[Event], trains: set[int]) -> list[Event]:
        """A placed train keeps its first event, and vanishes where it would have moved on."""
        tables, train_of = self._tables, self._tables.train
        if trains.isdisjoint(tables.placed):
            return [event for event in events if train_of[event[1]] not in trains]
        rest, standing = [], trains & tables.placed
        for event in events:
            train = train_of[event[1]]
            if train not in trains or (train in standing and event[1] == tables.first[train]):
                rest.append(event)
            elif train in standing:
                rest.append((event[0], tables.limbo + train))
                standing.remove(train)
        return rest

    def _put_back(
        self, events: list[Event], trains: Sequence[int], limit: float = float("inf")
    ) -> tuple[Timed | None, int | None]:
        """The plan if it costs no more than `limit`, or else the train that found no way."""
        tables, chance, timed = self._tables, self._chance, None
        spread = chance.choice(P.get("spread", (0, 0.5, 1)))
        care = chance.choice(P.get("care", (0, 0.7, 1.4)))  # a delay may spread to further trains
        whim = max(tables.weights) * chance.choice(P.get("whims", (0, 0, 10, 100)))
        for train in trains:
            weights = [weight * chance.lognormvariate(care, spread) for weight in tables.weights]
            order = insert(train, events, tables, chance, weights, whim)
            if order is None or (timed := retime(order, tables)) is None:
                return None, train
            if timed.cost > limit:
                return None, None
            events = timed.events
        return timed, None

    def _entry(self, train: int) -> int:
        tables, op = self._tables, self._tables.first[train]
        return min((tables.lb[following] for following in tables.successors[op]), default=0)

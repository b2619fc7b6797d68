"""Builds a first plan train by train, then keeps taking a few out and threading them anew."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from math import inf, log
from random import Random

from peregon.planning.solver.insertion import insert
from peregon.planning.solver.tables import Event, Tables
from peregon.planning.solver.timing import BY_TIME, Timed, retime

# A move draws one of each at random.
_SIZES = (1, 1, 1, 2, 2, 2, 3, 3, 4)  # trains taken out
_CARES = (0, 0.7, 1.4)  # logarithm of how much dearer another's delay is reckoned, as it spreads
_SPREADS = (0, 0.5, 0.5, 1)  # of that logarithm between trains
_WHIMS = (0, 0, 10, 100)  # seconds by which a choice of way may be misjudged
_MENDS = (0, 3, 3)  # trains that may be threaded anew to save a move that came out too dear

_STEADY = 0.9, 0, 0  # the care, spread and whim of mending
_MENDABLE = 4  # a move may be too dear by this many trains' mean cost, and still be mended
_SHUFFLED = 0.6  # the share of moves that put their trains back in any order
_ANY_TRAIN = 0.1  # the share that begin with any train, and not with one that waits
_BY_WAITS = 0.7  # the share of further trains that are chosen by a wait, and not by the hour
_NEARBY = 30  # events
_COOLING = 0.05  # the last temperature, as a share of the first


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
        timed, stuck = self._put_back(events, order) if order else (retime((), tables), None)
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
        if chance.random() < _SHUFFLED:
            chance.shuffle(trains)
        limit = current.cost - temperature * log(1 - chance.random())
        mends = chance.choice(_MENDS)
        room = _MENDABLE * current.cost / len(self._order) if mends else 0
        timed = self._rethread(current, trains, limit + room)
        settled = {trains[-1]}
        for _ in range(mends):
            if not timed or timed.cost <= limit:
                break
            if (train := _worst_hit(current, timed, settled)) is None:
                break
            settled.add(train)
            timed = self._rethread(timed, [train], timed.cost, steady=True) or timed
        if timed and timed.cost <= limit:
            self.adopt(timed)

    def anneal(self, heat: float, progress: float) -> None:
        """One move, from `heat` times a train's mean cost, cooling as `progress` nears 1."""
        assert self.best
        self.step(heat * self.best.cost / len(self._order) * _COOLING**progress)

    def _rethread(
        self, timed: Timed, trains: Sequence[int], limit: float, steady: bool = False
    ) -> Timed | None:
        return self._put_back(self._take_out(timed.events, set(trains)), trains, limit, steady)[0]

    def _entangled(self, timed: Timed) -> list[int]:
        """A train that waits, the one that it waits for, and some that those two meet."""
        chance, waits, train_of = self._chance, timed.waits, self._tables.train
        if not waits or chance.random() < _ANY_TRAIN:
            moment, op = chance.choice(timed.events)
            trains = [train_of[op]]
        else:
            weights = [wait[0] ** 0.5 for wait in waits]
            _, moment, *trains = chance.choices(waits, weights)[0]
            chance.shuffle(trains)
        size = chance.choice(_SIZES)
        for _ in range(size - len(trains)):
            near = [w for w in waits if (w[2] in trains) != (w[3] in trains)]
            if near and chance.random() < _BY_WAITS:
                wait = chance.choice(near)
                trains.append(wait[3] if wait[2] in trains else wait[2])
            else:
                at = bisect_left(timed.events, moment, key=BY_TIME) + int(chance.gauss(0, _NEARBY))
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
        self, events: list[Event], trains: Sequence[int], limit: float = inf, steady: bool = False
    ) -> tuple[Timed | None, int | None]:
        """The plan if it costs no more than `limit`, or else the train that found no way."""
        tables, chance, timed = self._tables, self._chance, None
        care, spread, whim = _STEADY if steady else map(chance.choice, (_CARES, _SPREADS, _WHIMS))
        whim *= max(tables.weights, default=0)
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


def _worst_hit(before: Timed, after: Timed, settled: set[int]) -> int | None:
    """The train whose waiting, and keeping others waiting, has grown the most."""
    growth: dict[int, float] = defaultdict(float)
    for sign, timed in ((-1, before), (1, after)):
        for seconds, _, train, in_the_way in timed.waits:
            growth[train] += sign * seconds
            growth[in_the_way] += sign * seconds / 2
    hit = (train for train, seconds in growth.items() if seconds > 0 and train not in settled)
    return max(hit, key=growth.__getitem__, default=None)

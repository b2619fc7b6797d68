"""Finds the order of strands from top to bottom that crosses fewest tracks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from random import Random

CROSSING = 100.0
_KINK = 60.0  # both slanted legs of a slip or a crossing on one side of its level way
_SHORTENED = 25.0
_SPAN = 1.5  # keeps joined strands together
_SHAKES = 20
_SHORT = 8
_WORK = 3_000_000  # bounds the search by terms summed, so that its result never depends on a clock


@dataclass
class Stacking:
    count: int
    # two strands joined by a slant, and a bit for each strand that is in the way there
    slants: list[tuple[int, int, int]] = field(default_factory=list)
    # the middle strand should lie between the other two
    betweens: list[tuple[int, int, int]] = field(default_factory=list)
    # the upper strand, the lower, and the cost of having them the other way
    wishes: list[tuple[int, int, float]] = field(default_factory=list)
    # like `slants`, with a bit for each dead end that would have to stop short of the slant
    blocked: list[tuple[int, int, int]] = field(default_factory=list)
    _work: int = 0

    def best_order(self) -> list[int]:
        order: list[int] = []
        for strand in self._outwards():
            places = range(len(order), -1, -1)
            order = min(([*order[:at], strand, *order[at:]] for at in places), key=self._cost)
        self._work = 0
        best = self._improved(order)
        # Some crossings go only when several strands move at once, so shake the order and retry.
        dice = Random(0)
        for _ in range(_SHAKES):
            if self._work > _WORK or self.count < 3:
                break
            order = list(best)
            for _ in range(3):
                order.insert(dice.randrange(self.count), order.pop(dice.randrange(self.count)))
            best = min(best, self._improved(order), key=self._cost)
        return best

    def faults(self, order: Sequence[int]) -> float:
        """The cost of its crossings, kinks and unmet wishes."""
        spans = sum(abs(order.index(a) - order.index(b)) for a, b, _ in self.slants)
        return self._cost(order) - _SPAN * spans

    def crossed(self, order: Sequence[int]) -> set[int]:
        found: set[int] = set()
        for a, b, in_the_way in self.slants:
            i, j = sorted((order.index(a), order.index(b)))
            found.update(strand for strand in order[i:j] if in_the_way >> strand & 1)
        return found

    def _improved(self, order: list[int]) -> list[int]:
        cost, improved = self._cost(order), True
        while improved:
            improved = False
            for first, last in self._ranges_to_try(order):
                if self._work > _WORK:
                    return order
                for other in _rearranged(order, first, last):
                    if (other_cost := self._cost(other)) < cost - 1e-9:
                        order, cost, improved = other, other_cost, True
        return order

    def _ranges_to_try(self, order: list[int]) -> Iterator[tuple[int, int]]:
        """Short ranges, and long ones only from a strand that takes part in a crossing."""
        troubled = set()
        for a, b, in_the_way in self.slants:
            i, j = sorted((order.index(a), order.index(b)))
            if crossed := [at for at in range(i, j) if in_the_way >> order[at] & 1]:
                troubled |= {i, j, *crossed}
        for first, last in combinations(range(self.count), 2):
            if last - first < _SHORT or first in troubled or last in troubled:
                yield first, last

    def _outwards(self) -> list[int]:
        """Each strand after those that hold it in place, from the busiest one."""
        near: list[list[int]] = [[] for _ in range(self.count)]
        for a, b, _ in self.slants:
            near[a].append(b)
            near[b].append(a)
        held = dict.fromkeys(range(self.count), 0)
        found = []
        while held:
            strand = max(held, key=lambda strand: (held[strand], len(near[strand])))
            del held[strand]
            found.append(strand)
            for other in near[strand]:
                if other in held:
                    held[other] += 1
        return found

    def _cost(self, order: Sequence[int]) -> float:
        """Strands that are not in the order yet cost nothing."""
        self._work += len(order) + len(self.slants) + len(self.blocked) + len(self.wishes)
        place = [-1] * self.count
        above = [0]
        for index, strand in enumerate(order):
            place[strand] = index
            above.append(above[-1] | 1 << strand)
        cost = 0.0
        for a, b, in_the_way in self.slants:
            i, j = place[a], place[b]
            if i >= 0 and j >= 0:
                crossed = ((above[i] ^ above[j]) & in_the_way).bit_count()
                cost += CROSSING * crossed + _SPAN * abs(i - j)
        for a, b, dead_ends in self.blocked:
            i, j = place[a], place[b]
            if i >= 0 and j >= 0:
                cost += _SHORTENED * ((above[i] ^ above[j]) & dead_ends).bit_count()
        for a, middle, b in self.betweens:
            i, m, j = place[a], place[middle], place[b]
            if min(i, m, j) >= 0 and (i < m) == (j < m):
                cost += _KINK
        return cost + sum(price for a, b, price in self.wishes if place[a] > place[b] >= 0)


def _rearranged(order: list[int], first: int, last: int) -> Iterator[list[int]]:
    head, part, tail = order[:first], order[first : last + 1], order[last + 1 :]
    yield head + part[::-1] + tail
    if len(part) > 2:
        yield head + part[1:] + part[:1] + tail
        yield head + part[-1:] + part[:-1] + tail

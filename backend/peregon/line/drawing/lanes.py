"""Gives every strand its lane, once the risers have a rough order from left to right."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

from peregon.line.drawing.skeleton import Vertex
from peregon.line.drawing.slants import Frame
from peregon.line.drawing.spacing import Gap, space
from peregon.line.drawing.stacking import Stacking
from peregon.line.drawing.wishes import Wish


class Lanes:
    """With `yielding`, a dead end moves back in `rank` rather than be crossed."""

    def __init__(
        self, frame: Frame, rank: dict[Vertex, float], wishes: list[Wish], yielding: bool
    ) -> None:
        self._frame, self._rank = frame, rank
        strand, whole = frame.strand, self._spans(rank)
        firm = whole | self._spans(v for v in rank if not v.is_dead_end) if yielding else whole
        stacking = Stacking(len(whole), wishes=wishes)
        for a, b in frame.slants:
            others = ~(1 << strand[a] | 1 << strand[b])
            fixed, any_part = (_passing(spans, rank[a]) & others for spans in (firm, whole))
            stacking.slants.append((strand[a], strand[b], fixed))
            if any_part != fixed:
                stacking.blocked.append((strand[a], strand[b], any_part ^ fixed))
        onward = dict(frame.slants)
        for a, middle in frame.slants:
            if middle in onward:
                stacking.betweens.append((strand[a], strand[middle], strand[onward[middle]]))
        self._order = stacking.best_order()
        self.faults = stacking.faults(self._order)
        self.crossed = stacking.crossed(self._order)
        if yielding:
            self._stop_short()

    def assign(self) -> None:
        strand, spans = self._frame.strand, self._spans(self._rank)
        joined = [{strand[a], strand[b]} for a, b in self._frame.slants]
        gaps = [
            Gap(upper, lower, 1, joined.count({upper, lower}))
            for upper, lower in combinations(self._order, 2)
            if spans[upper][0] <= spans[lower][1] and spans[lower][0] <= spans[upper][1]
        ]
        lanes = space(len(self._order), gaps)
        for vertex, number in strand.items():
            vertex.lane = round(lanes[number])

    def _spans(self, vertices: Iterable[Vertex]) -> dict[int, tuple[float, float]]:
        ranks = defaultdict(list)
        for vertex in vertices:
            ranks[self._frame.strand[vertex]].append(self._rank[vertex])
        return {number: (min(along), max(along)) for number, along in ranks.items()}

    def _stop_short(self) -> None:
        level = {v: self._order.index(number) for v, number in self._frame.strand.items()}
        rank = self._rank
        for end, root, outwards in self._frame.dead_ends():
            for a, b in self._frame.slants:
                across = (level[a] - level[end]) * (level[b] - level[end]) < 0
                if across and (rank[a] - rank[root]) * (rank[a] - rank[end]) < 0:
                    rank[end] = rank[a] - outwards / 4


def _passing(spans: dict[int, tuple[float, float]], rank: float) -> int:
    """A bit for each strand that is there."""
    return sum(1 << number for number, (first, last) in spans.items() if first <= rank <= last)

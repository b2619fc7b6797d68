"""Places things along one axis: no two closer than they may be, and none needlessly far."""

from collections.abc import Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

_PASSES = 12
_TIGHT = 1e-6


class Gap(NamedTuple):
    """`after` lies at least `least` beyond `before`, and each unit between them costs `pull`."""

    before: int
    after: int
    least: float
    pull: float = 0


def space(count: int, gaps: Sequence[Gap]) -> list[float]:
    """The gaps must form no cycle. The first thing comes out at 0."""
    behind: list[list[Gap]] = [[] for _ in range(count)]
    ahead: list[list[Gap]] = [[] for _ in range(count)]
    force = [0.0] * count
    for gap in gaps:
        behind[gap.after].append(gap)
        ahead[gap.before].append(gap)
        force[gap.before] += gap.pull
        force[gap.after] -= gap.pull
    graph = {thing: [gap.before for gap in behind[thing]] for thing in range(count)}
    order = list(TopologicalSorter(graph).static_order())
    at = [0.0] * count
    for thing in order:
        at[thing] = max((at[gap.before] + gap.least for gap in behind[thing]), default=0)

    def slack(gap: Gap) -> float:
        return at[gap.after] - at[gap.before] - gap.least

    def slide(first: int, sign: int) -> bool:
        """Move a thing, with all that it would push, if that shortens the whole."""
        block, edge, loose = {first}, [first], []
        while edge:
            for gap in (ahead if sign > 0 else behind)[edge.pop()]:
                other = gap.after if sign > 0 else gap.before
                if slack(gap) > _TIGHT:
                    loose.append((slack(gap), other))
                elif other not in block:
                    block.add(other)
                    edge.append(other)
        room = min((room for room, other in loose if other not in block), default=0)
        if not room or sign * sum(force[thing] for thing in block) <= _TIGHT:
            return False
        for thing in block:
            at[thing] += sign * room
        return True

    for _ in range(_PASSES):
        moves = [slide(thing, 1) for thing in reversed(order) if force[thing] > 0]
        moves += [slide(thing, -1) for thing in order if force[thing] < 0]
        if not any(moves):
            break
    origin = min(at, default=0)
    return [position - origin for position in at]

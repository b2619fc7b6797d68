"""Chooses the level way through each switch, slip and crossing of an imported station.

Such a plan seldom says which leg is straight. The choice that reads best has the fewest bends, and
has them in the least important tracks.
"""

from collections import defaultdict
from collections.abc import Callable
from graphlib import TopologicalSorter
from itertools import permutations

from peregon.line.drawing.skeleton import Run, Vertex
from peregon.line.plan import Node, NodeKind, Step

_BEND = 1.0
_MAIN = 1.5  # more for a bend in the longest way through the station
_STEP = 0.6  # a track that leaves one level way for another, and so shifts the line sideways
_CROSSOVER = 400.0  # metres of one that cost as much as a bend
_LOOP = 0.05
_BEYOND = 5000.0  # metres that a track is taken to go on for, where it leaves the station


def slants(arriving: Step, turned: bool = False) -> bool:
    """Whether a leg slants, as the file has it or with the node `turned` the other way."""
    if arriving.port == "toe" or len(arriving.node.ways) < 2:
        return False
    ways = [way for way in arriving.node.ways if arriving.port in way.ports]
    return turned != (arriving.port in ("a2", "b2") or all(way.diverging for way in ways))


def turned_nodes(runs: list[Run], is_bare: Callable[[Run], bool], trust: float) -> set[Node]:
    """`trust` is the cost, in bends, of drawing one node otherwise than the file has it."""
    bare, weight = set(filter(is_bare, runs)), _importance(runs)
    at: dict[Node, list[Run]] = defaultdict(list)
    for run in runs:
        for node in _forks(run):
            at[node].append(run)
    diamonds = {
        node
        for node, arms in at.items()
        if node.kind is NodeKind.CROSSING and all(arm in bare and _is_arm(arm) for arm in arms)
    }
    turned: set[Node] = set()

    def cost(run: Run) -> float:
        ends = [
            vertex.node in diamonds or slants(step, vertex.node in turned)
            for vertex, step in run.ends
            if vertex.node in at and step.port != "toe"
        ]
        if ends == [True, True] and run in bare:
            return min(run.length / _CROSSOVER, 2) * _BEND
        return sum(ends) * (_BEND + _MAIN * weight[run]) + _STEP * (len(set(ends)) == 2)

    def total(nodes: set[Node]) -> float:
        touched = dict.fromkeys(run for node in at if node in nodes for run in at[node])
        return sum(map(cost, touched)) + trust * len(nodes & turned)

    # A crossover only pays when both its ends turn, so neighbours are tried together.
    moves = [{node} for node in at] + [set(_forks(run)) for run in runs if len(_forks(run)) == 2]
    moves += [{other for run in at[node] for other in _forks(run)} for node in at]
    improved = True
    while improved:
        improved = False
        for move in moves:
            before = total(move)
            turned ^= move
            if total(move) < before - 1e-6:
                improved = True
            else:
                turned ^= move
    return turned


def _forks(run: Run) -> list[Node]:
    """The nodes at which this run is one of two legs."""
    ends = ((vertex.node, step.port) for vertex, step in run.ends)
    return [node for node, port in ends if node and len(node.ways) > 1 and port != "toe"]


def _is_arm(run: Run) -> bool:
    return any(node.kind is NodeKind.SWITCH for node in _forks(run))


def _importance(runs: list[Run]) -> dict[Run, float]:
    """The longest way through each run, as a share of the longest of all."""
    behind: dict[Vertex, list[Vertex]] = defaultdict(list)
    for run in runs:
        behind[run.right].append(run.left)
    place = {v: n for n, v in enumerate(TopologicalSorter(behind).static_order())}
    ordered = sorted(runs, key=lambda run: place[run.left])
    from_left = {vertex: _BEYOND * vertex.leads_on for vertex in place}
    to_right = dict(from_left)
    for run in ordered:
        from_left[run.right] = max(from_left[run.right], from_left[run.left] + run.length)
    for run in reversed(ordered):
        to_right[run.left] = max(to_right[run.left], to_right[run.right] + run.length)
    through = {
        run: (_BEYOND if run.left.leads_on else from_left[run.left])
        + run.length
        + (_BEYOND if run.right.leads_on else to_right[run.right])
        for run in runs
    }
    longest = max(through.values(), default=0) or 1
    weights = {run: (metres / longest) ** 0.5 for run, metres in through.items()}
    # Of two tracks between the same switches, the loop is the longer one.
    for one, other in permutations(runs, 2):
        if one.left is other.left and one.right is other.right and one.length > other.length:
            weights[one] = weights[other] - _LOOP
    return weights

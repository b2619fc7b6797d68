"""A station as runs of track between vertices, every run leading from left to right."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import TypeVar

from peregon.line.drawing import sizes
from peregon.line.drawing.shapes import Point
from peregon.line.objects import Direction
from peregon.line.plan import Node, NodeKind, Step

T = TypeVar("T", bound=Hashable)
Walk = list[Step]


@dataclass(eq=False)
class Vertex:
    """A switch, slip, crossing or end. Without a node it is a bend, or one side of a cut."""

    node: Node | None = None
    cut: int = 0  # both sides of a cut have its number
    x: float = 0
    lane: int = 0
    line_step: Step | None = None  # at the station's limit, the first step beyond it
    loose: bool = False  # a limit whose neighbour is drawn somewhere else

    @property
    def point(self) -> Point:
        return self.x, self.lane * sizes.PITCH

    @property
    def at_edge(self) -> bool:
        return bool(self.line_step) and not self.loose

    @property
    def leads_on(self) -> bool:
        """Trains leave the station here."""
        return bool(self.line_step or (self.node and self.node.kind is NodeKind.BOUNDARY))

    @property
    def is_dead_end(self) -> bool:
        """The drawn track stops here, short of the panel's edge."""
        return bool(self.cut or self.loose or (self.node and not self.node.ways))


@dataclass(eq=False)
class Run:
    """Track with no switch along it. It is level between `start` and `finish`."""

    left: Vertex
    right: Vertex
    steps: Walk
    left_bend: Vertex | None = None
    right_bend: Vertex | None = None
    slanted: bool = False  # from end to end, as a crossover is

    @property
    def start(self) -> Vertex:
        return self.left_bend or self.left

    @property
    def finish(self) -> Vertex:
        return self.right_bend or self.right

    @property
    def ends(self) -> tuple[tuple[Vertex, Step], tuple[Vertex, Step]]:
        """Left and right, each with the step that arrives there."""
        return (self.left, self.steps[0].reverse), (self.right, self.steps[-1])

    @property
    def length(self) -> float:
        return _length(self.steps)


def reaches(start: T, goal: T, onward: Callable[[T], Iterable[T]]) -> bool:
    seen, edge = {start}, [start]
    while edge and goal not in seen:
        fresh = set(onward(edge.pop())) - seen
        seen |= fresh
        edge += fresh
    return goal in seen


def station_runs(steps: Iterable[Step], flip: bool, as_written: bool = False) -> list[Run]:
    """A run that cannot lead rightwards, as on a balloon loop or a ring, is cut in two.

    With `as_written`, the odd direction is the one in which the file lists the tracks.
    """
    own = dict.fromkeys(steps)
    walks = _walks(own)
    mirrored = _orient(walks, flip, _written_forwards if as_written else _oddness)
    vertices = {
        node: Vertex(node, line_step=next((s for s in node.leaving.values() if s not in own), None))
        for node in mirrored
    }
    onward: dict[Vertex, list[Vertex]] = defaultdict(list)
    runs: dict[int, list[Run]] = {}
    cuts = 0
    # Long tracks come last, so that a cut falls on one of them and not in a throat.
    for walk in sorted(walks, key=_length):
        ahead = walk if _runs_right(walk[-1], mirrored) else _back(walk)
        left, right = vertices[ahead[0].reverse.node], vertices[ahead[-1].node]
        agrees = _runs_right(walk[-1], mirrored) != _runs_right(walk[0].reverse, mirrored)
        if agrees and not reaches(right, left, onward.__getitem__):
            onward[left].append(right)
            runs[walk[0].index] = [Run(left, right, ahead)]
            continue
        cuts += 1
        middle = max(range(len(walk)), key=lambda index: walk[index].length)
        runs[walk[0].index] = [
            Run(Vertex(cut=cuts), vertices[half[-1].node], half)
            if _runs_right(half[-1], mirrored)
            else Run(vertices[half[-1].node], Vertex(cut=cuts), _back(half))
            for half in (walk[middle:], _back(walk[: middle + 1]))
        ]
    return [run for index in sorted(runs) for run in runs[index]]


def _walks(steps: Collection[Step]) -> list[Walk]:
    def is_inner_joint(node: Node) -> bool:
        return node.kind is NodeKind.JOINT and all(s in steps for s in node.leaving.values())

    walks, seen = [], set[Step]()
    # What is left after the tracks with ends are rings with no switch in them.
    for step in sorted(steps, key=lambda step: is_inner_joint(step.reverse.node)):
        if step in seen:
            continue
        walk = [step]
        while is_inner_joint(walk[-1].node) and walk[-1].turns[0].step is not step:
            walk.append(walk[-1].turns[0].step)
        seen.update(walk, _back(walk))
        walks.append(walk)
    return walks


def _back(walk: Walk) -> Walk:
    return [step.reverse for step in reversed(walk)]


def _length(walk: Walk) -> float:
    return sum(step.length for step in walk)


def _arrives_at_front(step: Step) -> bool:
    return step.port == "toe" or step.port.startswith("a")


def _runs_right(step: Step, mirrored: dict[Node, bool]) -> bool:
    """A node's front (its toe, or its `a` side) is on the left unless the node is mirrored."""
    return _arrives_at_front(step) != mirrored[step.node]


def _orient(walks: list[Walk], flip: bool, oddness: Callable[[Walk], float]) -> dict[Node, bool]:
    leaving: dict[Node, list[Walk]] = defaultdict(list)
    for walk in walks:
        leaving[walk[0].reverse.node].append(walk)
        leaving[walk[-1].node].append(_back(walk))
    mirrored: dict[Node, bool] = {}
    for first in walks:
        if first[-1].node in mirrored:
            continue
        part: dict[Node, bool] = {}
        queue = [(0.0, first[0].index, first[-1], True)]
        while queue:
            *_, step, rightwards = heappop(queue)
            if step.node not in part:
                part[step.node] = _arrives_at_front(step) != rightwards
                for walk in leaving[step.node]:
                    right = not _runs_right(walk[0].reverse, part)
                    heappush(queue, (_length(walk), walk[0].index, walk[-1], right))
        votes = sum(
            oddness(walk) * (1 if _runs_right(walk[-1], part) else -1)
            for node in part
            for walk in leaving[node]
        )
        turn = (votes < 0) != flip
        mirrored |= {node: was != turn for node, was in part.items()}
    return mirrored


def _written_forwards(walk: Walk) -> float:
    return sum(step.length * (1 if step.index < step.reverse.index else -1) for step in walk)


def _oddness(walk: Walk) -> int:
    """How surely this is the odd direction. The line ahead outweighs the signals' names."""
    sign = {Direction.ODD: 1, Direction.EVEN: -1, None: 0}
    by_line = sum(sign[turn.step.direction] for turn in walk[-1].turns)
    return 1000 * by_line + sum(sign[step.signal.direction] for step in walk if step.signal)

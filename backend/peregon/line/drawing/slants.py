"""Decides what is level and what slants.

The straight way through a switch is level and its other leg slants. Vertices joined by level track
form a *strand*, which has one height. Vertices joined by slanted track form a *riser*, which moves
left and right as one piece.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from peregon.line.drawing.skeleton import Run, Vertex, reaches
from peregon.line.model import Line
from peregon.line.plan import NodeKind, Step

Pair = tuple[Vertex, Vertex]


class Frame:
    def __init__(self, runs: list[Run], line: Line) -> None:
        self.runs, self._line = runs, line
        self.ties: list[Pair] = []  # vertices that stand one above the other
        self._join_scissors()
        self._slant_crossovers()
        for run in self.level_runs:
            if run.left.node and _slants(run.steps[0].reverse):
                run.left_bend = Vertex()
            if run.right.node and _slants(run.steps[-1]):
                run.right_bend = Vertex()
        corners = (v for run in runs for v in (run.left, run.start, run.finish, run.right))
        self.vertices = list(dict.fromkeys(corners))
        self.slants = list(self._slants())
        self.strand = _parts(self.vertices, ((run.start, run.finish) for run in self.level_runs))
        self.riser = _parts(self.vertices, self.slants + self.ties)

    @property
    def level_runs(self) -> list[Run]:
        return [run for run in self.runs if not run.slanted]

    def _slants(self) -> Iterator[Pair]:
        for run in self.runs:
            if run.slanted:
                yield run.left, run.right
            if run.left_bend:
                yield run.left, run.left_bend
            if run.right_bend:
                yield run.right_bend, run.right

    def _is_bare(self, run: Run) -> bool:
        """It holds nothing that needs level track: no signal, and no section of its own."""
        return not (run.left.is_dead_end or run.right.is_dead_end) and all(
            self._line.sections[step.section].has_switches
            and not (step.signal or step.reverse.signal)
            for step in run.steps
        )

    def _join_scissors(self) -> None:
        """The crossing of a scissors lies between two tracks, so both its ways slant."""
        arriving = {run.steps[-1]: run for run in self.runs if self._is_bare(run)}
        leaving = {run.steps[0]: run for run in arriving.values()}
        linked = {(run.left, run.right) for run in arriving.values()}
        for vertex in dict.fromkeys(run.right for run in arriving.values()):
            if not vertex.node or vertex.node.kind is not NodeKind.CROSSING:
                continue
            arms = [
                (before, leaving[step.turns[0].step])
                for step, before in arriving.items()
                if before.right is vertex and step.turns[0].step in leaving
            ]
            heels = [end for a, b in arms for end in (a.steps[0].reverse, b.steps[-1])]
            if sum(end.node.kind is NodeKind.SWITCH and _slants(end) for end in heels) < 4:
                continue
            (a, b), (c, d) = arms
            if {(a.left, d.right), (c.left, b.right)} <= linked:
                self.ties.append((a.left, c.left))
                for before, after in arms:
                    before.right, before.steps = after.right, before.steps + after.steps
                    before.slanted = True
                    self.runs.remove(after)

    def _slant_crossovers(self) -> None:
        """A bare run between two slanted legs is one diagonal, unless track must fit beside it."""
        vertices = [vertex for run in self.runs for vertex in (run.left, run.right)]
        for run in self.level_runs:
            if not (
                self._is_bare(run) and _slants(run.steps[0].reverse) and _slants(run.steps[-1])
            ):
                continue
            riser = _parts(vertices, [*self._slants(), *self.ties])
            onward = defaultdict(list)
            for other in self.level_runs:
                if other is not run:
                    onward[riser[other.left]].append(riser[other.right])
            run.slanted = not reaches(riser[run.left], riser[run.right], onward.__getitem__)


def _slants(arriving: Step) -> bool:
    ways = [way for way in arriving.node.ways if arriving.port in way.ports]
    return arriving.port in ("a2", "b2") or (bool(ways) and all(way.diverging for way in ways))


def _parts(vertices: Iterable[Vertex], links: Iterable[Pair]) -> dict[Vertex, int]:
    """Numbers the connected parts from 0."""
    near = defaultdict(list)
    for a, b in links:
        near[a].append(b)
        near[b].append(a)
    part: dict[Vertex, int] = {}
    count = 0
    for first in vertices:
        if first in part:
            continue
        edge = [first]
        while edge:
            vertex = edge.pop()
            part[vertex] = count
            edge += (other for other in near[vertex] if other not in part)
        count += 1
    return part

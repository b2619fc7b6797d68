"""Decides what is level and what slants.

The straight way through a switch is level and its other leg slants. Vertices joined by level track
form a *strand*, which has one height. Vertices joined by slanted track form a *riser*, which moves
left and right as one piece.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator

from peregon.line.drawing.levels import slants, turned_nodes
from peregon.line.drawing.skeleton import Run, Vertex, reaches
from peregon.line.model import Line
from peregon.line.plan import NodeKind, Step

Pair = tuple[Vertex, Vertex]


class Frame:
    def __init__(
        self, runs: list[Run], line: Line, trust: float = 0, jogs: Container[Step] = ()
    ) -> None:
        """`jogs` arrive at the toes that are to slant. `trust` is that of `turned_nodes`."""
        self.runs, self._line = runs, line
        self.ties: list[Pair] = []  # vertices that stand one above the other
        self.turned = turned_nodes(runs, self._is_bare, trust) if line.signal_to_signal else set()
        self._join_scissors()
        if line.signal_to_signal:
            self._cross_crossovers()
        self._slant_crossovers()
        for run in self.level_runs:
            run.left_bend, run.right_bend = (
                Vertex() if end.node and (self._leg_slants(step) or step in jogs) else None
                for end, step in run.ends
            )
        corners = (v for run in runs for v in (run.left, run.start, run.finish, run.right))
        self.vertices = list(dict.fromkeys(corners))
        self.slants = list(self._slants())
        self.strand = _parts(self.vertices, ((run.start, run.finish) for run in self.level_runs))
        self.riser = _parts(self.vertices, self.slants + self.ties)

    @property
    def level_runs(self) -> list[Run]:
        return [run for run in self.runs if not run.slanted]

    def dead_ends(self) -> Iterator[tuple[Vertex, Vertex, int]]:
        """Each with the other end of its level track, and -1 if it points left or else 1."""
        for run in self.level_runs:
            if run.left.is_dead_end:
                yield run.left, run.finish, -1
            if run.right.is_dead_end:
                yield run.right, run.start, 1

    def is_link(self, run: Run) -> bool:
        """A bare run of an imported plan. Its sections may lie on its slants."""
        return self._line.signal_to_signal and self._is_bare(run)

    def _leg_slants(self, arriving: Step) -> bool:
        return slants(arriving, arriving.node in self.turned)

    def _slants(self) -> Iterator[Pair]:
        for run in self.runs:
            if run.slanted:
                yield run.left, run.right
            if run.left_bend:
                yield run.left, run.left_bend
            if run.right_bend:
                yield run.right_bend, run.right

    def _is_bare(self, run: Run) -> bool:
        """It holds nothing that needs level track: no signal, and no section with a name."""
        line = self._line
        return not any(end.is_dead_end or end.line_step for end, _ in run.ends) and all(
            (
                line.sections[step.section].has_switches
                or (line.signal_to_signal and step.section not in line.station_tracks)
            )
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
            if sum(end.node.kind is NodeKind.SWITCH and self._leg_slants(end) for end in heels) < 4:
                continue
            (a, b), (c, d) = arms
            if {(a.left, d.right), (c.left, b.right)} <= linked:
                self.ties.append((a.left, c.left))
                for before, after in arms:
                    before.right, before.steps = after.right, before.steps + after.steps
                    before.slanted = True
                    self.runs.remove(after)

    def _cross_crossovers(self) -> None:
        """A scissors whose source leaves the crossing out."""
        level: dict[Vertex, Vertex] = {}
        across: dict[Vertex, Run] = {}
        for run in filter(self._is_bare, self.level_runs):
            if all(s.node.kind is NodeKind.SWITCH and s.port != "toe" for _, s in run.ends):
                legs = [self._leg_slants(step) for _, step in run.ends]
                if all(legs):
                    across[run.left] = run
                elif not any(legs):
                    level[run.left] = run.right
        before = {right: left for left, right in level.items()}
        for left, run in across.items():
            other = across.get(before.get(run.right, left), run)
            if other is not run and not run.slanted and other.right is level.get(left):
                run.slanted = other.slanted = True
                self.ties.append((left, other.left))

    def _slant_crossovers(self) -> None:
        """A bare run between two slanted legs is one diagonal, unless track must fit beside it."""
        vertices = [vertex for run in self.runs for vertex in (run.left, run.right)]
        for run in self.level_runs:
            if not (
                self._is_bare(run)
                and self._leg_slants(run.steps[0].reverse)
                and self._leg_slants(run.steps[-1])
            ):
                continue
            riser = _parts(vertices, [*self._slants(), *self.ties])
            onward = defaultdict(list)
            for other in self.level_runs:
                if other is not run:
                    onward[riser[other.left]].append(riser[other.right])
            run.slanted = not reaches(riser[run.left], riser[run.right], onward.__getitem__)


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

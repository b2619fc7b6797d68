"""Gives every vertex of a station its lane and its x.

A rough left-to-right order of the risers comes first. It says which strands pass which slants, and
so how to stack them. The final spacing keeps that order on every lane, so it adds no crossing.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise

from peregon.line.drawing import sizes
from peregon.line.drawing.hints import StationHints
from peregon.line.drawing.lanes import Lanes
from peregon.line.drawing.pieces import Piece
from peregon.line.drawing.skeleton import Run, Vertex
from peregon.line.drawing.slants import Frame
from peregon.line.drawing.spacing import Gap, space
from peregon.line.drawing.stacking import CROSSING
from peregon.line.drawing.wishes import wishes
from peregon.line.model import Line


class Placing:
    def __init__(self, frame: Frame, pieces: Mapping[Run, list[Piece]], line: Line) -> None:
        self._frame, self._pieces, self._line = frame, pieces, line
        # The panel's edges are two more risers, which hold the station's limits.
        self._left_edge = max(frame.riser.values(), default=-1) + 1
        self._right_edge = self._left_edge + 1
        self._riser = dict(frame.riser)
        for run in frame.runs:
            if run.left.at_edge:
                self._riser[run.left] = self._left_edge
            if run.right.at_edge:
                self._riser[run.right] = self._right_edge
        self._rank = self._rough_order()
        self._lanes: Lanes | None = None

    def stack(self, hints: StationHints, arrivals: Sequence[Vertex] = ()) -> Lanes:
        """`arrivals` are limits in a neighbour's order, downwards."""
        strand = self._frame.strand
        wished = list(wishes(self._frame, self._pieces, hints, self._line))
        wished += [(strand[a], strand[b], CROSSING) for a, b in combinations(arrivals, 2)]
        self._lanes = Lanes(self._frame, self._rank, wished, self._line.signal_to_signal)
        return self._lanes

    def place(self, hints: StationHints, least_width: float) -> float:
        """Returns the panel's width."""
        (self._lanes or self.stack(hints)).assign()
        self._shorten_ladders()
        self._lengthen_crossed_runs()
        offset = self._offsets()
        gaps = [*self._run_gaps(offset), *self._lane_gaps(offset), *self._edge_gaps(offset)]
        gaps += [*self._terminal_gaps(), Gap(self._left_edge, self._right_edge, least_width, 999)]
        at = space(self._right_edge + 1, gaps)
        for vertex, riser in self._riser.items():
            vertex.x = round(at[riser] + offset[vertex] - at[self._left_edge], 1)
        return round(at[self._right_edge] - at[self._left_edge], 1)

    def _rough_order(self) -> dict[Vertex, float]:
        flat = dict.fromkeys(self._riser, 0.0)
        at = space(self._right_edge + 1, [*self._run_gaps(flat), *self._edge_gaps(flat)])
        self._to_the_edge = self._ends_in_line(at)
        for end, root, outwards in self._frame.dead_ends():
            if self._line.signal_to_signal:
                if end in self._to_the_edge:
                    at[self._riser[end]] = at[self._edge(outwards)] - 0.01 * outwards
            # A siding can be pushed out of anything's way later, so here it takes no room.
            elif end not in self._to_the_edge and not root.at_edge:
                at[self._riser[end]] = at[self._riser[root]] + 0.01 * outwards
        rank = {riser: n for n, riser in enumerate(sorted(range(len(at)), key=at.__getitem__))}
        return {vertex: rank[riser] for vertex, riser in self._riser.items()}

    def _edge(self, outwards: int) -> int:
        return self._left_edge if outwards < 0 else self._right_edge

    def _ends_in_line(self, at: list[float]) -> set[Vertex]:
        """The dead ends that reach towards the panel's edge."""
        tracks = {v for run in filter(self._holds_track, self._pieces) for v, _ in run.ends}
        if not self._line.signal_to_signal:
            return tracks
        # An imported station's panel holds open line too, along which no bay should stretch.
        ends: set[Vertex] = set()
        for side in (-1, 1):
            own = [end for end, _, outwards in self._frame.dead_ends() if outwards == side]
            away = {end: abs(at[self._edge(side)] - at[self._riser[end]]) for end in own}
            terminus = any(away[end] < 2 * sizes.APART for end in own if end in tracks)
            ends.update(end for end in own if end.leads_on or (terminus and end in tracks))
        return ends

    def _holds_track(self, run: Run) -> bool:
        return any(step.section in self._line.station_tracks for step in run.steps)

    def _shorten_ladders(self) -> None:
        """A slant that goes on through the next switch is one diagonal, and not a stair."""
        climbs = {v: b.lane - a.lane for a, b in self._frame.slants for v in (a, b)}
        for run in filter(self._frame.is_link, self._pieces):
            if bool(run.left_bend) != bool(run.right_bend):
                vertex, step = run.ends[bool(run.left_bend)]
                bend = run.left_bend or run.finish
                ladder = step.port == "toe" and climbs[bend] * climbs[vertex] > 0
                for piece in self._pieces[run]:
                    piece.least = 0 if ladder else sizes.PLAIN / len(run.steps)

    def _lengthen_crossed_runs(self) -> None:
        """So that a signal can step back from a track that passes through its place."""
        for run, pieces in self._pieces.items():
            crossings = sum(
                min(a.lane, b.lane) < run.start.lane < max(a.lane, b.lane)
                and self._rank[run.start] < self._rank[a] < self._rank[run.finish]
                for a, b in self._frame.slants
            )
            for piece in pieces:
                if longest := max(map(sizes.signal_length, (piece.leftward, piece.rightward))):
                    piece.least += crossings * (longest + sizes.APART)

    def _offsets(self) -> dict[Vertex, float]:
        """Each vertex's x within its riser."""
        near = defaultdict(list)
        links = [(a, b, sizes.RUN * abs(a.lane - b.lane)) for a, b in self._frame.slants]
        for a, b, along in links + [(a, b, 0.0) for a, b in self._frame.ties]:
            near[a].append((b, along))
            near[b].append((a, -along))
        offset: dict[Vertex, float] = {}
        for first in self._frame.vertices:
            edge = [(first, 0.0)]
            while edge:
                vertex, x = edge.pop()
                if vertex not in offset:
                    offset[vertex] = x
                    edge += ((other, x + along) for other, along in near[vertex])
        return offset

    def _run_gaps(self, offset: Mapping[Vertex, float]) -> Iterator[Gap]:
        for run, pieces in self._pieces.items():
            before, after = self._riser[run.start], self._riser[run.finish]
            if before != after:
                least = sum(piece.least for piece in pieces)
                # Throats stay compact, and station tracks take up the slack.
                stretches = self._holds_track(run)
                pull: float = 1 if stretches else 8 if run.left.at_edge or run.right.at_edge else 32
                if self._line.signal_to_signal and (run.left.leads_on or run.right.leads_on):
                    pull = 0.25  # open line takes it up sooner still
                yield Gap(before, after, least + offset[run.start] - offset[run.finish], pull)

    def _lane_gaps(self, offset: Mapping[Vertex, float]) -> Iterator[Gap]:
        lanes = defaultdict(list)
        for vertex, riser in self._riser.items():
            strand = self._frame.strand[vertex]
            lanes[vertex.lane].append((self._rank[vertex], offset[vertex], riser, strand))
        for a, b in self._frame.slants:
            for lane in range(min(a.lane, b.lane) + 1, max(a.lane, b.lane)):
                x = offset[a] + sizes.RUN * abs(lane - a.lane)
                lanes[lane].append((self._rank[a], x, self._riser[a], -1))
        for things in lanes.values():
            for (_, x, before, one), (_, next_x, after, other) in pairwise(sorted(things)):
                if before != after and (one != other or one < 0):
                    yield Gap(before, after, sizes.APART + x - next_x)

    def _terminal_gaps(self) -> Iterator[Gap]:
        """Dead-end station tracks reach towards the panel's edge, so that they end in line."""
        for end, _, outwards in self._frame.dead_ends():
            if end in self._to_the_edge:
                before, after = (self._riser[end], self._edge(outwards))[::outwards]
                yield Gap(before, after, 0, 2)

    def _edge_gaps(self, offset: Mapping[Vertex, float]) -> Iterator[Gap]:
        yield Gap(self._left_edge, self._right_edge, 1)
        for vertex, riser in self._riser.items():
            if riser < self._left_edge:
                yield Gap(self._left_edge, riser, sizes.APART - offset[vertex])
                yield Gap(riser, self._right_edge, sizes.APART + offset[vertex])

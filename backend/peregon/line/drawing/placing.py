"""Gives every vertex of a station its lane and its x.

A rough left-to-right order of the risers comes first. It says which strands pass which slants, and
so how to stack them. The final spacing keeps that order on every lane, so it adds no crossing.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations, pairwise

from peregon.line.drawing import sizes
from peregon.line.drawing.hints import StationHints
from peregon.line.drawing.pieces import Piece
from peregon.line.drawing.skeleton import Run, Vertex
from peregon.line.drawing.slants import Frame
from peregon.line.drawing.spacing import Gap, space
from peregon.line.drawing.stacking import CROSSING, Stacking
from peregon.line.model import Line
from peregon.line.names import fold

_ROMAN = {"I": 1, "II": 2, "III": 3, "IV": 4}


class Placing:
    def __init__(self, frame: Frame, pieces: Mapping[Run, list[Piece]], line: Line) -> None:
        self._frame, self._pieces, self._line = frame, pieces, line
        # The panel's edges are two more risers, which hold the station's limits.
        self._left_edge = max(frame.riser.values(), default=-1) + 1
        self._right_edge = self._left_edge + 1
        self._riser = dict(frame.riser)
        for run in frame.runs:
            if run.left.line_step:
                self._riser[run.left] = self._left_edge
            if run.right.line_step:
                self._riser[run.right] = self._right_edge
        self._rank = self._rough_order()

    def place(self, hints: StationHints, least_width: float) -> float:
        """Returns the panel's width."""
        self._choose_lanes(hints)
        self._lengthen_crossed_runs()
        offset = self._offsets()
        gaps = [*self._run_gaps(offset), *self._lane_gaps(offset), *self._edge_gaps(offset)]
        gaps += [*self._terminal_gaps(), Gap(self._left_edge, self._right_edge, least_width, 999)]
        at = space(self._right_edge + 1, gaps)
        for vertex, riser in self._riser.items():
            vertex.x = round(at[riser] + offset[vertex] - at[self._left_edge], 1)
        return round(at[self._right_edge] - at[self._left_edge], 1)

    def _rough_order(self) -> dict[Vertex, int]:
        flat = dict.fromkeys(self._riser, 0.0)
        at = space(self._right_edge + 1, [*self._run_gaps(flat), *self._edge_gaps(flat)])
        # A siding can be pushed out of anything's way later, so here it takes no room.
        for run in self._frame.level_runs:
            if self._holds_track(run):
                continue
            if run.left.is_dead_end and not run.right.line_step:
                at[self._riser[run.left]] = at[self._riser[run.finish]] - 0.01
            elif run.right.is_dead_end and not run.left.line_step:
                at[self._riser[run.right]] = at[self._riser[run.start]] + 0.01
        rank = {riser: n for n, riser in enumerate(sorted(range(len(at)), key=at.__getitem__))}
        return {vertex: rank[riser] for vertex, riser in self._riser.items()}

    def _holds_track(self, run: Run) -> bool:
        return any(step.section in self._line.station_tracks for step in run.steps)

    def _choose_lanes(self, hints: StationHints) -> None:
        strand = self._frame.strand
        ranks = defaultdict(list)
        for vertex, rank in self._rank.items():
            ranks[strand[vertex]].append(rank)
        spans = {number: (min(along), max(along)) for number, along in ranks.items()}
        stacking = Stacking(len(spans), wishes=list(self._wishes(hints)))
        for a, b in self._frame.slants:
            here = {n for n, (first, last) in spans.items() if first <= self._rank[a] <= last}
            others = sum(1 << number for number in here - {strand[a], strand[b]})
            stacking.slants.append((strand[a], strand[b], others))
        onward = dict(self._frame.slants)
        for a, middle in self._frame.slants:
            if middle in onward:
                stacking.betweens.append((strand[a], strand[middle], strand[onward[middle]]))
        order = stacking.best_order()
        joined = [{a, b} for a, b, _ in stacking.slants]
        gaps = [
            Gap(upper, lower, 1, joined.count({upper, lower}))
            for upper, lower in combinations(order, 2)
            if spans[upper][0] <= spans[lower][1] and spans[lower][0] <= spans[upper][1]
        ]
        lanes = space(len(order), gaps)
        for vertex, number in strand.items():
            vertex.lane = round(lanes[number])

    def _wishes(self, hints: StationHints) -> Iterator[tuple[int, int, float]]:
        strand, line = self._frame.strand, self._line
        named: dict[str, int] = {}
        numbered: dict[int, int] = {}
        double_lines: dict[tuple[str, int], dict[bool, int]] = defaultdict(dict)
        for run, pieces in self._pieces.items():
            for piece in pieces:
                name = line.sections[piece.step.section].name
                named.setdefault(fold(name), strand[run.start])
                if piece.is_track and (side := _side_by_number(name)):
                    numbered.setdefault(strand[run.start], -side if hints.flip else side)
            for end, outwards_is_right in ((run.left, False), (run.right, True)):
                if block := end.line_step:
                    track = line.line_tracks[line.sections[block.section].line_track or ""]
                    if track.normal_direction:
                        rightward = (block.direction is track.normal_direction) == outwards_is_right
                        key = track.id.rpartition(".")[0], self._riser[end]
                        double_lines[key][rightward] = strand[end]
        hinted = [named[fold(name)] for name in hints.tracks if fold(name) in named]
        for upper, lower in combinations(hinted, 2):
            yield upper, lower, 0.50 * CROSSING
        for tracks in double_lines.values():
            if len(tracks) == 2:
                yield tracks[False], tracks[True], 1.5 * CROSSING
        for upper, lower in pairwise(sorted(numbered, key=numbered.__getitem__)):
            yield upper, lower, 1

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
                pull = 1 if stretches else 8 if run.left.line_step or run.right.line_step else 32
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
        for run in filter(self._holds_track, self._pieces):
            if run.left.is_dead_end:
                yield Gap(self._left_edge, self._riser[run.left], 0, 2)
            if run.right.is_dead_end:
                yield Gap(self._riser[run.right], self._right_edge, 0, 2)

    def _edge_gaps(self, offset: Mapping[Vertex, float]) -> Iterator[Gap]:
        yield Gap(self._left_edge, self._right_edge, 1)
        for vertex, riser in self._riser.items():
            if riser < self._left_edge:
                yield Gap(self._left_edge, riser, sizes.APART - offset[vertex])
                yield Gap(riser, self._right_edge, sizes.APART + offset[vertex])


def _side_by_number(name: str) -> int:
    """Tracks are numbered outwards, odd ones on the side of the odd main track: below it."""
    match = re.match(r"\d+|IV|I{1,3}", name)
    number = (_ROMAN.get(match[0]) or int(match[0])) if match else 0
    return number if number % 2 else -number

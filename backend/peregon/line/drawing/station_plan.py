"""Where a station's track lies, before anything is drawn beside it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from math import dist
from statistics import mode
from typing import NamedTuple

from peregon.line.drawing import sizes
from peregon.line.drawing.attempts import best_attempt
from peregon.line.drawing.pieces import Piece
from peregon.line.drawing.shapes import Join, Point, Side
from peregon.line.drawing.skeleton import Run, Vertex
from peregon.line.drawing.strokes import Course, stretch_of
from peregon.line.model import Line
from peregon.line.objects import Station

_LEAST_BLOCK = 100  # metres; a shorter section is never stretched for looks


class Span(NamedTuple):
    """The level part of a piece."""

    piece: Piece
    left: float
    right: float
    y: float


@dataclass
class Neighbours:
    """The stations that are joined to this one in its strip."""

    # the lane, in the station on the left, of the track that comes to each limit
    arrivals: dict[Vertex, int] = field(default_factory=dict)
    names: dict[Side, str] = field(default_factory=dict)


class StationPlan:
    def __init__(
        self,
        station: Station,
        runs: list[Run],
        captions: Mapping[Vertex, str],
        line: Line,
        neighbours: Neighbours,
    ) -> None:
        self._line = line
        arrivals = neighbours.arrivals
        hints, downwards = line.hints[station.id], sorted(arrivals, key=arrivals.__getitem__)
        best = best_attempt(runs, hints, downwards, captions, line)
        self.frame = frame = best.frame
        self._pieces = best.pieces
        # Where a row breaks, the neighbour is named in line with the station's own name.
        before, after = (
            sizes.text_width(f"{name} ›", sizes.SWITCH_FONT) if name else 0
            for name in (neighbours.names.get("left"), neighbours.names.get("right"))
        )
        title = sizes.text_width(station.name, sizes.TITLE_FONT) + sizes.TITLE_EXTRAS
        self.width = best.placing.place(hints, before + title + after)
        self.drop = mode(lane - v.lane for v, lane in arrivals.items()) if arrivals else 0
        self._entries = {v: (0.0, (lane - self.drop) * sizes.PITCH) for v, lane in arrivals.items()}
        if climb := max(
            (abs(lane - self.drop - v.lane) for v, lane in arrivals.items()), default=0
        ):
            lead = climb * sizes.RUN + 2 * sizes.TOE
            self.width = round(self.width + lead, 1)
            for vertex in frame.vertices:
                vertex.x = round(vertex.x + lead, 1)
        self.spans: list[Span] = []
        self.courses = [course for run in frame.runs for course in self._courses(run)]
        self.title_x = self.width / 2
        if line.signal_to_signal:  # over the station itself, and not its open line
            tracks = [x for span in self.spans if span.piece.is_track for x in span[1:3]]
            middle = (min(tracks) + max(tracks)) / 2 if tracks else self.title_x
            middle = min(max(middle, before + title / 2), self.width - after - title / 2)
            self.title_x = round(middle, 1)

    def joins(self) -> Iterator[Join]:
        sides: tuple[Side, Side] = "left", "right"
        for run in self.frame.runs:
            for (end, step), side in zip(run.ends, sides, strict=True):
                if end.at_edge and end.line_step and not end.line_step.direction:
                    yield Join(
                        at=self._entries.get(end, end.point), side=side, section=step.section
                    )

    def _courses(self, run: Run) -> Iterator[Course]:
        if run.slanted or self.frame.is_link(run):
            yield from self._spread(run)
            return
        pieces = self._pieces[run]
        x, y = run.start.point
        slack = run.finish.x - x - sum(piece.least for piece in pieces)
        takers = [piece for piece in pieces if piece.is_track and piece.least >= sizes.TRACK]
        if self._line.signal_to_signal and not takers:
            plain = (p for p in pieces if not self._line.sections[p.step.section].has_switches)
            takers = [piece for piece in plain if piece.step.length >= _LEAST_BLOCK]
        takers = takers or [max(pieces, key=lambda piece: piece.step.length)]
        for piece in pieces:
            length = piece.least + (slack / len(takers) if piece in takers else 0)
            if slack < -1:  # between the switches of a scissors
                length = (run.finish.x - run.start.x) / len(pieces)
            points = [(round(x, 2), y), (round(x + length, 2), y)]
            self.spans.append(Span(piece, x, x + length, y))
            if piece is pieces[0]:
                points[:0] = [run.left.point] if run.left_bend else self._lead_in(run.left)
            if run.right_bend and piece is pieces[-1]:
                points.append(run.right.point)
            yield piece.step, points
            x += length

    def _lead_in(self, limit: Vertex) -> list[Point]:
        """Where two stations hold their tracks differently apart, the second makes it up."""
        if limit not in self._entries or not limit.x:
            return []
        (_, start), (_, end) = self._entries[limit], limit.point
        run = abs(end - start) / sizes.PITCH * sizes.RUN
        return [(0, start), (sizes.TOE, start), (sizes.TOE + run, end)] if run else [(0, start)]

    def _spread(self, run: Run) -> Iterator[Course]:
        """Sections that carry nothing lie along slants and bends alike."""
        points = list(dict.fromkeys(v.point for v in (run.left, run.start, run.finish, run.right)))
        whole = sum(dist(a, b) for a, b in pairwise(points))
        plain = [s for s in run.steps if not self._line.sections[s.section].has_switches]
        leg = whole / len(run.steps)
        leg = min(leg, sizes.HEEL + 2) if plain else leg
        rest = (whole - leg * (len(run.steps) - len(plain))) / max(len(plain), 1)
        gone = 0.0
        for step in run.steps:
            length = rest if step in plain else leg
            yield step, stretch_of(points, gone, gone + length)
            gone += length

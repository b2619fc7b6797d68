"""Draws one station."""

from collections.abc import Iterator, Mapping
from itertools import chain
from math import dist
from typing import Literal

from peregon.line.drawing import sizes
from peregon.line.drawing.fittings import place_fittings
from peregon.line.drawing.pieces import Piece, pieces_of
from peregon.line.drawing.placing import Placing
from peregon.line.drawing.shapes import Label, Panel, Point, Side, SwitchShape, TrackEnd
from peregon.line.drawing.sheet import Box, Sheet, beside, ever_further
from peregon.line.drawing.signals import place_signal
from peregon.line.drawing.skeleton import Run, Vertex
from peregon.line.drawing.slants import Frame
from peregon.line.drawing.strokes import Course, section_shapes, stretch_of
from peregon.line.model import Line
from peregon.line.objects import Signal, Station
from peregon.line.plan import NodeKind

LabelKind = Literal["track", "section", "switch", "caption"]
_FONTS = {"track": sizes.TRACK_FONT, "section": sizes.DETAIL_FONT}


class StationPanel:
    """`captions` names what lies beyond each limit whose line is drawn somewhere else."""

    def __init__(
        self, station: Station, runs: list[Run], captions: Mapping[Vertex, str], line: Line
    ) -> None:
        self._line, self._captions = line, captions
        self._frame = frame = Frame(runs, line)
        self._pieces = {run: pieces_of(run, line) for run in frame.level_runs}
        hints = line.hints[station.id]
        title = sizes.text_width(station.name, sizes.TITLE_FONT) + sizes.TITLE_EXTRAS
        width = Placing(frame, self._pieces, line).place(hints, title)
        self._sheet = Sheet(width)
        self._spans: list[tuple[Piece, float, float, float]] = []  # left, right, y
        courses = [course for run in frame.runs for course in self._courses(run)]
        for _, points in courses:
            self._sheet.take_track(points)
        self.panel = Panel(
            kind="station",
            id=station.id,
            width=width,
            top=0,
            bottom=0,
            shift=0,
            elastic=False,
            new_row=hints.new_row,
            odd_runs="left" if hints.flip else "right",
            title=None,
            sections=section_shapes(courses, line.plan),
            switches=[],
            signals=[],
            labels=[],
            ends=[],
            arrows=[],
            fittings=[],
        )
        # What may move least goes first.
        self._draw_signals()
        self._draw_ends()
        self._draw_switches()
        self.panel["fittings"] += place_fittings(
            self.panel["sections"], line, self._sheet, ever_further
        )
        self._name_sections()
        top = min(self._sheet.top, -sizes.PITCH / 2) - sizes.TITLE_HEIGHT - 2
        self.panel["title"] = width / 2, top + sizes.TITLE_HEIGHT / 2
        self.panel["top"], self.panel["bottom"] = top, self._sheet.bottom + 2

    def _courses(self, run: Run) -> Iterator[Course]:
        if run.slanted:
            ends = [_point(run.left), _point(run.right)]
            each = dist(*ends) / len(run.steps)
            for index, step in enumerate(run.steps):
                yield step, stretch_of(ends, index * each, (index + 1) * each)
            return
        pieces = self._pieces[run]
        x, y = _point(run.start)
        slack = run.finish.x - x - sum(piece.least for piece in pieces)
        takers = [piece for piece in pieces if piece.is_track and piece.least >= sizes.TRACK]
        takers = takers or [max(pieces, key=lambda piece: piece.step.length)]
        for piece in pieces:
            length = piece.least + (slack / len(takers) if piece in takers else 0)
            if slack < -1:  # between the switches of a scissors
                length = (run.finish.x - run.start.x) / len(pieces)
            points = [(round(x, 2), y), (round(x + length, 2), y)]
            self._spans.append((piece, x, x + length, y))
            if run.left_bend and piece is pieces[0]:
                points.insert(0, _point(run.left))
            if run.right_bend and piece is pieces[-1]:
                points.append(_point(run.right))
            yield piece.step, points
            x += length

    def _draw_signals(self) -> None:
        for piece, left, right, y in self._spans:
            heads: list[tuple[Signal | None, Side, float]] = [
                (piece.entry_at_left, "right", left + sizes.signal_length(piece.entry_at_left)),
                (piece.entry_at_right, "left", right - sizes.signal_length(piece.entry_at_right)),
                (piece.rightward, "right", right),
                (piece.leftward, "left", left),
            ]
            for signal, faces, x in heads:
                if signal:
                    self.panel["signals"].append(place_signal(signal, (x, y), faces, self._sheet))

    def _draw_ends(self) -> None:
        for run in self._frame.runs:
            ends: tuple[tuple[Vertex, Side], ...] = (run.left, "left"), (run.right, "right")
            for vertex, side in ends:
                at = _point(vertex)
                caption = f"({vertex.cut})" if vertex.cut else self._captions.get(vertex)
                if caption:
                    self.panel["ends"].append(TrackEnd(kind="continues", at=at, side=side))
                    self._label("caption", caption, None, ever_further(at))
                elif vertex.node and vertex.is_dead_end:
                    trap = vertex.node.kind is NodeKind.TRAP
                    end = TrackEnd(kind="trap" if trap else "buffer", at=at, side=side)
                    self.panel["ends"].append(end)
                    self._sheet.take(Box.around(at, 6, 10))

    def _draw_switches(self) -> None:
        climbs = {a: b.lane - a.lane for pair in self._frame.slants for a, b in (pair, pair[::-1])}
        for vertex in self._frame.vertices:
            if not vertex.node or not vertex.node.ways:
                continue
            at = _point(vertex)
            switches = list(vertex.node.ways[0].needs)
            for switch in switches:
                self.panel["switches"].append(SwitchShape(id=switch, at=at))
                own_name = vertex.node.kind is NodeKind.SWITCH
                text = vertex.node.name if own_name else self._line.switches[switch].name
                spots = beside(at, -1 if climbs[vertex] > 0 else 1, 12)
                self._label("switch", text, switch, chain(spots, ever_further(at)))

    def _name_sections(self) -> None:
        tracks = {piece.step.section for piece, *_ in self._spans if piece.is_track}
        for shape in sorted(self.panel["sections"], key=lambda shape: shape["id"] not in tracks):
            berth, name = shape["berth"], self._line.sections[shape["id"]].name
            at = (berth["left"] + berth["right"]) / 2, berth["y_rightwards"]
            spots = beside(at, -1, (berth["right"] - berth["left"]) / 2)
            if shape["id"] in tracks:
                self._label("track", name, shape["id"], chain(spots, ever_further(at)))
            elif not self._line.sections[shape["id"]].has_switches:
                self._label("section", name, shape["id"], spots)

    def _label(self, kind: LabelKind, text: str, thing: str | None, spots: Iterator[Point]) -> None:
        size = _FONTS.get(kind, sizes.SWITCH_FONT)
        width = sizes.text_width(text, size)
        if at := self._sheet.fit(spots, width + 3, min(size, 10)):
            label = Label(kind=kind, text=text, object=thing, at=at, width=width, size=size)
            self.panel["labels"].append(label)


def _point(vertex: Vertex) -> Point:
    return vertex.x, vertex.lane * sizes.PITCH

"""Draws one station."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Literal

from peregon.line.drawing import sizes
from peregon.line.drawing.fittings import place_fittings
from peregon.line.drawing.shapes import Label, Panel, Point, Side, SwitchShape, TrackEnd
from peregon.line.drawing.sheet import Box, Sheet, beside, ever_further
from peregon.line.drawing.signals import place_signal
from peregon.line.drawing.skeleton import Run, Vertex
from peregon.line.drawing.station_plan import Neighbours, StationPlan
from peregon.line.drawing.strokes import section_shapes
from peregon.line.model import Line
from peregon.line.objects import Signal, Station
from peregon.line.plan import NodeKind

LabelKind = Literal["track", "section", "switch", "caption"]
_FONTS = {"track": sizes.TRACK_FONT, "section": sizes.DETAIL_FONT}


class StationPanel:
    """`captions` names what lies beyond each limit whose line is drawn somewhere else."""

    def __init__(
        self,
        station: Station,
        runs: list[Run],
        captions: Mapping[Vertex, str],
        line: Line,
        plan: StationPlan | None = None,
        hand: Side = "right",
    ) -> None:
        plan = plan or StationPlan(station, runs, captions, line, Neighbours())
        self._line, self._captions, self._hand = line, captions, hand
        self._frame, self._spans = plan.frame, plan.spans
        hints, width, courses = line.hints[station.id], plan.width, plan.courses
        self._sheet = Sheet(width)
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
            sections=section_shapes(courses, line.plan, line.signal_to_signal),
            switches=[],
            signals=[],
            labels=[],
            ends=[],
            arrows=[],
            fittings=[],
            joins=list(plan.joins()),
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
        self.panel["title"] = plan.title_x, top + sizes.TITLE_HEIGHT / 2
        self.panel["top"], self.panel["bottom"] = top, self._sheet.bottom + 2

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
                    shape = place_signal(signal, (x, y), faces, self._sheet, self._hand)
                    self.panel["signals"].append(shape)

    def _draw_ends(self) -> None:
        sides: tuple[Side, Side] = "left", "right"
        for run in self._frame.runs:
            for (vertex, step), side in zip(run.ends, sides, strict=True):
                at = vertex.point
                caption = f"({vertex.cut})" if vertex.cut else self._captions.get(vertex)
                if not (caption or vertex.is_dead_end):
                    continue
                end = TrackEnd(kind="continues", at=at, side=side, section=step.section)
                self.panel["ends"].append(end)
                if vertex.is_dead_end and vertex.leads_on:
                    self._sheet.take(Box.around(at, 12, 8))
                elif vertex.node and not caption:
                    end["kind"] = "trap" if vertex.node.kind is NodeKind.TRAP else "buffer"
                    self._sheet.take(Box.around(at, 6, 10))
                if caption:
                    spots = ever_further(at)
                    if vertex.loose:  # its piece has room for the caption
                        half = sizes.text_width(caption, sizes.SWITCH_FONT) / 2
                        middle = at[0] + (half if side == "left" else -half), at[1]
                        spots = chain(beside(middle, -1, 4), beside(middle, -1, 70), spots)
                    self._label("caption", caption, None, spots)

    def _draw_switches(self) -> None:
        climbs = {a: b.lane - a.lane for pair in self._frame.slants for a, b in (pair, pair[::-1])}
        for vertex in self._frame.vertices:
            if not vertex.node or not vertex.node.ways:
                continue
            at = vertex.point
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
            length = berth["right"] - berth["left"]
            spots = beside(at, -1 if self._hand == "right" else 1, length / 2)
            imported = self._line.signal_to_signal
            if shape["id"] in tracks:
                clear = self._clear_spots(name, sizes.TRACK_FONT, at, length) if imported else ()
                self._label("track", name, shape["id"], chain(clear, spots, ever_further(at)))
            elif not self._line.sections[shape["id"]].has_switches:
                if imported:  # a made-up name is not worth a crowded place
                    spots = self._clear_spots(name, sizes.DETAIL_FONT, at, length)
                self._label("section", name, shape["id"], spots)

    def _clear_spots(self, name: str, size: float, at: Point, length: float) -> Iterator[Point]:
        """Spots along a section where its name is not taken for that of something next to it."""
        width = sizes.text_width(name, size)
        if width <= length:
            for spot in beside(at, -1 if self._hand == "right" else 1, (length - width) / 2):
                if self._sheet.is_free(Box.around(spot, width + size, 14)):
                    yield spot

    def _label(self, kind: LabelKind, text: str, thing: str | None, spots: Iterator[Point]) -> None:
        size = _FONTS.get(kind, sizes.SWITCH_FONT)
        width = sizes.text_width(text, size)
        if at := self._sheet.fit(spots, width + 3, min(size, 10)):
            label = Label(kind=kind, text=text, object=thing, at=at, width=width, size=size)
            self.panel["labels"].append(label)

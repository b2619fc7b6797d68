"""What stands along each piece of a level run, and so how long the piece must be."""

from collections.abc import Mapping
from dataclasses import dataclass

from peregon.line.drawing import sizes
from peregon.line.drawing.skeleton import Run, Vertex
from peregon.line.model import Line
from peregon.line.objects import Section, Signal
from peregon.line.plan import NodeKind, Step

_LONGEST_IN_THROAT = 400  # metres


@dataclass
class Piece:
    """A signal stands on the piece before it; an entry signal on the first one of its station."""

    step: Step
    is_track: bool  # it has a name on the mimic, and a train can stand on it
    rightward: Signal | None = None
    leftward: Signal | None = None
    entry_at_left: Signal | None = None
    entry_at_right: Signal | None = None
    least: float = 0


def pieces_of(run: Run, line: Line, captions: Mapping[Vertex, str] | None = None) -> list[Piece]:
    pieces = []
    for index, step in enumerate(run.steps):
        first, last = index == 0, index == len(run.steps) - 1
        section = line.sections[step.section]
        ends = [end for end, here in ((run.left, first), (run.right, last)) if here]
        stub = any(end.is_dead_end for end in ends)
        named = receiving = section.id in line.station_tracks
        if not line.signal_to_signal:  # where it is, most sections have made-up names
            named = stub or receiving or section.length > _LONGEST_IN_THROAT
        piece = Piece(step, is_track=named and not section.has_switches)
        if not (last and run.right.cut):
            piece.rightward = _own(step.signal, section)
        if not (first and run.left.cut):
            piece.leftward = _own(step.reverse.signal, section)
        if first and (block := run.left.line_step):
            piece.entry_at_left = _own(block.reverse.signal, section)
        if last and (block := run.right.line_step):
            piece.entry_at_right = _own(block.reverse.signal, section)
        above = sizes.signal_length(piece.leftward) + sizes.signal_length(piece.entry_at_right)
        below = sizes.signal_length(piece.rightward) + sizes.signal_length(piece.entry_at_left)
        if piece.is_track:
            above += sizes.text_width(section.name, sizes.TRACK_FONT) + 8
        beside = max(above, below)
        for text in ((captions or {}).get(end, "") for end in ends if end.loose):
            beside += sizes.text_width(text, sizes.SWITCH_FONT) + 6
        legs = 0 if first and run.left_bend else _leg(step.reverse, line)
        legs += 0 if last and run.right_bend else _leg(step, line)
        plain = sizes.TRACK if receiving else sizes.STUB if piece.is_track else sizes.PLAIN
        if line.signal_to_signal and not receiving:
            plain = _imported_length(step.length, stub)
            beside += 3 if beside else 0
        usual = plain if stub or not section.has_switches else sizes.TOE
        piece.least = max(usual, legs + beside)
        pieces.append(piece)
    return pieces


def _imported_length(metres: float, stub: bool) -> float:
    if metres > _LONGEST_IN_THROAT or (stub and metres > _LONGEST_IN_THROAT / 4):
        return 2 * sizes.PLAIN
    return sizes.PLAIN if stub else sizes.SHORT


def _own(signal: Signal | None, section: Section) -> Signal | None:
    """A signal at a join is drawn with the station that works it."""
    return signal if signal and signal.station == section.station else None


def _leg(arriving: Step, line: Line) -> float:
    node = arriving.node
    if not node.section:
        return 0
    least = sizes.TOE if arriving.port == "toe" else sizes.HEEL
    if line.signal_to_signal and node.kind is NodeKind.SWITCH:  # imported names are long
        return max(least, min(sizes.text_width(node.name, sizes.SWITCH_FONT) / 2 + 2, sizes.STUB))
    return least

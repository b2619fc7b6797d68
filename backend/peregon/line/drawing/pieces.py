"""What stands along each piece of a level run, and so how long the piece must be."""

from dataclasses import dataclass

from peregon.line.drawing import sizes
from peregon.line.drawing.skeleton import Run
from peregon.line.model import Line
from peregon.line.objects import Signal
from peregon.line.plan import Step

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


def pieces_of(run: Run, line: Line) -> list[Piece]:
    pieces = []
    for index, step in enumerate(run.steps):
        first, last = index == 0, index == len(run.steps) - 1
        section = line.sections[step.section]
        stub = (first and run.left.is_dead_end) or (last and run.right.is_dead_end)
        receiving = section.id in line.station_tracks
        named = stub or receiving or section.length > _LONGEST_IN_THROAT
        piece = Piece(step, is_track=named and not section.has_switches)
        if not (last and run.right.cut):
            piece.rightward = step.signal
        if not (first and run.left.cut):
            piece.leftward = step.reverse.signal
        if first and (block := run.left.line_step):
            piece.entry_at_left = block.reverse.signal
        if last and (block := run.right.line_step):
            piece.entry_at_right = block.reverse.signal
        above = sizes.signal_length(piece.leftward) + sizes.signal_length(piece.entry_at_right)
        below = sizes.signal_length(piece.rightward) + sizes.signal_length(piece.entry_at_left)
        if piece.is_track:
            above += sizes.text_width(section.name, sizes.TRACK_FONT) + 8
        legs = 0 if first and run.left_bend else _leg(step.reverse)
        legs += 0 if last and run.right_bend else _leg(step)
        plain = sizes.TRACK if receiving else sizes.STUB if piece.is_track else sizes.PLAIN
        usual = plain if stub or not section.has_switches else sizes.TOE
        piece.least = max(usual, legs + max(above, below))
        pieces.append(piece)
    return pieces


def _leg(arriving: Step) -> float:
    if not arriving.node.section:
        return 0
    return sizes.TOE if arriving.port == "toe" else sizes.HEEL

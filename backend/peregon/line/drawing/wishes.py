"""Which strand should lie above which, and what it costs to have them the other way."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations, pairwise

from peregon.line.drawing.hints import StationHints
from peregon.line.drawing.pieces import Piece
from peregon.line.drawing.skeleton import Run, Vertex
from peregon.line.drawing.slants import Frame
from peregon.line.drawing.stacking import CROSSING
from peregon.line.model import Line
from peregon.line.names import fold

Wish = tuple[int, int, float]

_ROMAN = {"I": 1, "II": 2, "III": 3, "IV": 4}
_HAND = 0.4 * CROSSING  # a source's geometry may be rough, so one hand never buys a crossing
_KEEP_RIGHT = 0.1 * CROSSING


def wishes(
    frame: Frame, pieces: Mapping[Run, list[Piece]], hints: StationHints, line: Line
) -> Iterator[Wish]:
    strand = frame.strand
    named: dict[str, int] = {}
    numbered: dict[int, int] = {}
    for run, own in pieces.items():
        for piece in own:
            name = line.sections[piece.step.section].name
            named.setdefault(fold(name), strand[run.start])
            if piece.is_track and (side := _side_by_number(name)):
                numbered.setdefault(strand[run.start], -side if hints.flip else side)
    hinted = [named[fold(name)] for name in hints.tracks if fold(name) in named]
    for upper, lower in combinations(hinted, 2):
        yield upper, lower, 0.50 * CROSSING
    yield from _double_lines(frame, line)
    for upper, lower in pairwise(sorted(numbered, key=numbered.__getitem__)):
        yield upper, lower, 1
    yield from _hands(frame, hints)
    if line.signal_to_signal and not (hints.left or hints.right):
        for leftward, rightward in opposed_tracks(frame):
            yield strand[leftward], strand[rightward], _KEEP_RIGHT


def opposed_tracks(frame: Frame) -> Iterator[tuple[Vertex, Vertex]]:
    """The ends of two tracks on one side, signalled mostly leftwards and mostly rightwards."""
    for side in (0, 1):
        ends: dict[bool, list[Vertex]] = defaultdict(list)
        for run in frame.level_runs:
            vertex = run.ends[side][0]
            lead = sum(bool(step.signal) - bool(step.reverse.signal) for step in run.steps)
            if lead and (vertex.leads_on or (vertex.is_dead_end and abs(lead) > 1)):
                ends[lead > 0].append(vertex)
        if len(ends[False]) == len(ends[True]) == 1:
            yield ends[False][0], ends[True][0]


def _double_lines(frame: Frame, line: Line) -> Iterator[Wish]:
    lines: dict[tuple[str, bool], dict[bool, int]] = defaultdict(dict)
    for run in frame.level_runs:
        for end, outwards_is_right in ((run.left, False), (run.right, True)):
            block = end.line_step
            if block and (track := line.track_of(block.section)) and track.normal_direction:
                rightward = (block.direction is track.normal_direction) == outwards_is_right
                lines[track.id.rpartition(".")[0], outwards_is_right][rightward] = frame.strand[end]
    for tracks in lines.values():
        if len(tracks) == 2:
            yield tracks[False], tracks[True], 1.5 * CROSSING


def _hands(frame: Frame, hints: StationHints) -> Iterator[Wish]:
    to_the_left = dict.fromkeys(map(fold, hints.left), True)
    to_the_left |= dict.fromkeys(map(fold, hints.right), False)
    for run in frame.runs:
        beyond = (run.right, run.left) if run.slanted else (run.left_bend, run.right_bend)
        for (vertex, step), far, rightwards in zip(run.ends, beyond, (True, False), strict=True):
            left = to_the_left.get(fold(step.node.name))
            if far and left is not None and step.port != "toe":
                rises = (left == (step.port in ("-", "a2", "b2"))) == rightwards
                upper, lower = (far, vertex) if rises else (vertex, far)
                yield frame.strand[upper], frame.strand[lower], _HAND


def _side_by_number(name: str) -> int:
    """Tracks are numbered outwards, odd ones on the side of the odd main track: below it."""
    match = re.match(r"\d+|IV|I{1,3}", name)
    number = (_ROMAN.get(match[0]) or int(match[0])) if match else 0
    return number if number % 2 else -number

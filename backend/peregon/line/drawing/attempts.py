"""Tries other slants for an imported station, where the fewest bends cost a crossing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from peregon.line.drawing.hints import StationHints
from peregon.line.drawing.lanes import Lanes
from peregon.line.drawing.pieces import Piece, pieces_of
from peregon.line.drawing.placing import Placing
from peregon.line.drawing.skeleton import Run, Vertex
from peregon.line.drawing.slants import Frame
from peregon.line.drawing.stacking import CROSSING
from peregon.line.model import Line
from peregon.line.plan import Step

_TRUSTS = 0.3, 1.2, 100.0  # ever closer to the legs that the file calls straight
_BEND = 0.3 * CROSSING
_LEAST_JOG = 100.0  # metres; a shorter link could not get to another track's far side
_WORK = 400  # runs, over all attempts after the first


class Attempt(NamedTuple):
    cost: float
    frame: Frame
    pieces: dict[Run, list[Piece]]
    placing: Placing
    lanes: Lanes
    trust: float
    jogs: frozenset[Step]


def best_attempt(
    runs: list[Run],
    hints: StationHints,
    arrivals: Sequence[Vertex],
    captions: Mapping[Vertex, str],
    line: Line,
) -> Attempt:
    def framed(trust: float, jogs: frozenset[Step] = frozenset()) -> Frame:
        return Frame([replace(run) for run in runs], line, trust, jogs)

    def stacked(frame: Frame, trust: float, jogs: frozenset[Step] = frozenset()) -> Attempt:
        pieces = {run: pieces_of(run, line, captions) for run in frame.level_runs}
        placing = Placing(frame, pieces, line)
        lanes = placing.stack(hints, arrivals)
        bends = sum(bool(run.left_bend) + bool(run.right_bend) for run in frame.runs)
        return Attempt(lanes.faults + _BEND * bends, frame, pieces, placing, lanes, trust, jogs)

    def others() -> Iterator[Attempt]:
        """Each builds on the best so far."""
        seen = [best.frame.turned]
        for trust in _TRUSTS[1:]:
            if best.lanes.crossed and (frame := framed(trust)).turned not in seen:
                seen.append(frame.turned)
                yield stacked(frame, trust)
        for toe in _toes_to_slant(best):
            if best.lanes.crossed:
                jogs = best.jogs | {toe}
                yield stacked(framed(best.trust, jogs), best.trust, jogs)

    best = stacked(framed(_TRUSTS[0]), _TRUSTS[0])
    if line.signal_to_signal:
        for attempt in islice(others(), _WORK // max(len(runs), 1)):
            best = min(best, attempt, key=lambda each: each.cost)
    return best


def _toes_to_slant(attempt: Attempt) -> list[Step]:
    """Where a track that is crossed might go on at another level, the longest links first."""
    frame = attempt.frame
    links = [
        run
        for run in filter(frame.is_link, frame.level_runs)
        if not (run.left_bend or run.right_bend)
        and run.length >= _LEAST_JOG
        and frame.strand[run.left] in attempt.lanes.crossed
    ]
    links.sort(key=lambda run: -run.length)
    return [step for run in links for _, step in run.ends if step.port == "toe"]

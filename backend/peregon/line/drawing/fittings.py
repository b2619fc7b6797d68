"""Puts level crossings and hot-axle detectors on their sections."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from peregon.line.drawing import sizes
from peregon.line.drawing.shapes import FittingShape, Point, SectionShape
from peregon.line.drawing.sheet import Sheet
from peregon.line.model import Line
from peregon.line.objects import Detector, LevelCrossing


def place_fittings(
    sections: list[SectionShape],
    line: Line,
    sheet: Sheet,
    spots: Callable[[Point], Iterator[Point]],
) -> Iterator[FittingShape]:
    """`spots` gives the places, best first, for the sign of something at a point of the track."""
    fittings: list[LevelCrossing | Detector] = [*line.crossings.values(), *line.detectors.values()]
    for section in sections:
        own = [fitting for fitting in fittings if fitting.section == section["id"]]
        for index, fitting in enumerate(own, 1):
            at = _along(section, index / (len(own) + 1))
            if sign := sheet.fit(spots(at), sizes.SIGN + 2, sizes.SIGN):
                yield FittingShape(id=fitting.id, at=at, sign=sign)


def _along(section: SectionShape, share: float) -> Point:
    """A point on the longest straight stretch of a section."""
    stretches = (pair for stroke in section["strokes"] for pair in pairwise(stroke["points"]))
    (x1, y1), (x2, y2) = max(stretches, key=lambda pair: pair[1][0] - pair[0][0])
    return round(x1 + (x2 - x1) * share, 2), round(y1 + (y2 - y1) * share, 2)

"""Keeps track of what is drawn where, and finds free room for labels."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count, pairwise
from math import ceil, dist
from typing import NamedTuple

from peregon.line.drawing import sizes
from peregon.line.drawing.shapes import Point

_CELL = 32
_TRACK_HALF_WIDTH = 2.5


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: Point, width: float, height: float) -> "Box":
        x, y = centre
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    def overlaps(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


class Sheet:
    def __init__(self, width: float) -> None:
        self.width = width
        self.top = self.bottom = 0.0
        self._cells: dict[tuple[int, int], list[Box]] = defaultdict(list)

    def take(self, box: Box) -> None:
        self.top, self.bottom = min(self.top, box.top), max(self.bottom, box.bottom)
        for cell in _cells_under(box):
            self._cells[cell].append(box)

    def take_track(self, points: Iterable[Point]) -> None:
        half = _TRACK_HALF_WIDTH
        for (x1, y1), (x2, y2) in pairwise(points):
            if y1 == y2:
                self.take(Box(min(x1, x2), y1 - half, max(x1, x2), y1 + half))
                continue
            parts = ceil(dist((x1, y1), (x2, y2)) / half)
            for share in (part / parts for part in range(parts + 1)):
                self.take(Box.around((x1 + (x2 - x1) * share, y1 + (y2 - y1) * share), 3, 3))

    def is_free(self, box: Box) -> bool:
        near = (other for cell in _cells_under(box) for other in self._cells.get(cell, ()))
        return not any(map(box.overlaps, near))

    def fit(self, spots: Iterable[Point], width: float, height: float) -> Point | None:
        """Takes the first free spot, moved in from the panel's edge if need be."""
        for x, y in spots:
            centre = round(max(width / 2, min(x, self.width - width / 2)), 1), y
            if self.is_free(box := Box.around(centre, width, height)):
                self.take(box)
                return centre
        return None


def beside(point: Point, first_side: int, reach: float) -> Iterator[Point]:
    """Spots along both sides of a level track, nearest first."""
    shifts = sorted(range(-int(reach), int(reach) + 1, 2), key=abs)
    for shift in shifts:
        yield point[0] + shift, point[1] + first_side * sizes.ASIDE
    for shift in shifts:
        yield point[0] + shift, point[1] - first_side * sizes.ASIDE


def ever_further(point: Point) -> Iterator[Point]:
    """Spots that in the end leave the tracks behind, so one of them is always free."""
    for ring in count(1):
        for shift in range(0, 4 * min(ring, 10) + 1, 4):
            for side in (-1, 1):
                y = point[1] + side * (sizes.ASIDE + 3 * (ring - 1))
                yield from ((point[0] + shift, y), (point[0] - shift, y))


def _cells_under(box: Box) -> Iterator[tuple[int, int]]:
    for column in range(int(box.left // _CELL), int(box.right // _CELL) + 1):
        for row in range(int(box.top // _CELL), int(box.bottom // _CELL) + 1):
            yield column, row

"""Puts each label in the clearest of the places that it may take."""

from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from math import ceil, cos, dist, radians, sin

from peregon.formats.graph_sheet.font import CAPITAL, width_of
from peregon.formats.graph_sheet.shapes import Point, Text

_CELL = 0.5
_TEXT_COST = 4  # covering a label is this much worse than crossing a line
_LEAD = {"start": 0.0, "middle": 0.5, "end": 1.0}

Cells = set[tuple[int, int]]


class Lettering:
    def __init__(self, left: float, right: float) -> None:
        self.labels: list[Text] = []
        self._columns = range(int(left / _CELL), int(right / _CELL) + 1)
        self._lines: Cells = set()
        self._taken: Cells = set()

    def avoid(self, points: Sequence[Point]) -> None:
        for (x0, y0), (x1, y1) in pairwise(points):
            steps = ceil(dist((x0, y0), (x1, y1)) / _CELL) or 1
            for step in range(steps + 1):
                x, y = x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps
                self._lines.add((int(x / _CELL), int(y / _CELL)))

    def reserve(self, x: float, y: float, radius: float) -> None:
        columns, rows = (
            range(int((c - radius) / _CELL), int((c + radius) / _CELL) + 1) for c in (x, y)
        )
        self._taken |= set(product(columns, rows))

    def place(self, choices: Iterable[Text], patience: float = 0.5) -> None:
        """The choices come best first; each later one must be clearer by `patience` cells."""
        best: tuple[float, Text, Cells] | None = None
        for rank, text in enumerate(choices):
            if best and best[0] <= rank * patience:
                break
            cells = _cells(text)
            covered = len(cells & self._taken) + sum(x not in self._columns for x, _ in cells)
            cost = _TEXT_COST * covered + len(cells & self._lines) + rank * patience
            if best is None or cost < best[0]:
                best = cost, text, cells
        if best:
            self.labels.append(best[1])
            # With a margin, or two minutes side by side would read as one number.
            self._taken |= {(x + step, y) for x, y in best[2] for step in (-1, 0, 1)}


def _cells(text: Text) -> Cells:
    width, height = width_of(text.text, text.size, text.bold), text.size * CAPITAL
    across, down = cos(radians(text.angle)), sin(radians(text.angle))
    columns, rows = ceil(width / _CELL * 1.3) or 1, ceil(height / _CELL * 1.3)
    return {
        (
            int((text.x + along * across + up * down) / _CELL),
            int((text.y + along * down - up * across) / _CELL),
        )
        for along in (width * (n / columns - _LEAD[text.anchor]) for n in range(columns + 1))
        for up in (height * n / rows for n in range(rows + 1))
    }

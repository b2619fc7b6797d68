"""Where times and stations fall on a page, and how a period and a line are cut into pages."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import ceil

from peregon.graph.strips import GraphStrip, StripStation

LEAST_GAP = 8.0  # between stations: room for two rows of digits and a short number
_MOST_GAP = 45.0
RIM = 4.0  # above a strip's first station and below its last
_HEADING = 5.0  # between strips
_HOUR = 3600


@dataclass(frozen=True)
class Strip:
    """A strip of the graph, or as much of it as a page holds."""

    name: str
    ys: dict[str, float]  # by station, from the top
    top: float
    bottom: float

    def joins(self, here: str, there: str) -> bool:
        stations = list(self.ys)
        return abs(stations.index(here) - stations.index(there)) == 1


@dataclass(frozen=True)
class Frame:
    start: float
    end: float
    left: float
    scale: float  # millimetres a second
    strips: Sequence[Strip]

    def x(self, time: float) -> float:
        return self.left + (time - self.start) * self.scale

    @property
    def right(self) -> float:
        return self.x(self.end)


def spans(start: float, end: float, hours: int) -> list[tuple[float, float]]:
    """Whole hours to a page. A shift with the hour of a clock change still takes one."""
    pages = max(1, ceil((end - start) / (hours * _HOUR) - 0.2))
    each = ceil((end - start) / pages / _HOUR) * _HOUR
    edges = [edge for page in range(pages) if (edge := start + page * each) < end]
    return list(pairwise([*edges, end]))


def tiers(strips: Sequence[GraphStrip], top: float, bottom: float) -> list[list[Strip]]:
    """The strips of each page. A long one goes on over the page, from the station it reached."""
    room, around = bottom - top, 2 * RIM + _HEADING
    most = int((room - 2 * RIM) // LEAST_GAP)
    pages: list[list[GraphStrip]] = []
    left = 0.0
    for strip in strips:
        gaps = max(1, len(strip["stations"]) - 1)
        each = ceil(gaps / ceil(gaps / most))
        for first in range(0, gaps, each):
            stations = strip["stations"][first : first + each + 1]
            need = (len(stations) - 1) * LEAST_GAP + around
            if need > left:
                pages.append([])
                left = room + _HEADING
            pages[-1].append(GraphStrip(name=strip["name"], stations=stations))
            left -= need
    return [_placed(page, top, room + _HEADING - len(page) * around) for page in pages]


def _gaps(stations: Sequence[StripStation], per_km: float) -> list[float]:
    kilometres = (b["distance"] - a["distance"] for a, b in pairwise(stations))
    return [max(LEAST_GAP, km * per_km) for km in kilometres]


def _placed(strips: Sequence[GraphStrip], top: float, room: float) -> list[Strip]:
    """In proportion to distance, at the largest scale that fits."""
    low, high = 0.0, 100.0
    for _ in range(24):
        per_km = (low + high) / 2
        gaps = [gap for strip in strips for gap in _gaps(strip["stations"], per_km)]
        fits = sum(gaps) <= min(room, _MOST_GAP * len(gaps))
        low, high = (per_km, high) if fits else (low, per_km)
    placed = []
    for strip in strips:
        ys = list(accumulate(_gaps(strip["stations"], low), initial=top + RIM))
        stations = (station["station"] for station in strip["stations"])
        placed.append(Strip(strip["name"], dict(zip(stations, ys, strict=True)), top, ys[-1] + RIM))
        top = ys[-1] + RIM + _HEADING
    return placed

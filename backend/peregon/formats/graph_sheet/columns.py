"""The columns on either side of the grid."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from peregon.formats.graph_sheet.font import fitted, width_of
from peregon.formats.graph_sheet.frame import Strip
from peregon.formats.graph_sheet.shapes import INK, QUIET, Path, Shape, Text, outline
from peregon.formats.paperwork.words import Words
from peregon.graph.report.period import Period
from peregon.graph.report.speeds import Hop, speed_of
from peregon.graph.running_times import RunningTimes
from peregon.line.norms import Category
from peregon.line.objects import LineTrack

HEAD = 17.0
_NAME, _FIGURE, _RULE = 2.8, 2.3, "#9aa3a9"
_WIDEST_NAME = 34.0

Hops = Sequence[tuple[Category, Hop]]


@dataclass(frozen=True)
class Column:
    """It has a value at each station, or one or two between each pair."""

    key: str
    width: float
    at: Callable[[str], str] | None = None
    between: Callable[[str, str], list[str]] | None = None


class Columns:
    def __init__(self, period: Period, usual: RunningTimes, hops: Hops, say: Words) -> None:
        self._period, self._usual, self._say = period, usual, say
        self._hops: dict[tuple[str, str], list[tuple[Category, Hop]]] = {}
        for category, hop in hops:
            self._hops.setdefault((hop.start, hop.end), []).append((category, hop))
        stations = period.line.stations
        widest = max(width_of(station.name, _NAME, True) for station in stations.values())
        names = Column("stations", min(_WIDEST_NAME, max(22, widest + 2.1)), period.station_name)
        self.left = [
            Column("freight time", 5, between=self._both(self._norm, Category.FREIGHT)),
            Column("passenger time", 5, between=self._both(self._norm, Category.PASSENGER)),
            names,
            Column("block", 6, between=lambda a, b: [say(self._tracks(a, b)[0].system)]),
            Column("tracks", 4, between=lambda a, b: [str(len(self._tracks(a, b)))]),
        ]
        self.right = [
            names,
            Column("km", 8, at=lambda station: say.figure(stations[station].km)),
            Column("length", 6, between=lambda a, b: [say.figure(period.links[a, b][0])]),
            Column("passenger", 4.5, between=self._both(self._count, Category.PASSENGER)),
            Column("freight", 4.5, between=self._both(self._count, Category.FREIGHT)),
            Column("speed", 6.5, between=self._both(self._speed, Category.FREIGHT)),
        ]

    def draw(self, columns: list[Column], x: float, strips: Sequence[Strip]) -> Iterator[Shape]:
        top = strips[0].top
        for column in columns:
            middle, title = x + column.width / 2, self._say(f"column.{column.key}")
            if column.key == "stations":
                yield Text(middle, top - HEAD / 2 + 0.8, title, _FIGURE, QUIET, "middle")
            else:
                yield Text(middle + 0.7, top - 1, title, 2.1, QUIET, angle=-90)
            yield Path(outline(x, top - HEAD, x + column.width, top), _RULE)
            for strip in strips:
                yield Path(outline(x, strip.top, x + column.width, strip.bottom), _RULE)
                yield from _values(column, x, strip)
            x += column.width

    @staticmethod
    def _both(
        value: Callable[[str, str, Category], str], category: Category
    ) -> Callable[[str, str], list[str]]:
        return lambda upper, lower: [value(upper, lower, category), value(lower, upper, category)]

    def _tracks(self, here: str, there: str) -> list[LineTrack]:
        return [t for t in self._period.line.line_tracks_at[here] if there in (t.start, t.end)]

    def _norm(self, start: str, end: str, category: Category) -> str:
        seconds = self._usual.usual(category, start, end)
        return "—" if seconds is None else str(round(seconds / 60))

    def _count(self, start: str, end: str, category: Category) -> str:
        kinds = (kind for kind, _ in self._hops.get((start, end), ()))
        return str(sum(kind.carries_passengers == category.carries_passengers for kind in kinds))

    def _speed(self, start: str, end: str, category: Category) -> str:
        hops = (hop for kind, hop in self._hops.get((start, end), ()) if kind is category)
        return self._say.figure(speed_of(hops)["technical"])


def _values(column: Column, x: float, strip: Strip) -> Iterator[Shape]:
    middle = x + column.width / 2
    for station, y in strip.ys.items():
        if column.at is None:
            yield Path(((x, y), (x + column.width, y)), _RULE)
        elif column.key == "stations":
            name, size = fitted(column.at(station), _NAME, column.width - 2)
            yield Text(x + 1, y + 0.9, name, size, bold=True)
        else:
            yield Text(middle, y + 0.8, column.at(station), _FIGURE, INK, "middle")
    for (upper, top), (lower, bottom) in pairwise(strip.ys.items()):
        values = column.between(upper, lower) if column.between else []
        if set(values) == {"—"}:
            continue
        y = (top + bottom) / 2
        for value, drop in zip(values, (-0.7, 2.2) if len(values) == 2 else (0.8,), strict=False):
            yield Text(middle, y + drop, value, _FIGURE, INK, "middle")
        if len(values) == 2:
            yield Path(((middle - 1.4, y), (middle + 1.4, y)), QUIET, 0.1)

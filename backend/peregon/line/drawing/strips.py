"""Chains stations and block lines into strips. A branch starts a strip of its own."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from peregon.line.drawing.shapes import Side
from peregon.line.drawing.skeleton import Run, Vertex
from peregon.line.model import Line
from peregon.line.objects import Direction, LineTrack
from peregon.line.plan import Step


class Limit(NamedTuple):
    """Where a line track meets a station."""

    station: str
    side: Side
    vertex: Vertex


@dataclass(eq=False)
class BlockLine:
    id: str
    tracks: list[LineTrack]
    rightwards: Direction
    left: list[Limit]  # one for each track; none at the boundary
    right: list[Limit]

    def station_at(self, side: Side) -> str | None:
        """The station that can stand on that side of the line with its tracks joined."""
        limits = self.left if side == "left" else self.right
        return limits[0].station if limits and all(x.side != side for x in limits) else None


@dataclass(eq=False)
class Joining:
    """The tracks by which one station's right side is joined to another's left."""

    left: list[Limit]
    right: list[Limit]

    def station_at(self, side: Side) -> str:
        return (self.left if side == "left" else self.right)[0].station


Strip = list[str | BlockLine | Joining]


def limits_of(runs: Mapping[str, list[Run]]) -> Iterator[tuple[Limit, Step]]:
    """Each with the first step beyond it."""
    for station, own in runs.items():
        for run in own:
            for limit in (Limit(station, "left", run.left), Limit(station, "right", run.right)):
                if beyond := limit.vertex.line_step:
                    yield limit, beyond


def joined_limits(runs: Mapping[str, list[Run]]) -> list[tuple[Limit, Limit]]:
    """The two sides of each join between stations, the one on a station's right first."""
    sides = defaultdict(list)
    for limit, beyond in limits_of(runs):
        if not beyond.direction:
            sides[limit.vertex.node].append(limit)
    return [(a, b) if a.side == "right" else (b, a) for a, b in sides.values()]


def joinings(joins: list[tuple[Limit, Limit]]) -> list[Joining]:
    """Those with most tracks come first, then those between the best-connected stations."""
    found: dict[tuple[str, str], Joining] = defaultdict(lambda: Joining([], []))
    for a, b in joins:
        if a.side != b.side:
            found[a.station, b.station].left.append(a)
            found[a.station, b.station].right.append(b)
    degree = Counter(station for pair in found for station in pair)
    order = sorted(found, key=lambda p: (-len(found[p].left), -degree[p[0]] - degree[p[1]]))
    return [found[pair] for pair in order]


def block_lines(line: Line, runs: Mapping[str, list[Run]]) -> list[BlockLine]:
    limits: dict[tuple[str | None, Direction | None], Limit] = {}  # by track and way out
    for limit, block in limits_of(runs):
        limits[line.sections[block.section].line_track, block.direction] = limit
    grouped = defaultdict(list)
    for track in line.line_tracks.values():
        grouped[track.id if track.single else track.id.rpartition(".")[0]].append(track)
    lines = []
    for name, tracks in grouped.items():
        starts, ends = (
            [limits[track.id, way] for track in tracks if (track.id, way) in limits]
            for way in (Direction.ODD, Direction.EVEN)
        )
        if starts[0].side == "right" if starts else ends[0].side == "left":
            lines.append(BlockLine(name, tracks, Direction.ODD, starts, ends))
        else:
            lines.append(BlockLine(name, tracks, Direction.EVEN, ends, starts))
    return lines


def chain(stations: list[str], lines: Sequence[BlockLine | Joining]) -> list[Strip]:
    """At a junction the strip goes on along the line that is written first."""
    free_stations, free_lines = dict.fromkeys(stations), list(lines)

    def extend(station: str | None, towards: Side, back: Side) -> Strip:
        strip: Strip = []
        while station:
            ways = (x for x in free_lines if x.station_at(back) == station)
            onward = next(
                (
                    x
                    for x in ways
                    if isinstance(x, BlockLine) or x.station_at(towards) in free_stations
                ),
                None,
            )
            if not onward:
                break
            free_lines.remove(onward)
            strip.append(onward)
            station = onward.station_at(towards)
            if station is None or station not in free_stations:
                break
            del free_stations[station]
            strip.append(station)
        return strip

    strips: list[Strip] = []
    while free_stations:
        first = next(iter(free_stations))
        del free_stations[first]
        right = extend(first, "right", "left")
        strips.append([*reversed(extend(first, "left", "right")), first, *right])
    return strips + [[rest] for rest in free_lines if isinstance(rest, BlockLine)]

"""Chains stations and block lines into strips. A branch starts a strip of its own."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from peregon.line.drawing.shapes import Side
from peregon.line.drawing.skeleton import Run, Vertex
from peregon.line.model import Line
from peregon.line.objects import Direction, LineTrack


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


Strip = list[str | BlockLine]


def block_lines(line: Line, runs: Mapping[str, list[Run]]) -> list[BlockLine]:
    limits: dict[tuple[str | None, Direction | None], Limit] = {}  # by track and way out
    for station, own in runs.items():
        for run in own:
            for limit in (Limit(station, "left", run.left), Limit(station, "right", run.right)):
                if block := limit.vertex.line_step:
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


def chain(stations: list[str], lines: list[BlockLine]) -> list[Strip]:
    """At a junction the strip goes on along the line that is written first."""
    free_stations, free_lines = dict.fromkeys(stations), list(lines)

    def extend(station: str | None, towards: Side, back: Side) -> Strip:
        strip: Strip = []
        while station:
            onward = next((x for x in free_lines if x.station_at(back) == station), None)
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
    return strips + [[rest] for rest in free_lines]

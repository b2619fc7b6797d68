"""The graph's strips: the main line, and one for each branch, led by its junction."""

from collections.abc import Iterator
from itertools import pairwise

from typing_extensions import TypedDict

from peregon.line.model import Line


class StripStation(TypedDict):
    station: str
    distance: float  # km from the strip's top


class GraphStrip(TypedDict):
    """Top to bottom, so that odd trains descend."""

    name: str
    stations: list[StripStation]


def strips_of(line: Line) -> list[GraphStrip]:
    """Every line between two stations is on exactly one strip."""
    lengths = {
        (track.start, track.end): sum(line.sections[block].length for block in track.blocks) / 1000
        for track in line.line_tracks.values()
        if track.start and track.end
    }
    for start, end in line.joins:
        if start != end and (end, start) not in lengths:
            lengths.setdefault((start, end), abs(line.stations[end].km - line.stations[start].km))
    left, ways = dict(lengths), []
    while left:
        ways.append(way := _longest_way(left))
        for link in pairwise(way):
            del left[link]
    placed = {station for way in ways for station in way}
    ways += [[station] for station in line.stations if station not in placed]
    return [_strip(way, lengths, line) for way in ways]


def _longest_way(links: dict[tuple[str, str], float]) -> list[str]:
    onward: dict[str, list[str]] = {}
    for start, end in links:
        onward.setdefault(start, []).append(end)
    entered = {end for _, end in links}
    best: dict[str, tuple[float, list[str]]] = {}
    for top in [start for start in onward if start not in entered] or list(onward)[:1]:
        for station in _ends_first(top, onward):
            ways = [
                (links[station, end] + length, [station, *way])
                for end in onward.get(station, ())
                for length, way in [best.get(end, (0, [end]))]  # a ring closes on itself
            ]
            best.setdefault(station, max(ways, key=lambda way: way[0], default=(0, [station])))
    return max(best.values(), key=lambda way: way[0])[1]


def _ends_first(top: str, onward: dict[str, list[str]]) -> Iterator[str]:
    seen, stack = {top}, [top]
    while stack:
        following = next((s for s in onward.get(stack[-1], ()) if s not in seen), None)
        if following:
            seen.add(following)
            stack.append(following)
        else:
            yield stack.pop()


def _strip(way: list[str], lengths: dict[tuple[str, str], float], line: Line) -> GraphStrip:
    stations, distance = [StripStation(station=way[0], distance=0)], 0.0
    for link in pairwise(way):
        distance += distance_between(*link, lengths[link], line)
        stations.append(StripStation(station=link[1], distance=round(distance, 3)))
    names = dict.fromkeys(line.stations[station].name for station in (way[0], way[-1]))
    return GraphStrip(name=" — ".join(names), stations=stations)


def distance_between(start: str, end: str, length: float, line: Line) -> float:
    """Axis to axis. A branch may count its kilometres afresh; then its blocks' length serves."""
    by_km = abs(line.stations[end].km - line.stations[start].km)
    return by_km if length <= by_km <= length + 10 else length

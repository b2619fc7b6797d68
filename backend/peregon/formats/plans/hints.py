"""Turns the source's geometry into hints for the drawing."""

from collections import defaultdict
from statistics import median
from typing import Any

from peregon.formats.plans.network import Network, Point


def drawing_hints(
    network: Network, sections: dict[int, str], junctions: dict[Point, str]
) -> dict[str, Any]:
    """A station's `draw` entry, given the names of its sections and junctions."""
    heights: dict[str, list[float]] = defaultdict(list)
    for piece in network.pieces:
        if piece.section in sections and piece.length > 300 and piece.track.shape:
            heights[sections[piece.section]] += [y for _, y in piece.track.shape]
    tracks = sorted(heights, key=lambda name: -median(heights[name]))
    return {"tracks": tracks} if junctions and len(tracks) > 1 else {}

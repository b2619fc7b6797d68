"""Turns the source's geometry into hints for the drawing: the hand of each switch."""

from collections.abc import Iterator
from itertools import pairwise
from math import atan2, dist, pi
from typing import Any

from peregon.formats.plans.network import Leg, Network, Point

Place = tuple[float, float]

_SAME = 1e-4  # radians


def drawing_hints(
    network: Network, sections: dict[int, str], junctions: dict[Point, str]
) -> dict[str, Any]:
    """A station's `draw` entry, given the names of its sections and junctions."""
    hints: dict[str, list[str]] = {}
    for point, name in junctions.items():
        if hand := (point.junction and point.junction.minus_hand) or _hand(point):
            hints.setdefault(hand, []).append(name)
    return dict(sorted(hints.items()))


def _hand(point: Point) -> str | None:
    """The side on which the second leg lies, looking away from the junction."""
    for ports in (("+", "-"), ("b1", "b2"), ("a1", "a2")):
        if not all(port in point.legs for port in ports):
            continue
        first, second = (list(_course(point.legs[port])) for port in ports)
        if len(first) < 2 or len(second) < 2:
            continue
        # The legs may share their first stretch, so look ever further until they part.
        for far in sorted(dist(way[0], place) for way in (first, second) for place in way[1:]):
            turn = (_bearing(second, far) - _bearing(first, far) + pi) % (2 * pi) - pi
            if far and abs(turn) > _SAME:
                return "left" if turn > 0 else "right"
    return None


def _course(leg: Leg) -> Iterator[Place]:
    """The shape of the leg's own track, from the junction on."""
    piece, upwards = leg.piece, leg is leg.piece.up
    shape = piece.track.shape if upwards else piece.track.shape[::-1]
    if not piece.track.length:
        yield from shape
        return
    behind = piece.start if upwards else piece.track.length - piece.end
    skip = behind / piece.track.length * sum(dist(a, b) for a, b in pairwise(shape))
    for a, b in pairwise(shape):
        if 0 <= skip < (length := dist(a, b)):
            yield _between(a, b, skip / length)
        if (skip := skip - length) < 0:
            yield b


def _bearing(course: list[Place], far: float) -> float:
    """Of the place on a course that is so far from its start, or else of its end."""
    start, place = course[0], course[-1]
    for a, b in pairwise(course):
        if (near := dist(start, a)) < far <= (further := dist(start, b)):
            place = _between(a, b, (far - near) / (further - near))
            break
    return atan2(place[1] - start[1], place[0] - start[0])


def _between(a: Place, b: Place, share: float) -> Place:
    return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share

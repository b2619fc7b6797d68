"""Decides which way is odd, and how far along the line each point lies."""

from collections import deque

from peregon.formats.plans.network import Leg, Network, Point

_NEAR_SIDE = ("toe", "a", "a1", "a2")


def orient(network: Network) -> None:
    """Odd is the way of the kilometres, or else that most track is drawn or written in."""
    seen: set[Point] = set()
    for start in network.points:
        if start not in seen:
            points = _spread(start)
            seen.update(points)
            legs = [leg for point in points for leg in point.legs.values()]
            if sum(_progress(leg) for leg in legs if leg.odd) < 0:
                for leg in legs:
                    leg.odd = not leg.odd
                for point in points:
                    point.metres = -point.metres
            origin = min(point.metres for point in points)
            for point in points:
                point.metres -= origin


def _spread(start: Point) -> list[Point]:
    """Round a balloon loop both ways meet, and the first to come decides."""
    near_side_is_odd, laid, queue = {start: False}, set[Leg](), deque([start])
    while queue:
        point = queue.popleft()
        for port, leg in point.legs.items():
            if leg in laid:
                continue
            leg.odd = (port in _NEAR_SIDE) == near_side_is_odd[point]
            leg.back.odd = not leg.odd
            laid |= {leg, leg.back}
            if leg.to not in near_side_is_odd:
                near_side_is_odd[leg.to] = (leg.back.port in _NEAR_SIDE) == leg.back.odd
                leg.to.metres = point.metres + leg.piece.length * (1 if leg.odd else -1)
                queue.append(leg.to)
    return list(near_side_is_odd)


def _progress(leg: Leg) -> float:
    shape, km = leg.piece.track.shape, leg.piece.track.km
    leftwards = km[1] < km[0] if km else bool(shape) and shape[-1][0] < shape[0][0]
    return leg.piece.length * (1 if (leg is leg.piece.up) != leftwards else -1)

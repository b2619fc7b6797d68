"""Technical and sectional speed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from peregon.graph.report.view import SpeedView
from peregon.graph.strips import strips_of
from peregon.line.model import Line
from peregon.line.objects import Direction
from peregon.protocol.state import EventView
from peregon.protocol.times import to_seconds

Links = Mapping[tuple[str, str], tuple[float, Direction]]


@dataclass(frozen=True, slots=True)
class Hop:
    """A train's run between neighbouring stations."""

    start: str
    end: str
    direction: Direction
    km: float
    left: float
    moving: float  # seconds
    stood: float  # seconds at `start`, if that was an intermediate station


def links_of(line: Line) -> Links:
    """The kilometres and the direction from each station to each of its neighbours."""
    links = {}
    for strip in strips_of(line):
        for upper, lower in pairwise(strip["stations"]):
            km = lower["distance"] - upper["distance"]
            links[upper["station"], lower["station"]] = km, Direction.ODD
            links[lower["station"], upper["station"]] = km, Direction.EVEN
    return links


def hops_of(events: Sequence[EventView], links: Links) -> list[Hop]:
    """A gap in the record may hide a stop, so it adds neither distance nor time."""
    hops: list[Hop] = []
    for left, reached in pairwise(events):
        link = left["station"], reached["station"]
        if link not in links or left["kind"] == "arrival" or reached["kind"] == "departure":
            continue
        km, direction = links[link]
        start, end = to_seconds(left["time"]), to_seconds(reached["time"])
        came = hops[-1] if hops and hops[-1].end == link[0] else None
        stood = max(0, start - came.left - came.moving) if came else 0
        hops.append(Hop(*link, direction, km, start, end - start, stood))
    return hops


def speed_of(hops: Iterable[Hop]) -> SpeedView:
    km = moving = hours = 0.0
    for hop in hops:
        km += hop.km
        moving += hop.moving / 3600
        hours += (hop.moving + hop.stood) / 3600
    return SpeedView(
        train_km=round(km, 1),
        moving_hours=round(moving, 2),
        hours=round(hours, 2),
        technical=round(km / moving, 1) if moving else None,
        sectional=round(km / hours, 1) if moving else None,
        coefficient=round(moving / hours, 2) if moving else None,
    )

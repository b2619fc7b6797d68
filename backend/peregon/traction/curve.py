"""A running curve: a train's speed and time against the place of its head."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, inf, sqrt
from typing import NamedTuple

from peregon.traction.performance import Performance
from peregon.traction.profile import Profile
from peregon.traction.running import speeds_over, times_over

_CELL = 10.0
_MOST_CELLS = 5000


class Limit(NamedTuple):
    """It holds from when the head reaches `start` until the tail has cleared `end`."""

    start: float
    end: float
    speed: float  # m/s


@dataclass(frozen=True, slots=True)
class Curve:
    """Metres, m/s and seconds. Between two points the acceleration is taken as constant."""

    places: Sequence[float]
    speeds: Sequence[float]
    times: Sequence[float]

    @property
    def seconds(self) -> float:
        return self.times[-1] - self.times[0]

    def speed_at(self, place: float) -> float:
        k, share = _between(self.places, place)
        return sqrt(self.speeds[k] ** 2 * (1 - share) + self.speeds[k + 1] ** 2 * share)

    def time_at(self, place: float) -> float:
        """Infinite beyond the curve's end."""
        if place > self.places[-1] + 1e-6:
            return inf
        k, share = _between(self.places, place)
        first, last = self.speeds[k], self.speeds[k + 1]
        if share and first + last:
            share *= (first + last) / (first + self.speed_at(place))
        return self.times[k] + share * (self.times[k + 1] - self.times[k])

    def place_at(self, time: float) -> float:
        """Infinite beyond the curve's end."""
        if time > self.times[-1]:
            return inf
        k, share = _between(self.times, time)
        first, last = self.speeds[k], self.speeds[k + 1]
        if first + last:
            share *= (2 * first + (last - first) * share) / (first + last)
        return self.places[k] + share * (self.places[k + 1] - self.places[k])

    def fastest(self, start: float, end: float) -> float:
        inside = self.speeds[bisect_left(self.places, start) : bisect_right(self.places, end)]
        return max(self.speed_at(start), self.speed_at(end), *inside)


def _between(values: Sequence[float], value: float) -> tuple[int, float]:
    k = min(max(bisect_right(values, value) - 1, 0), len(values) - 2)
    return k, min(max((value - values[k]) / (values[k + 1] - values[k]), 0), 1)


def limit_for(train: Performance, limits: Sequence[Limit], head: float) -> float:
    held = (limit.speed for limit in limits if limit.start <= head < limit.end + train.length)
    return min(train.top_speed, min(held, default=inf))


def allowed(train: Performance, limits: Sequence[Limit], start: float, end: float) -> list[Limit]:
    """The limits as they bind the head, end to end, each different from the one before."""
    changes = (edge for limit in limits for edge in (limit.start, limit.end + train.length))
    edges = sorted({round(edge, 3) for edge in changes if start + 0.01 < edge < end - 0.01})
    row: list[Limit] = []
    for here, there in pairwise([start, *edges, end]):
        speed = limit_for(train, limits, (here + there) / 2)
        row.append(Limit(row.pop().start if row and row[-1].speed == speed else here, there, speed))
    return row


def run_curve(
    train: Performance,
    start: float,
    end: float,
    limits: Sequence[Limit] = (),
    profile: Profile | None = None,
    *,
    starts: bool = True,
    stops: bool = False,
) -> Curve:
    """From rest if it `starts`, and otherwise from the limit. Raises Stall."""
    longest = max(_CELL, (end - start) / _MOST_CELLS)
    places, cells = [start], []
    for here, there, speed in allowed(train, limits, start, end):
        count = max(ceil((there - here) / longest), 2)
        cells += [((there - here) / count, speed)] * count
        places += (here + (there - here) * k / count for k in range(1, count + 1))
    at_rest = [0] * starts + [len(cells)] * stops
    speeds = speeds_over(train, cells, at_rest, profile, start, may_stall=True)
    return Curve(places, speeds, times_over(cells, speeds))

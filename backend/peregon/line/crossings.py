"""The timing of a level crossing. The rule book's 0.28 stands for 1/3.6."""

from collections.abc import Iterator, Sequence
from math import ceil, floor, sqrt
from typing import NamedTuple

KMH = 0.28  # m/s
VEHICLE, STOP_LINE = 24, 5  # m
ROAD_SPEED = 8  # km/h
DETECTION = 4  # s, with coded track circuits
MARGIN = 10  # s
LIGHT_ENGINE = 0.8  # m/s², the quickest that anything starts
BARRIER_DELAY = (VEHICLE + STOP_LINE) / (KMH * ROAD_SPEED)
LEAST_EXCESS = 20  # s of needless warning, above which the closing is delayed
_SHORT_ZONE = 200  # m


class Zone(NamedTuple):
    length: float  # m
    limit: float  # km/h


class Stretch(NamedTuple):
    """Run at one speed, or at one acceleration."""

    length: float
    entering: float  # km/h
    leaving: float
    time: float  # s


def clearing_time(length: float) -> float:
    return (length + VEHICLE + STOP_LINE) / (KMH * ROAD_SPEED)


def warning_time(length: float, detection: float = DETECTION) -> float:
    """Seconds for the slowest road vehicle to clear a crossing of this length."""
    return clearing_time(length) + detection + MARGIN


def approach_length(length: float, speed: float, detection: float = DETECTION) -> float:
    """Metres from the crossing at which a train at `speed` km/h must start the warning."""
    return KMH * speed * warning_time(length, detection)


def quickest_run(
    zones: Sequence[Zone], acceleration: float = LIGHT_ENGINE, *, from_rest: bool = False
) -> Iterator[Stretch]:
    """A light engine, which slows at once and does not speed up in a short zone.

    The last zone goes on beyond the crossing, so it is never a short one.
    """
    speed = 0 if from_rest or not zones else zones[0].limit
    for index, (length, limit) in enumerate(zones):
        if 0 < index < len(zones) - 1 and length <= _SHORT_ZONE:
            limit = min(limit, zones[index - 1].limit)
        speed = min(speed, limit)
        reached = min(limit, sqrt(speed**2 + 2 * acceleration * length / KMH**2))
        if reached > speed:
            time = KMH * (reached - speed) / acceleration
            gaining = KMH * (reached + speed) / 2 * time
            yield Stretch(gaining, speed, reached, time)
            length, speed = length - gaining, reached
        if length > 1e-6:
            yield Stretch(length, speed, speed, length / (KMH * speed))


def closing_delay(actual: float, needed: float) -> int:
    excess = _between(actual, needed)
    return floor(excess) if excess > LEAST_EXCESS else 0


def starting_delay(reached_in: float, needed: float) -> int:
    """How long a signal waits, so that a train which starts from it gives the whole warning."""
    return max(0, ceil(_between(needed, reached_in)))


def _between(later: float, earlier: float) -> float:
    """The method takes times to a tenth of a second before it rounds their difference."""
    return (round(later * 10) - round(earlier * 10)) / 10

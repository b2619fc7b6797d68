"""The three braking distances that a block must hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, inf

from peregon.traction.performance import KMH, Performance
from peregon.traction.profile import Profile

# Emergency, full service and service braking use 1, 0.8 and 0.6 of the brakes' force.
EMERGENCY, SERVICE = 1 / 0.8, 0.6 / 0.8
AUTOSTOP = 12.0  # seconds until cab signalling applies the brake
REACTION = 9.0  # for the cab aspect to change, and the driver to see it

Distances = tuple[float, float, float]  # A, B and C


@dataclass(frozen=True, slots=True)
class Need:
    """At one signal. It has no distances where the train is too slow to be checked."""

    speed: float  # km/h, all-out
    rounded: int  # up to a multiple of 10
    gradient: float = 0
    distances: Distances | None = None

    @property
    def governing(self) -> float:
        return max(self.distances) if self.distances else 0


class NotInTable(Exception):
    def __init__(self, speed: float) -> None:
        self.speed = speed


@dataclass(frozen=True, slots=True)
class Brakes:
    """Speeds are km/h. An engineer's own `table` of distances by speed replaces the formulas."""

    train: Performance
    carries_passengers: bool = False
    profile: Profile | None = None
    yellow_speed: float = 50
    unchecked_speed: float = 50
    table: Sequence[tuple[float, Distances]] = ()

    @property
    def delay(self) -> float:
        """Seconds until the brakes act along the whole train."""
        return 4 if self.carries_passengers else 10

    def capped(self, speed: float) -> Distances:
        """The speeds from which A, B and C are taken."""
        service, yellow = (120, 140) if self.carries_passengers else (80, 90)
        return min(speed, service), speed, min(speed, yellow)

    def need(self, place: float, speed: float) -> Need:
        rounded = 10 * ceil(speed / 10 - 1e-6)
        if rounded <= self.unchecked_speed:
            return Need(speed, rounded)
        if self.table:
            a, b, c = (self._looked_up(v)[k] for k, v in enumerate(self.capped(rounded)))
            return Need(speed, rounded, 0, (a, b, c))
        gradient, reach = 0.0, 0.0
        distances = self._distances(rounded, gradient)
        # A steeper fall makes the distance longer, which may take in a steeper one still.
        while self.profile and reach < max(distances) < inf:
            reach = max(distances)
            gradient = self.profile.steepest_fall(place, place + reach, self.train.length)
            distances = self._distances(rounded, gradient)
        return Need(speed, rounded, gradient, distances)

    def decelerations(self, gradient: float) -> Distances:
        full, gravity = self.train.braking, self.train.gravity(gradient)
        return full + gravity, full * EMERGENCY + gravity, full * SERVICE + gravity

    def _looked_up(self, speed: float) -> Distances:
        rows = [row for row in self.table if row[0] >= speed]
        if not rows:
            raise NotInTable(speed)
        return min(rows)[1]

    def _distances(self, speed: float, gradient: float) -> Distances:
        a, b, c = (
            _distance(start * KMH, end * KMH, self.delay + wait, deceleration)
            for start, end, wait, deceleration in zip(
                self.capped(speed),
                (0, 0, self.yellow_speed),
                (0, AUTOSTOP, REACTION),
                self.decelerations(gradient),
                strict=True,
            )
        )
        return a, b, c


def _distance(speed: float, end: float, idle: float, deceleration: float) -> float:
    if speed <= end:
        return 0
    if deceleration <= 0:
        return inf
    return ceil(speed * idle + (speed * speed - end * end) / (2 * deceleration))

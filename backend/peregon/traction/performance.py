"""How a train accelerates and brakes. Metres and seconds; gradients in ‰, rising above zero."""

from dataclasses import dataclass, replace
from math import sqrt

from peregon.line.norms import Category
from peregon.traction.haul import ROTATING_MASS, G, Haul

KMH = 1 / 3.6
SPEED_ON_YELLOW = 60 * KMH
SPEED_ON_TWO_YELLOWS = 50 * KMH
SHORT_OF_SIGNAL = 30.0  # where a driver stops in front of a closed signal
CRAWL = 5 * KMH  # in traffic, a train that would stall is helped on at this speed
LEAST_BRAKING = 0.05  # in traffic, however steep the fall


@dataclass(frozen=True, slots=True)
class Performance:
    length: float
    top_speed: float
    acceleration: float  # on the level; with a haul, only its mean while it starts
    braking: float  # full service, on the level
    haul: Haul | None = None

    def gravity(self, gradient: float) -> float:
        """What a gradient takes from the acceleration, and adds to the braking."""
        return G * gradient / 1000 / (self.haul.rotating_mass if self.haul else ROTATING_MASS)

    def acceleration_at(self, speed: float, gradient: float = 0) -> float:
        if self.haul:
            return self.gravity(self.haul.pull_at(speed / KMH) - gradient)
        return self.acceleration - self.gravity(gradient)

    def braking_on(self, gradient: float) -> float:
        return max(self.braking + self.gravity(gradient), LEAST_BRAKING)

    def all_out(self) -> "Performance":
        return replace(self, haul=replace(self.haul, share=1)) if self.haul else self

    def speed_to_reach(self, speed: float, distance: float, gradient: float = 0) -> float:
        """The highest speed from which the train can slow to `speed` within `distance`."""
        braking = self.braking_on(gradient) if gradient else self.braking
        return sqrt(speed * speed + 2 * braking * max(distance, 0))

    def braking_distance(self, speed: float) -> float:
        return speed * speed / (2 * self.braking)

    def time_from_rest(self, distance: float) -> float:
        return sqrt(2 * max(distance, 0) / self.acceleration)

    def time_to_stop(self, distance: float, speed: float, limit: float) -> float:
        """From `speed`, running no faster than `limit`, to a stand `distance` further on."""
        a, b = self.acceleration, self.braking
        if distance <= self.braking_distance(speed):
            return 2 * distance / speed if speed else 0
        peak = min(max(limit, speed), sqrt((2 * a * distance + speed * speed) * b / (a + b)))
        cruising = distance - (peak * peak - speed * speed) / (2 * a) - self.braking_distance(peak)
        return (peak - speed) / a + cruising / peak + peak / b

    def stopping_point(self, track_length: float, at_platform: bool) -> float:
        """How far along a station track the head stops. A platform is centred on the axis."""
        at_signal = max(track_length - SHORT_OF_SIGNAL, track_length / 2)
        return min((track_length + self.length) / 2, at_signal) if at_platform else at_signal


_TYPICAL = {
    Category.PASSENGER: Performance(420, 120 * KMH, 0.3, 0.5),
    Category.SUBURBAN: Performance(220, 110 * KMH, 0.6, 0.6),
    Category.FREIGHT: Performance(800, 80 * KMH, 0.12, 0.3),
    Category.OTHER: Performance(200, 80 * KMH, 0.3, 0.4),
}


def typical(category: Category, length: float | None = None) -> Performance:
    return replace(_TYPICAL[category], length=length) if length else _TYPICAL[category]

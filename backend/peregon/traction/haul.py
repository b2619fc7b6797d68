"""The forces on a train of known mass: tractive effort, resistance and gravity."""

from bisect import bisect_right
from dataclasses import dataclass

G = 9.81
ROTATING_MASS = 1.06


@dataclass(frozen=True, slots=True)
class Haul:
    """In the units of traction tables: tonnes, km/h, kN and N/kN."""

    mass: float
    effort: tuple[tuple[float, float], ...]  # by rising speed
    resistance: tuple[float, float, float]  # a + b·v + c·v²
    rotating_mass: float = ROTATING_MASS
    share: float = 0.9  # of the effort, that the driver uses

    def effort_at(self, kmh: float) -> float:
        """All that the locomotive has. Beyond the table, its power stays the same."""
        after = bisect_right(self.effort, kmh, key=lambda point: point[0])
        if not after:
            return self.effort[0][1]
        speed, force = self.effort[after - 1]
        if after == len(self.effort):
            return force * speed / kmh if speed else force
        faster, then = self.effort[after]
        return force + (then - force) * (kmh - speed) / (faster - speed)

    def resistance_at(self, kmh: float) -> float:
        a, b, c = self.resistance
        return a + (b + c * kmh) * kmh

    def pull_at(self, kmh: float) -> float:
        """N/kN left over on level track, which is also the ‰ that it can climb at that speed."""
        return 1000 * self.share * self.effort_at(kmh) / (self.mass * G) - self.resistance_at(kmh)

"""The train that a line file gives for a category."""

from dataclasses import replace

from peregon.line.haulage import TrainEntry
from peregon.line.model import Line
from peregon.line.norms import Category
from peregon.traction.haul import Haul
from peregon.traction.performance import KMH, Performance, typical

# Round figures for jointed track: loaded four-axle wagons, and coaches.
_WAGONS = (0.92, 0.006, 0.00015)
_COACHES = (1.2, 0.012, 0.0002)
_STARTING_SPEEDS = (5, 15, 25, 35)  # km/h
_LEAST_ACCELERATION = 0.01


def train_of(
    category: Category, line: Line, length: float | None = None, mass: float | None = None
) -> Performance:
    """`length` and `mass` are one train's own. A mass counts only where the effort is known."""
    entry = line.trains.get(category)
    return described(category, entry, length, mass) if entry else typical(category, length)


def described(
    category: Category, entry: TrainEntry, length: float | None = None, mass: float | None = None
) -> Performance:
    usual = typical(category, length or entry.length)
    train = replace(
        usual,
        top_speed=entry.speed * KMH if entry.speed else usual.top_speed,
        braking=entry.braking or usual.braking,
    )
    if not entry.mass:
        return train
    resistance = entry.resistance or (_COACHES if category.carries_passengers else _WAGONS)
    inertia, share = 1 + entry.rotating_mass / 100, entry.normal_effort / 100
    train = replace(train, haul=Haul(mass or entry.mass, entry.effort, resistance, inertia, share))
    starting = [train.acceleration_at(speed * KMH) for speed in _STARTING_SPEEDS]
    return replace(train, acceleration=max(sum(starting) / len(starting), _LEAST_ACCELERATION))

"""Trains, operations and resources. Times are whole seconds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from peregon.errors import Explained

NEVER = 1 << 60
RESTART_RATE = 3  # seconds of `restart` for each of waiting: a short check costs less than a stop


@dataclass(frozen=True, slots=True)
class Operation:
    """It ends when the train's next one begins, and the last never ends."""

    min_duration: int
    successors: tuple[int, ...]  # later operations of the same train
    start_lb: int = 0
    start_ub: int = NEVER
    resources: Mapping[str, int] = field(default_factory=dict)  # each with its release time
    restart: int = 0  # it takes this much longer, at most, for a train that has had to wait for it


@dataclass(frozen=True, slots=True)
class Cost:
    train: int
    operation: int
    threshold: int = 0
    coeff: int = 0
    increment: int = 0

    def at(self, time: int) -> int:
        late = time - self.threshold
        return self.coeff * late + self.increment if late >= 0 else 0


@dataclass(frozen=True, slots=True)
class Problem:
    """A train takes one path from its first operation to its last."""

    trains: tuple[tuple[Operation, ...], ...]
    costs: tuple[Cost, ...]


class Start(NamedTuple):
    time: int
    train: int
    operation: int


@dataclass(frozen=True, slots=True)
class Solution:
    cost: int
    events: tuple[Start, ...]  # in order; within one instant, freeing comes before taking


class NoSolution(Explained):
    """The problem has none, or none was found in time. The text says which."""

"""A plan as the district follows it: each train's routes, and who goes before it."""

from collections.abc import Mapping
from dataclasses import dataclass

from peregon.district.tracking.train import Train

ENTRY = -1  # in place of a move: the train has come into the district


@dataclass(frozen=True, slots=True)
class Move:
    signal: str
    route: str
    after: frozenset[tuple[str, int]] = frozenset()  # other trains' moves, by key and place
    not_before: float = 0


@dataclass(frozen=True, slots=True)
class Plan:
    made: float
    moves: Mapping[str, tuple[Move, ...]]  # by the train's key
    numbers: Mapping[str, str]


def key_of(train: Train) -> str:
    """A timetabled train has the same key before it comes and after."""
    return train.run.id if train.run else train.id

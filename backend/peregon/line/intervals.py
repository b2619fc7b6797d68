"""Operation times, intervals and allowances, as a line file states them. All are minutes."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Annotated

from pydantic import Field, WithJsonSchema

from peregon.line.norms import DECIMAL_COMMA, Category, FileModel

OperationTime = Annotated[float, Field(ge=0, le=30), DECIMAL_COMMA]
Allowed = Annotated[float, Field(ge=0, le=10), DECIMAL_COMMA]
Least = Annotated[float, Field(ge=0, le=120), DECIMAL_COMMA]
Place = Annotated[
    str, Field(min_length=1, max_length=100), WithJsonSchema({"type": ["string", "number"]})
]


class Operations(FileModel):
    """What intervals are calculated from, in minutes."""

    confirm_arrival: OperationTime = 0.1
    """Making sure that a train has arrived."""
    confirm_passing: OperationTime = 0.2
    """Making sure that a train has left or passed."""
    route_setting: OperationTime = 0.15
    signal_clearing: OperationTime = 0.05
    perception: OperationTime = 0.05
    """For a driver to take in a signal."""
    starting: OperationTime = 0.2
    """For a driver to check the authority and start."""
    dialogue: OperationTime = 0.2
    """Between the stations of a semi-automatic line."""
    block_release: OperationTime = 0.4
    """Giving a semi-automatic line back, and consent for the next train."""


class Allowance(FileModel):
    """Minutes added to a running time."""

    start: Allowed | None = None
    """For starting from rest."""
    stop: Allowed | None = None
    """For stopping."""


class Allowances(FileModel):
    passenger: Allowance = Allowance()
    suburban: Allowance = Allowance()
    freight: Allowance = Allowance()
    other: Allowance = Allowance()

    def of(self, category: Category) -> Allowance:
        allowance: Allowance = getattr(self, category)
        return allowance


class Interval(StrEnum):
    ARRIVAL = "arrival"
    CROSSING = "crossing"
    NON_STOP = "non_stop"
    FOLLOWING = "following"
    FOLLOWING_FROM_REST = "following_from_rest"
    HEADWAY = "headway"


class IntervalEntry(FileModel):
    """The least minutes between two trains at one side of a station."""

    station: Place | None = None
    """By default, every station."""
    side: Place | None = None
    """The next station, or the name or id of the line. By default, every side."""
    arrival: Least | None = None
    """From an opposing train's arrival until one from this side arrives or passes."""
    crossing: Least | None = None
    """From an arrival off this single line until an opposing train leaves onto it."""
    non_stop: Least | None = None
    """The same, where neither train stops."""
    following: Least | None = None
    """From a train reaching the far end of this semi-automatic line until the next passes."""
    following_from_rest: Least | None = None
    """The same, until the next starts. By default it is `following`."""
    headway: Least | None = None
    """Between trains that leave by this side, here and at the next station."""

    @property
    def minutes(self) -> dict[Interval, float]:
        return {kind: least for kind in Interval if (least := getattr(self, kind)) is not None}


# By station, the line track on that side of it, and kind.
Stated = Mapping[tuple[str, str, Interval], float]

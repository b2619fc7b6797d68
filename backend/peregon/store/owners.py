"""Which centre owns each district."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Owner:
    """The last centre to take a district. It may have stopped since."""

    name: str  # of the district
    epoch: int
    address: str  # where other centres reach it; empty if it has given the district up

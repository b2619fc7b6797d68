"""One row of the route table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from peregon.line.objects import Direction, Position
from peregon.line.plan import Step


class RouteKind(StrEnum):
    RECEPTION = "reception"
    DEPARTURE = "departure"
    TRANSFER = "transfer"
    SHUNTING = "shunting"


@dataclass(frozen=True, slots=True)
class Fouling:
    """A section beside the route that must be free, unless a switch leads its vehicles away."""

    section: str
    beside: str
    unless: tuple[str, Position] | None = None


@dataclass(slots=True, eq=False, repr=False, kw_only=True)
class Route:
    id: str
    name: str
    station: str
    kind: RouteKind
    variant: bool
    start: str
    end: str
    buttons: tuple[str, ...]  # every object that names this route's end on a panel
    steps: tuple[Step, ...]
    sections: tuple[str, ...]
    switches: Mapping[str, Position]
    flank: Mapping[str, Position]
    held_by: Mapping[str, frozenset[str]]  # switch → the sections whose locking holds it
    fouling: tuple[Fouling, ...]
    approach: str
    next_signal: str | None
    diverging_speed: float | None  # km/h; None on a straight route
    ends_on_track: bool
    may_end_occupied: bool
    line_track: str | None = None  # this and the next two are for departures
    direction: Direction | None = None
    blocks_to_prove_free: tuple[str, ...] = ()
    # hostile route → the sections of this one that keep it out until they are released
    hostile: Mapping[str, frozenset[str]] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"Route({self.id})"

    @property
    def is_shunting(self) -> bool:
        return self.kind is RouteKind.SHUNTING

    @property
    def positions(self) -> dict[str, Position]:
        """Running and flank switches together."""
        return {**self.switches, **self.flank}

    @property
    def sections_to_prove_free(self) -> tuple[str, ...]:
        return self.sections[:-1] if self.may_end_occupied else self.sections

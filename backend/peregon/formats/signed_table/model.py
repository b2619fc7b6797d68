"""Somebody else's route table, in their own words."""

from dataclasses import dataclass, field
from typing import NamedTuple

from peregon.errors import Explained
from peregon.line.objects import Position


class SignedTableError(Explained):
    """The file cannot be compared. The text says why."""


class Mark(NamedTuple):
    position: Position
    flank: bool = False

    def __str__(self) -> str:
        return f"({self.position.sign})" if self.flank else self.position.sign


@dataclass(frozen=True, slots=True, kw_only=True)
class SignedRoute:
    """None means that the source does not say."""

    place: str  # where to find it in the file
    start: str | None
    marks: dict[str, Mark]
    id: str = ""
    name: str = ""
    ends: tuple[str, ...] = ()  # any one of these
    to_track_end: bool = False
    station: str = ""
    titles: tuple[str, ...] = ()  # words that may name its station, the nearest first
    shunting: bool | None = None
    variant: bool | None = None
    sections: str | None = None  # names with spaces between, since a name may hold one too
    fouling: str | None = None
    all_running: bool = True  # rather than only the switches that decide the path
    all_flank: bool = True

    @property
    def is_typed(self) -> bool:
        """A row of a sheet, in people's words."""
        return bool(self.titles)


@dataclass(slots=True)
class SignedTable:
    routes: list[SignedRoute] = field(default_factory=list)
    by_id: bool = False  # programs give ids, and people names
    may_span: bool = False  # one of its routes may be several of ours
    notes: list[str] = field(default_factory=list)

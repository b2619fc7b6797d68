"""What a comparison finds."""

from dataclasses import dataclass, field
from typing import NamedTuple

from peregon.formats.signed_table.model import Mark, SignedRoute
from peregon.line.routes.route import Route


class SwitchDifference(NamedTuple):
    name: str
    id: str | None  # None if the line has no such switch
    signed: Mark | None
    ours: Mark | None

    @property
    def is_of_flank(self) -> bool:
        """Then the line file can amend it."""
        return self.id is not None and all(m.flank for m in (self.signed, self.ours) if m)


class OtherDifference(NamedTuple):
    what: str  # "end", "variant", "sections" or "fouling"
    signed: str
    ours: str


@dataclass(slots=True)
class Different:
    signed: SignedRoute
    ours: Route
    switches: list[SwitchDifference]
    others: list[OtherDifference] = field(default_factory=list)
    to_free: list[str] = field(default_factory=list)  # fouling sections that ours lacks


@dataclass(slots=True)
class Comparison:
    same: int = 0
    spanning: int = 0  # of those, how many are several of ours in a row
    missing: list[tuple[SignedRoute, str]] = field(default_factory=list)  # each with why
    different: list[Different] = field(default_factory=list)
    extra: list[Route] = field(default_factory=list)
    not_compared: list[SignedRoute] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def agrees(self) -> bool:
        """A plan allows more routes than an interlocking is built for, so extras do not count."""
        return not self.missing and not self.different

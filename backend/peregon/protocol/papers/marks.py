"""Marks on the executed graph."""

from enum import StrEnum
from typing import Annotated, Literal, NotRequired, Self

from pydantic import Field, StrictBool, model_validator
from typing_extensions import TypedDict

from peregon.protocol.commands import Id
from peregon.protocol.papers.base import Form, Signature, When, Words
from peregon.protocol.times import Timestamp, to_seconds

MarkKind = Literal[
    "possession", "closure", "restriction", "isolation", "wagons", "stabled", "delay", "note"
]
BARS_ROUTES = ("possession", "closure")
# A planned end is only a plan for these: the work may overrun, so a person ends them.
ENDED_BY_HAND = ("possession", "closure", "isolation")
Wagons = Annotated[int, Field(ge=0, le=200, strict=True)]


class Service(StrEnum):
    OPERATIONS = "operations"
    TRACTION = "traction"
    WAGONS = "wagons"
    TRACK = "track"
    SIGNALLING = "signalling"
    POWER = "power"
    PASSENGER = "passenger"
    COMMERCIAL = "commercial"
    OTHER = "other"


class _Period(Form):
    object: Id
    """A line track, or a section."""
    start: When | None = None
    """By default, now."""
    end: When | None = None
    text: Words = ""


class Possession(_Period):
    """Keeps routes off, as a closure does."""

    kind: Literal["possession"] = "possession"
    service: Service = Service.TRACK


class Closure(_Period):
    kind: Literal["closure"] = "closure"


class Restriction(_Period):
    kind: Literal["restriction"] = "restriction"
    speed: Annotated[int, Field(ge=5, le=400, strict=True)]
    """In km/h."""
    from_km: float | None = None
    to_km: float | None = None

    @model_validator(mode="after")
    def _has_both_ends(self) -> Self:
        if (self.from_km is None) != (self.to_km is None):
            raise ValueError("give both 'from_km' and 'to_km', or neither for the whole track")
        return self


class Isolation(_Period):
    """The catenary is dead."""

    kind: Literal["isolation"] = "isolation"


class Stabled(_Period):
    kind: Literal["stabled"] = "stabled"
    wagons: Annotated[Wagons, Field(ge=1)]
    shoes: Wagons = 0


class _AtAStation(Form):
    station: Id
    time: When | None = None
    """By default, now."""
    text: Words = ""


class WagonWork(_AtAStation):
    kind: Literal["wagons"] = "wagons"
    train: Id
    attached: StrictBool
    """False for wagons detached."""
    loaded: Wagons = 0
    empty: Wagons = 0

    @model_validator(mode="after")
    def _has_wagons(self) -> Self:
        if not self.loaded + self.empty:
            raise ValueError("give the number of 'loaded' or 'empty' wagons")
        return self


class DelayCause(_AtAStation):
    """Why a train lost time at a station or on its way there."""

    kind: Literal["delay"] = "delay"
    train: Id
    service: Service | None = None
    caused_by: Id | None = None
    """The train that held this one. With no `service`, that train's cause is inherited."""
    minutes: Annotated[int, Field(ge=1, le=2880, strict=True)] | None = None
    """By default, all the delay that no other cause takes."""

    @model_validator(mode="after")
    def _has_a_cause(self) -> Self:
        if not (self.service or self.caused_by):
            raise ValueError("give 'service' or 'caused_by'")
        return self


class Note(_AtAStation):
    kind: Literal["note"] = "note"
    train: Id | None = None
    text: Annotated[Words, Field(min_length=1)]


PeriodMark = Possession | Closure | Restriction | Isolation | Stabled
Mark = PeriodMark | WagonWork | DelayCause | Note


class MarkView(TypedDict):
    id: str
    kind: MarkKind
    start: Timestamp
    end: Timestamp | None  # None while it lasts until further notice; `start` for a moment
    planned_end: Timestamp | None
    in_force: bool
    stations: list[str]  # its station, or the ends of its line
    text: str
    entered: Signature
    ended: NotRequired[Signature]
    struck: NotRequired[Signature]  # it was entered in error
    order: NotRequired[int]  # the registered order that it came from
    object: NotRequired[str]
    sections: NotRequired[list[str]]
    train: NotRequired[str]
    number: NotRequired[str]
    service: NotRequired[Service]
    speed: NotRequired[int]
    from_km: NotRequired[float]
    to_km: NotRequired[float]
    wagons: NotRequired[int]
    shoes: NotRequired[int]
    attached: NotRequired[bool]
    loaded: NotRequired[int]
    empty: NotRequired[int]
    caused_by: NotRequired[str]
    minutes: NotRequired[int]


class RestrictionNotice(TypedDict):
    """What a driver is told."""

    sections: list[str]
    speed: int
    start: Timestamp
    end: Timestamp | None


def is_in_force(mark: MarkView, now: float) -> bool:
    over = "struck" in mark or (mark["end"] is not None and to_seconds(mark["end"]) <= now)
    return to_seconds(mark["start"]) <= now and not over


def mark_as_of(mark: MarkView, time: float) -> MarkView | None:
    """The mark as it stood then, or None if it had not been entered."""
    if to_seconds(mark["entered"]["time"]) > time:
        return None
    mark = mark.copy()
    if "struck" in mark and to_seconds(mark["struck"]["time"]) > time:
        del mark["struck"]
    if "ended" in mark and to_seconds(mark["ended"]["time"]) > time:
        del mark["ended"]
        mark["end"] = None if mark["kind"] in ENDED_BY_HAND else mark["planned_end"]
    mark["in_force"] = is_in_force(mark, time)
    return mark

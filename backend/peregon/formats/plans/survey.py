"""A track plan as another program's file gives it. Each reader fills in one of these."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from peregon.errors import Explained
from peregon.line.objects import Position

SIGNAL_TO_JOINT = 50.0  # metres; a signal this near a detector stands at it
BEYOND_THE_END = 5.0  # rounding may put an object this far off its track
PASSING_LIMITS = "temporary and conditional speed limits"

JunctionKind = Literal["link", "switch", "crossing", "single_slip", "double_slip"]
PORTS: dict[JunctionKind, tuple[str, ...]] = {
    "link": ("a", "b"),
    "switch": ("toe", "+", "-"),
    # a1 runs straight to b1, and a2 to b2. A single slip also joins a1 to b2.
    "crossing": ("a1", "a2", "b1", "b2"),
    "single_slip": ("a1", "a2", "b1", "b2"),
    "double_slip": ("a1", "a2", "b1", "b2"),
}


class PlanError(Explained):
    """The file cannot be imported. The text says why."""


class Spot(NamedTuple):
    track: str
    at: float  # metres from the track's beginning


class Port(NamedTuple):
    """Where track leaves a junction: at a spot, towards higher positions or lower ones."""

    track: str
    at: float
    upwards: bool


@dataclass(frozen=True, slots=True)
class Track:
    id: str
    length: float
    name: str = ""
    shape: tuple[tuple[float, float], ...] = ()  # x to the right and y up, in any one unit
    km: tuple[float, float] | None = None  # at its beginning and its end

    def km_at(self, at: float) -> float | None:
        if self.km is None or not self.length:
            return None
        return self.km[0] + (self.km[1] - self.km[0]) * at / self.length


@dataclass(frozen=True, slots=True)
class Junction:
    """It may lie within a track. A port that is missing gets a short dead end."""

    id: str
    kind: JunctionKind
    ports: dict[str, Port]
    name: str = ""
    diverging_speed: float | None = None  # km/h
    minus_hand: Literal["left", "right"] | None = None  # seen from the toe
    blades: tuple[str, str] | None = (
        None  # a slip's switches on side a and side b, if it names them
    )

    @property
    def switch_ids(self) -> tuple[str, ...]:
        if self.kind in ("single_slip", "double_slip"):
            return self.blades or (f"{self.id}a", f"{self.id}b")
        return (self.id,) if self.kind == "switch" else ()


@dataclass(frozen=True, slots=True)
class Signal:
    id: str
    spot: Spot
    upwards: bool  # the movements that it governs
    name: str = ""
    main: bool = True
    shunting: bool = False


@dataclass(frozen=True, slots=True)
class Place:
    """A station or halt."""

    id: str
    name: str
    spots: tuple[Spot, ...]
    km: float | None = None


class SpeedLimit(NamedTuple):
    track: str
    start: float
    end: float
    speed: float  # km/h


class NamedSection(NamedTuple):
    """The source's own id for the section that a spot lies in."""

    id: str
    name: str
    spot: Spot


class BoundedSection(NamedTuple):
    """The source's own id for the section between these detectors and track ends."""

    id: str
    name: str
    bounds: tuple[Spot, ...]


class RoadCrossing(NamedTuple):
    name: str
    spot: Spot


@dataclass(frozen=True, slots=True)
class SourceRoute:
    """Only for comparing with the derived table."""

    id: str
    start: str | None  # a signal's id; None where it starts at something else
    end: str | None
    switches: dict[str, Position]  # running ones, as far as the source gives them
    name: str = ""
    signals_at_end: tuple[str, ...] = ()  # of a route that ends at a detector; they face either way
    to_track_end: bool = False


@dataclass(slots=True)
class Survey:
    form: str  # such as "railML 2.4"
    name: str = ""
    tracks: dict[str, Track] = field(default_factory=dict)
    junctions: list[Junction] = field(default_factory=list)
    signals: list[Signal] = field(default_factory=list)
    joints: list[Spot] = field(default_factory=list)  # detectors and insulated joints
    buffers: list[Spot] = field(default_factory=list)  # any other loose end is a boundary
    places: list[Place] = field(default_factory=list)
    speeds: list[SpeedLimit] = field(default_factory=list)
    platforms: list[Spot] = field(default_factory=list)  # the middle of each
    sections: list[NamedSection] = field(default_factory=list)
    bounded: list[BoundedSection] = field(default_factory=list)
    road_crossings: list[RoadCrossing] = field(default_factory=list)
    routes: list[SourceRoute] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)  # such as "distant signals"
    inferred: list[str] = field(default_factory=list)  # sentences

"""The things on a railway that have a name and a state."""

from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar


class Position(StrEnum):
    PLUS = "plus"
    MINUS = "minus"

    @property
    def sign(self) -> str:
        return "+" if self is Position.PLUS else "−"


class Direction(StrEnum):
    ODD = "odd"
    EVEN = "even"

    @property
    def opposite(self) -> "Direction":
        return Direction.EVEN if self is Direction.ODD else Direction.ODD


class ControlMode(StrEnum):
    DISPATCHER = "dispatcher"
    AUTONOMOUS = "autonomous"
    SEASONAL = "seasonal"
    COMBINED = "combined"
    LOCAL = "local"
    RESERVE = "reserve"
    MONITORING = "monitoring"


class BlockSystem(StrEnum):
    TWO_ASPECT = "two_aspect"
    THREE_ASPECT = "three_aspect"
    FOUR_ASPECT = "four_aspect"
    SEMI_AUTOMATIC = "semi_automatic"  # with axle counters


class SignalKind(StrEnum):
    ENTRY = "entry"
    EXIT = "exit"
    ROUTE = "route"
    SHUNTING = "shunting"
    BLOCK = "block"
    MAIN = "main"  # of a line that is worked from signal to signal


@dataclass(frozen=True, slots=True, kw_only=True)
class FieldObject:
    """Anything that a post reports on. `station` is None on the open line."""

    kind: ClassVar[str]
    id: str
    name: str
    station: str | None
    post: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Section(FieldObject):
    """One track circuit."""

    kind = "section"
    length: float
    km: float | None
    has_switches: bool = False
    platform: bool = False
    line_track: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Switch(FieldObject):
    """One command and one detection: a single switch, or both ends of a pair."""

    kind = "switch"
    sections: tuple[str, ...]
    auto_return: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Signal(FieldObject):
    kind = "signal"
    role: SignalKind
    shunting: bool
    direction: Direction | None

    @property
    def governs_trains(self) -> bool:
        return self.role is not SignalKind.SHUNTING


@dataclass(frozen=True, slots=True, kw_only=True)
class LineTrack(FieldObject):
    """One track of a block line. Odd trains run from `start` to `end`; None is a boundary."""

    kind = "line_track"
    start: str | None
    end: str | None
    blocks: tuple[str, ...]
    normal_direction: Direction | None  # None on a single line
    reversible: bool
    boundary: str | None = None  # the name of what lies beyond the district
    system: BlockSystem = BlockSystem.THREE_ASPECT
    neighbour: str | None = None  # the id of the district beyond the boundary
    neighbour_line: str | None = None  # the id that it has for this line

    @property
    def semi_automatic(self) -> bool:
        return self.system is BlockSystem.SEMI_AUTOMATIC

    @property
    def single(self) -> bool:
        return self.normal_direction is None

    def sender(self, direction: Direction) -> str | None:
        return self.start if direction is Direction.ODD else self.end

    def receiver(self, direction: Direction) -> str | None:
        return self.sender(direction.opposite)

    def blocks_towards(self, direction: Direction) -> tuple[str, ...]:
        return self.blocks if direction is Direction.ODD else self.blocks[::-1]


@dataclass(frozen=True, slots=True, kw_only=True)
class LevelCrossing(FieldObject):
    """It lies at the middle of its section."""

    kind = "crossing"
    section: str
    warning_time: float  # s
    approach_length: float  # m
    length: float = 15  # m, along the road


@dataclass(frozen=True, slots=True, kw_only=True)
class Detector(FieldObject):
    """A hot-axle detector."""

    kind = "detector"
    section: str


@dataclass(frozen=True, slots=True, kw_only=True)
class RelayRoom(FieldObject):
    """A station's power supply and its reserve-control key. It has the station's id."""

    kind = "station"


@dataclass(frozen=True, slots=True, kw_only=True)
class LocalGroup:
    """Switches that can be given to a shunter together."""

    id: str
    name: str
    station: str
    switches: tuple[str, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Station:
    id: str
    name: str
    km: float
    post: str
    simultaneous_reception: bool = True
    control: ControlMode = ControlMode.DISPATCHER  # by design; other modes come and go
    zone: frozenset[str] = frozenset()  # the duty officer's switches under combined control

"""The bodies of the API's answers, other than the live state."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from peregon.graph.strips import GraphStrip
from peregon.line.norms import Category
from peregon.line.objects import BlockSystem, ControlMode, Direction, SignalKind
from peregon.protocol.roles import Role
from peregon.protocol.state import RefusalView, Stroke, ThreadView
from peregon.protocol.times import Timestamp


class DistrictView(TypedDict):
    id: str
    name: str


class LocalGroupEntry(TypedDict):
    id: str
    name: str
    switches: list[str]


class StationEntry(TypedDict):
    id: str
    name: str
    km: float
    post: str
    tracks: list[str]
    control: ControlMode  # by design
    zone: list[str]  # the duty officer's switches under combined control
    local_groups: list[LocalGroupEntry]


class ObjectEntry(TypedDict):
    id: str
    kind: Literal["section", "switch", "signal", "line_track", "crossing", "detector", "station"]
    name: str
    station: str | None
    post: str
    length: NotRequired[float]  # sections
    line_track: NotRequired[str]  # blocks
    sections: NotRequired[list[str]]  # switches; the blocks of a line track, in the odd direction
    role: NotRequired[SignalKind]  # signals
    shunting: NotRequired[bool]
    start: NotRequired[str | None]  # line tracks: odd trains run from start to end
    end: NotRequired[str | None]
    normal_direction: NotRequired[Direction | None]
    reversible: NotRequired[bool]
    system: NotRequired[BlockSystem]
    section: NotRequired[str]  # crossings and detectors
    warning_time: NotRequired[float]  # crossings, in seconds
    approach_length: NotRequired[float]


class LineView(TypedDict):
    id: str
    name: str
    timezone: str
    stations: list[StationEntry]
    objects: list[ObjectEntry]
    strips: list[GraphStrip]
    shifts: list[str]  # when each begins, as HH:MM by the line's clock
    day_ends: str


class GraphView(TypedDict):
    trains: list[ThreadView]


class PlannedStop(TypedDict):
    station: str
    arrival: Timestamp
    departure: Timestamp
    track: str | None


class PlannedThread(TypedDict):
    id: str
    number: str
    category: Category
    stroke: Stroke
    stops: list[PlannedStop]


class TimetableView(TypedDict):
    trains: list[PlannedThread]


class Me(TypedDict):
    name: str
    role: Role
    may_command: bool
    stations: list[str]  # empty covers all
    training: bool  # this centre has an instructor's panel, and the caller may use it


class UserView(TypedDict):
    name: str
    role: Role
    stations: list[str]
    created: Timestamp


class TokenView(UserView):
    id: str
    posts: list[str]
    token: NotRequired[str]  # only in the answer that makes it


class Trend(TypedDict):
    unit: str
    low: float
    high: float
    points: list[tuple[Timestamp, float]]


class DryRun(TypedDict):
    refusals: list[RefusalView]


class InputFault(TypedDict):
    field: str | None  # the input to correct, if one is to blame
    message: str


class Problem(TypedDict):
    """RFC 9457."""

    type: str
    title: str
    status: int
    detail: str
    detail_ru: NotRequired[str]
    id: NotRequired[str]
    refusals: NotRequired[list[RefusalView]]
    faults: NotRequired[list[InputFault]]  # of an engineering calculation

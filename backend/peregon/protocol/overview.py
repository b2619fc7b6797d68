"""A district in a few lines, for the page that shows them all."""

from typing_extensions import TypedDict

from peregon.line.norms import Category
from peregon.line.objects import Direction
from peregon.protocol.plan import Mode
from peregon.protocol.times import Timestamp


class TrainDot(TypedDict):
    number: str
    category: Category
    strip: int  # among the graph's strips
    at: float  # km along it
    direction: Direction | None
    delay: int | None  # minutes
    doubtful: bool  # it is lost, or its number is provisional


class AlarmCounts(TypedDict):
    """Shelved alarms are left out."""

    high: int
    medium: int
    low: int
    unacknowledged: int


class Glance(TypedDict):
    trains: list[TrainDot]
    alarms: AlarmCounts
    posts: int
    posts_online: int  # and in service
    silent_stations: list[str]
    on_duty: str | None
    mode: Mode  # the autodispatcher's


class DistrictGlance(TypedDict):
    id: str
    owner: str | None  # the address of the centre that has it, or last had it
    heard: Timestamp | None  # its last sign of life
    glance: Glance | None  # None while it is not answering


class StationDot(TypedDict):
    id: str
    name: str
    at: float


class StripOutline(TypedDict):
    start: float  # km; a line to the boundary reaches beyond the end station
    end: float
    stations: list[StationDot]


class DistrictOutline(TypedDict):
    id: str
    name: str
    timezone: str
    strips: list[StripOutline]

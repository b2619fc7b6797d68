"""The report as the API gives it. A figure that has nothing to stand on is null."""

from typing import Literal

from typing_extensions import TypedDict

from peregon.line.norms import Category
from peregon.line.objects import Direction
from peregon.protocol.papers.marks import Service
from peregon.protocol.times import Timestamp

Running = Literal["on_time", "reduced", "late"]


class Share(TypedDict):
    trains: int
    of: int
    percent: float | None


class SpeedView(TypedDict):
    train_km: float
    moving_hours: float
    hours: float  # with stops at intermediate stations
    technical: float | None  # km/h
    sectional: float | None
    coefficient: float | None


class Figures(TypedDict):
    """For one category of train, or for all."""

    trains: int
    departed_on_time: Share
    ran_on_time: Share
    delay_reduced: Share
    ran_late: Share
    arrived_on_time: Share
    delay_minutes: dict[Service, int]
    speed: SpeedView
    speed_by_direction: dict[Direction, SpeedView]
    mean_mass: float | None  # tonnes, of the trains whose card gives it
    mean_length: float | None  # metres


class Charge(TypedDict):
    service: Service
    minutes: int
    recorded: bool  # false where no cause was entered, so that it falls to operations
    station: str
    caused_by: str | None  # the number of the train that held this one, where it is known
    knock_on: bool
    text: str


class ReportedTrain(TypedDict):
    id: str
    number: str
    category: Category
    origin: str
    destination: str
    departed: Timestamp
    arrived: Timestamp
    late_in: int | None  # minutes late as it came into the district; null with no timetable
    late_departing: int | None
    late_out: int | None
    running: Running | None
    charges: list[Charge]


class Report(TypedDict):
    start: Timestamp
    end: Timestamp
    tolerances: dict[Category, int]  # minutes
    under_way: int  # trains that have yet to finish, and so are in no report
    total: Figures
    categories: dict[Category, Figures]
    trains: list[ReportedTrain]  # in the order in which they finished

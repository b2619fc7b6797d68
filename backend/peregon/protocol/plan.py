"""The autodispatcher as people see it. A train is named by the `id` of its forecast thread."""

from typing import Annotated, Literal, NotRequired, Self

from pydantic import Field, TypeAdapter, model_validator
from typing_extensions import TypedDict

from peregon.line.norms import Category
from peregon.protocol.commands import Id
from peregon.protocol.papers.base import Form, Number, When
from peregon.protocol.papers.corrections import EventKind
from peregon.protocol.times import Timestamp

Mode = Literal["off", "advise", "automatic"]
# `replanning` sets no route for a few seconds; under `none`, simple automatic route setting does.
Following = Literal["none", "following", "replanning"]


class TrackPin(Form):
    type: Literal["track"] = "track"
    train: Id
    station: Id
    track: Id


class DeparturePin(Form):
    """The train leaves no earlier than this."""

    type: Literal["departure"] = "departure"
    train: Id
    station: Id
    time: When


class MeetPin(Form):
    """`train` meets `other` at this station, or is overtaken by it there."""

    type: Literal["meet"] = "meet"
    train: Id
    other: Id
    station: Id


class PossessionPin(Form):
    """The plan keeps a line track or section free. It closes nothing: an order does that."""

    type: Literal["possession"] = "possession"
    object: Id
    start: When
    end: When

    @model_validator(mode="after")
    def _is_a_period(self) -> Self:
        if self.start >= self.end:
            raise ValueError("'end' must be later than 'start'")
        return self


Pin = TrackPin | DeparturePin | MeetPin | PossessionPin
Pins = Annotated[list[Annotated[Pin, Field(discriminator="type")]], Field(max_length=50)]
PINS: TypeAdapter[list[Pin]] = TypeAdapter(Pins)


class Trial(Form):
    pins: Pins
    """All that are to hold, in place of the present ones."""


class ModeForm(Form):
    mode: Mode


class Acceptance(Form):
    proposal: Id


class DelayNotice(Form):
    """A train in the district will stand so long; one that has yet to come will be so late."""

    number: Number
    minutes: Annotated[float, Field(ge=0, le=720)]


class ForecastEvent(TypedDict):
    station: str
    kind: EventKind
    time: Timestamp
    track: str
    planned: NotRequired[Timestamp]


class ForecastThread(TypedDict):
    id: str  # its run, or else its train
    train: str | None  # once it is in the district
    number: str
    category: Category
    events: list[ForecastEvent]
    delay: int | None  # minutes, at its last station


class Conflict(TypedDict):
    """A train is held beyond its timetable."""

    kind: Literal["meet", "overtake", "following", "track", "closure"]
    train: str
    other: str | None
    station: str
    start: Timestamp
    end: Timestamp
    message: str
    message_ru: str


class Meeting(TypedDict):
    kind: Literal["meet", "overtake"]
    train: str  # the one that comes first, and waits
    other: str
    station: str
    time: Timestamp


class Forecast(TypedDict):
    time: Timestamp
    trains: list[ForecastThread]
    meetings: list[Meeting]
    conflicts: list[Conflict]
    weighted_delay: float  # minutes


class Change(TypedDict):
    kind: Literal["meet", "overtake", "track", "time"]
    trains: list[str]
    station: str | None
    message: str
    message_ru: str


class Proposal(TypedDict):
    id: str  # the same for as long as its decisions are
    forecast: Forecast
    changes: list[Change]
    saved: float  # weighted minutes; negative where pins cost time
    pins: Pins


class PlanningView(TypedDict):
    revision: int
    mode: Mode
    status: Following
    forecast: Forecast | None
    proposal: Proposal | None
    pins: Pins
    failure: str | None  # why the last try at planning gave nothing
    failure_ru: str | None


class ExpectedCall(TypedDict):
    id: str
    train: str | None
    number: str
    category: Category
    track: str
    arrival: Timestamp | None  # None once it has come
    departure: Timestamp | None  # the same as `arrival` for a pass
    delay: int | None

"""What an instructor can do to the simulated field."""

from enum import StrEnum, auto
from typing import Annotated, Literal, Protocol

from pydantic import Field
from typing_extensions import TypedDict

from peregon.protocol.commands import OrdinaryCommand
from peregon.protocol.commands.base import TRAIN_NUMBER, BaseCommand, Id


class Fault(StrEnum):
    FALSE_OCCUPANCY = auto()
    LOSS_OF_SHUNT = auto()  # the next or present train is unseen for 3 s
    NO_RELEASE = auto()  # the section stays locked behind a train
    NO_DETECTION = auto()
    TRAILED = auto()  # the next train over the switch leaves it undetected
    STICKS_ONCE = auto()  # the next throw needs a second try
    JAMMED = auto()
    HIGH_CURRENT = auto()
    RED_LAMP = auto()
    GREEN_LAMP = auto()
    FALSE_CLEAR = auto()  # reported green, whatever the track says
    OVERRUN = auto()  # the next train to stop here runs past it
    MISCOUNT = auto()  # a semi-automatic line stays occupied until it is cleared by force
    CROSSING_FAULT = auto()
    HOT_AXLE = auto()  # on the next train
    FEEDER_1 = auto()
    FEEDER_2 = auto()
    FUSE = auto()
    BATTERY = auto()  # it discharges
    RESERVE_KEY = auto()  # not a fault, but worked at the station like one
    LINK = auto()  # this and the next are a post's
    WRONG_CLOCK = auto()


POST_FAULTS = (Fault.LINK, Fault.WRONG_CLOCK)


class Break(BaseCommand):
    type: Literal["break"] = "break"
    object: Id
    """A post's id, for `link` and `wrong_clock`."""
    fault: Fault


class Mend(BaseCommand):
    type: Literal["mend"] = "mend"
    object: Id
    fault: Fault


class AddTrain(BaseCommand):
    """It comes in over a boundary line and runs to the far boundary, unknown to the timetable."""

    type: Literal["add_train"] = "add_train"
    number: Annotated[str, Field(pattern=TRAIN_NUMBER)]
    line_track: Id
    """On a line worked from signal to signal, the section at one of its ends."""


class TurnTrain(BaseCommand):
    """The driver of a standing train changes ends."""

    type: Literal["turn_train"] = "turn_train"
    number: Annotated[str, Field(pattern=TRAIN_NUMBER)]


class RemoveTrain(BaseCommand):
    """Take a train off the track, as from a dead end."""

    type: Literal["remove_train"] = "remove_train"
    number: Annotated[str, Field(pattern=TRAIN_NUMBER)]


class DelayTrain(BaseCommand):
    """Stop a train where it is, or hold it outside the district if it has yet to come."""

    type: Literal["delay_train"] = "delay_train"
    number: Annotated[str, Field(pattern=TRAIN_NUMBER)]
    minutes: Annotated[float, Field(ge=0, le=720)]


class SetSpeed(BaseCommand):
    type: Literal["set_speed"] = "set_speed"
    speed: Annotated[float, Field(ge=0, le=1000)]
    """0 pauses."""


class WorkLocally(BaseCommand):
    """A command at the station's own panel, or a shunter's."""

    type: Literal["work_locally"] = "work_locally"
    command: Annotated[OrdinaryCommand, Field(discriminator="type")]


Action = Break | Mend | AddTrain | TurnTrain | RemoveTrain | DelayTrain | SetSpeed | WorkLocally


class CannotDo(ValueError):
    """An action makes no sense on this railway. The text says why."""


class Breakage(TypedDict):
    object: str
    fault: Fault


class TrainingView(TypedDict):
    speed: float
    broken: list[Breakage]
    possible: dict[str, list[Fault]]  # by object id; every post can have `link` and `wrong_clock`
    trains: list[str]  # the numbers that can be delayed: running, or due within two hours
    boundaries: list[str]  # line tracks and sections on which a train can be added


class Instructor(Protocol):
    def view(self) -> TrainingView: ...

    def act(self, action: Action) -> None:
        """Raises CannotDo."""

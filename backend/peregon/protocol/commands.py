"""What a dispatcher or an integrator can ask for."""

from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, StrictBool, TypeAdapter, model_validator

from peregon.line.objects import Direction, Position

Id = Annotated[str, Field(min_length=1, max_length=300, pattern=r"^[^\x00-\x1f]*$")]
TRAIN_NUMBER = r"^[0-9]{1,5}[0-9A-Za-zА-Яа-я/-]{0,11}$"


class _Command(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class SetRoute(_Command):
    """Give `route`, or `start` and `end` for the main route between them."""

    type: Literal["set_route"] = "set_route"
    route: Id | None = None
    start: Id | None = None
    end: Id | None = None

    @model_validator(mode="after")
    def _names_a_route(self) -> Self:
        if not self.route and not (self.start and self.end):
            raise ValueError("give 'route', or both 'start' and 'end'")
        return self


class CancelRoute(_Command):
    type: Literal["cancel_route"] = "cancel_route"
    route: Id


class ClearSignal(_Command):
    """Clear a signal again over the route that is still locked from it."""

    type: Literal["clear_signal"] = "clear_signal"
    signal: Id


class CloseSignal(_Command):
    """Put a signal to stop. Its route stays locked."""

    type: Literal["close_signal"] = "close_signal"
    signal: Id


class ThrowSwitch(_Command):
    type: Literal["throw_switch"] = "throw_switch"
    switch: Id
    position: Position


class ChangeDirection(_Command):
    type: Literal["change_direction"] = "change_direction"
    line_track: Id
    direction: Direction


class SetTrainNumber(_Command):
    type: Literal["set_train_number"] = "set_train_number"
    train: Id
    number: Annotated[str, Field(pattern=TRAIN_NUMBER, examples=["2001", "2001ВМ"])]


class SetAutomation(_Command):
    """Switch a station's automatic route setting on or off."""

    type: Literal["set_automation"] = "set_automation"
    station: Id
    enabled: StrictBool


FieldCommand = SetRoute | CancelRoute | ClearSignal | CloseSignal | ThrowSwitch | ChangeDirection
DeskCommand = SetTrainNumber | SetAutomation
Command = FieldCommand | DeskCommand

COMMANDS: TypeAdapter[Command] = TypeAdapter(Annotated[Command, Field(discriminator="type")])


class Status(StrEnum):
    SENT = "sent"
    ACCEPTED = "accepted"
    DONE = "done"
    REFUSED = "refused"
    TIMED_OUT = "timed_out"

    @property
    def in_flight(self) -> bool:
        return self in (Status.SENT, Status.ACCEPTED)

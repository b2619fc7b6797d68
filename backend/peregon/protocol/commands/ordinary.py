"""Commands that a post carries out under its own safety checks."""

from typing import Literal, Self

from pydantic import StrictBool, model_validator

from peregon.line.objects import Direction, Position
from peregon.protocol.commands.base import BaseCommand, Id


class SetRoute(BaseCommand):
    """Give `route`, or `start` and `end` for the main route between them."""

    type: Literal["set_route"] = "set_route"
    route: Id | None = None
    start: Id | None = None
    end: Id | None = None
    stack: StrictBool | None = None
    """If the route cannot be set yet, keep it until it can."""

    @model_validator(mode="after")
    def _names_a_route(self) -> Self:
        if not self.route and not (self.start and self.end):
            raise ValueError("give 'route', or both 'start' and 'end'")
        return self


class CancelRoute(BaseCommand):
    type: Literal["cancel_route"] = "cancel_route"
    route: Id


class ClearSignal(BaseCommand):
    """Clear a signal again over the route that is still locked from it."""

    type: Literal["clear_signal"] = "clear_signal"
    signal: Id


class CloseSignal(BaseCommand):
    """Put a signal to stop. Its route stays locked."""

    type: Literal["close_signal"] = "close_signal"
    signal: Id


class ThrowSwitch(BaseCommand):
    type: Literal["throw_switch"] = "throw_switch"
    switch: Id
    position: Position


class ChangeDirection(BaseCommand):
    """On a semi-automatic line this is also the consent for one train."""

    type: Literal["change_direction"] = "change_direction"
    line_track: Id
    direction: Direction


class SetFleeting(BaseCommand):
    """Keep the route that stands from this signal, and clear it again behind each train."""

    type: Literal["set_fleeting"] = "set_fleeting"
    signal: Id
    enabled: StrictBool


class SetLocalControl(BaseCommand):
    """Give a group of switches to a shunter, or take it back."""

    type: Literal["set_local_control"] = "set_local_control"
    group: Id
    enabled: StrictBool

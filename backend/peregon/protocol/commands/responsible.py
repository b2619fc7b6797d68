"""Commands that the field carries out without its usual checks. A second person confirms each."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from peregon.line.objects import Direction, Position
from peregon.protocol.commands.base import BaseCommand, Id, Why


class ArtificialRelease(BaseCommand):
    type: Literal["artificial_release"] = "artificial_release"
    sections: Annotated[tuple[Id, ...], Field(min_length=1, max_length=50)]
    reason: Why


class AuxiliaryThrow(BaseCommand):
    """Throw a switch in a falsely occupied section."""

    type: Literal["auxiliary_throw"] = "auxiliary_throw"
    switch: Id
    position: Position
    reason: Why


class EmergencyDirection(BaseCommand):
    """Turn a line that reads falsely occupied."""

    type: Literal["emergency_direction"] = "emergency_direction"
    line_track: Id
    direction: Direction
    reason: Why


class CallingOn(BaseCommand):
    type: Literal["calling_on"] = "calling_on"
    signal: Id
    reason: Why
    route: Id | None = None
    """By default, the route for which the switches lie."""


class ClearLine(BaseCommand):
    """Reset the axle counters of a semi-automatic line."""

    type: Literal["clear_line"] = "clear_line"
    line_track: Id
    reason: Why


class WorkCrossing(BaseCommand):
    """Close a level crossing, or give it back to its own automation."""

    type: Literal["work_crossing"] = "work_crossing"
    crossing: Id
    closed: StrictBool
    reason: Why

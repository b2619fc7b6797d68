"""The dispatcher's changes to one day of the timetable."""

import datetime
from typing import Annotated, Literal

from pydantic import Field
from typing_extensions import TypedDict

from peregon.protocol.papers.base import Caption, Form, Number, Signature, Words

ClockTime = Annotated[
    str, Field(pattern=r"^([0-3]?[0-9]|4[0-7]):[0-5][0-9](:[0-5][0-9])?$", examples=["14:05"])
]


class StopForm(Form):
    """A train passes where it has one time. A station that is left out is timed by distance."""

    station: Caption
    arrival: ClockTime | None = None
    departure: ClockTime | None = None
    track: Caption | None = None


class AddRun(Form):
    action: Literal["add"]
    number: Number
    date: datetime.date | None = None
    """By default, today."""
    stops: Annotated[list[StopForm], Field(min_length=1, max_length=200)]
    length: Annotated[float, Field(ge=10, le=5000, strict=True)] | None = None
    """In metres."""
    reason: Words = ""


class _AboutRun(Form):
    run: Caption = Field(examples=["2026-03-02/2101"])
    """Its id in the timetable, or the number of one of today's trains."""
    reason: Words = ""


class MoveRun(_AboutRun):
    action: Literal["move"]
    minutes: Annotated[int, Field(ge=-1440, le=1440, strict=True)]
    """Later than first planned, or earlier if negative. A second move replaces the first."""


class CancelRun(_AboutRun):
    action: Literal["cancel"]


class RestoreRun(_AboutRun):
    """Takes back a cancellation or, if there is none, a move."""

    action: Literal["restore"]


ChangeForm = AddRun | MoveRun | CancelRun | RestoreRun


class ChangeView(TypedDict):
    """How a run stands after the last word on it."""

    run: str
    number: str
    date: str
    action: Literal["add", "move", "cancel", "restore"]
    added: bool
    minutes: int
    cancelled: bool
    reason: str
    signed: Signature

"""The handing over of a shift."""

from typing import Literal

from typing_extensions import TypedDict

from peregon.protocol.papers.base import Caption, Form, Signature, Words
from peregon.protocol.papers.marks import MarkView
from peregon.protocol.papers.orders import OrderView
from peregon.protocol.state import AlarmView, BlockView, StationView, TrainView
from peregon.protocol.times import Timestamp


class HandoverForm(Form):
    to: Caption | None = None
    """The incoming dispatcher; by default, any other."""
    note: Words = ""


class ShiftSummary(TypedDict):
    time: Timestamp
    trains: list[TrainView]
    orders: list[OrderView]  # of this shift, and older ones that are unacknowledged or still mark
    last_order: int
    marks: list[MarkView]  # in force or still to come
    blocks: dict[str, BlockView]
    alarms: list[AlarmView]
    stations: dict[str, StationView]
    posts_down: list[str]


class ShiftHandover(TypedDict):
    id: str
    status: Literal["offered", "signed", "withdrawn"]
    to: str | None
    note: str
    summary: ShiftSummary
    outgoing: Signature
    incoming: Signature | None

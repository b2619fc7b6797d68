"""Registered orders, as the order log holds them."""

from typing import Annotated, Literal, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from peregon.protocol.commands import Id
from peregon.protocol.papers.base import Caption, Form, Signature, Words
from peregon.protocol.times import Timestamp

BlankKind = Literal[
    "track", "line_track", "station", "signal", "number", "time", "speed", "km", "order", "text"
]


class OrderForm(Form):
    template: Id
    blanks: Annotated[dict[Id, Words], Field(max_length=20)] = {}
    """What the template's blanks hold: ids, RFC 3339 times, numbers and text."""
    stations: Annotated[tuple[Id, ...], Field(max_length=200)] = ()
    """Addressees besides the stations that the order is about."""
    copy_to: Words = ""
    """Others who are told, such as a driver."""
    language: Literal["ru", "en"] = "ru"


class ReadBack(Form):
    station: Id
    repeated_by: Caption | None = None
    """For the dispatcher: who read the order back by telephone."""


class Acknowledgement(Signature):
    repeated_by: NotRequired[str]


class OrderDraft(TypedDict):
    template: str
    title: str
    text: str
    blanks: dict[str, str]
    stations: list[str]
    copy_to: str


class OrderView(OrderDraft):
    number: int
    issued: Signature
    acknowledged: dict[str, Acknowledgement]  # by station
    in_effect: Timestamp | None  # since its last addressee acknowledged it
    cancelled_by: NotRequired[int]  # a later order


class BlankView(TypedDict):
    name: str
    kind: BlankKind  # a `track` is a line track or a station track
    required: bool
    label: str
    label_ru: str


class TemplateView(TypedDict):
    id: str
    title: str
    title_ru: str
    blanks: list[BlankView]

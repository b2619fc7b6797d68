"""Corrections of the executed graph. `train` is a thread's id."""

from typing import Literal, NotRequired, Self

from pydantic import model_validator
from typing_extensions import TypedDict

from peregon.line.norms import Category
from peregon.protocol.commands import Id
from peregon.protocol.papers.base import Form, Number, Signature, When, Words

EventKind = Literal["arrival", "departure", "pass"]
CorrectionType = Literal["renumber", "join", "split", "move_event", "remove_event", "draw_event"]


class _Correction(Form):
    reason: Words = ""


class Renumber(_Correction):
    type: Literal["renumber"] = "renumber"
    train: Id
    number: Number


class Join(_Correction):
    """Two threads are one train. It keeps the later thread's id."""

    type: Literal["join"] = "join"
    train: Id
    other: Id
    number: Number | None = None
    """By default the earlier thread's, unless that is provisional."""


class Split(_Correction):
    """The events from `time` on are another train's. That one keeps the id."""

    type: Literal["split"] = "split"
    train: Id
    time: When
    number: Number


class _OfAnEvent(_Correction):
    train: Id
    station: Id
    kind: EventKind
    time: When


class MoveEvent(_OfAnEvent):
    type: Literal["move_event"] = "move_event"
    to: When


class RemoveEvent(_OfAnEvent):
    type: Literal["remove_event"] = "remove_event"


class DrawEvent(_Correction):
    """An event from a spoken report. `number` begins a new thread."""

    type: Literal["draw_event"] = "draw_event"
    train: Id | None = None
    number: Number | None = None
    station: Id
    kind: EventKind
    time: When
    track: Id | None = None

    @model_validator(mode="after")
    def _names_a_train(self) -> Self:
        if bool(self.train) == bool(self.number):
            raise ValueError("give either 'train' or 'number'")
        return self


Correction = Renumber | Join | Split | MoveEvent | RemoveEvent | DrawEvent


class Identity(TypedDict):
    number: str
    category: Category
    provisional: bool
    run: str | None


class CorrectionView(Signature):
    type: CorrectionType
    reason: str
    former: NotRequired[Identity]  # where it changed the number
    other: NotRequired[str]  # the thread that was joined on, or split off

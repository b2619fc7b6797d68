"""What a page is made of. Lengths are millimetres, from the top left corner."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

INK, QUIET, WHITE = "#111111", "#555b61", "#ffffff"


@dataclass(frozen=True, slots=True)
class Path:
    points: Sequence[Point]
    colour: str = INK
    width: float = 0.15
    dash: tuple[float, ...] = ()


@dataclass(frozen=True, slots=True)
class Box:
    """A wash of colour that what lies under it shows through."""

    left: float
    top: float
    right: float
    bottom: float
    colour: str
    opacity: float


@dataclass(frozen=True, slots=True)
class Dot:
    x: float
    y: float
    radius: float
    colour: str


@dataclass(frozen=True, slots=True)
class Text:
    x: float
    y: float  # of the baseline
    text: str
    size: float
    colour: str = INK
    anchor: Anchor = "start"
    bold: bool = False
    angle: float = 0  # degrees clockwise


Shape = Path | Box | Dot | Text


@dataclass(frozen=True, slots=True)
class Document:
    title: str
    width: float
    height: float
    pages: list[list[Shape]] = field(default_factory=list)


def outline(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]

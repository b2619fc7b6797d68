"""A calculation's plots, as data. Whoever draws one chooses its scales, ticks and colours."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from peregon.district.chronicle.phrase import Text
from peregon.engineering.units import PLAIN, Unit

Words: TypeAlias = Text | str  # a name is the same in both languages
Flag = Literal["good", "warning", "fault"]
Tone = Literal["first", "second", "third", "fourth", "muted", "good", "warning", "fault"]
Point: TypeAlias = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Tick:
    at: float
    label: Words


@dataclass(frozen=True, slots=True)
class Axis:
    label: Words
    unit: Unit = PLAIN
    low: float | None = None  # by default, whatever holds everything drawn
    high: float | None = None
    ticks: Sequence[Tick] = ()  # such as stations, in place of round numbers
    reverse: bool = False  # values grow leftwards, or downwards


@dataclass(frozen=True, slots=True)
class Series:
    """`step` holds each value until the next point. `area` is filled down to the axis.

    A `thread` is one of many, such as a train: it is named beside its line, not in the legend.
    """

    name: Words
    points: Sequence[Point]
    shape: Literal["line", "step", "area", "thread"] = "line"
    tone: Tone = "first"
    dashed: bool = False


@dataclass(frozen=True, slots=True)
class Limit:
    at: float
    label: Words
    tone: Tone = "fault"


@dataclass(frozen=True, slots=True)
class Spot:
    """A ringed place, such as a violation. Pointing at it shows its note."""

    x: float
    y: float
    note: Words
    tone: Tone = "fault"


@dataclass(frozen=True, slots=True)
class Panel:
    y: Axis
    series: Sequence[Series]
    limits: Sequence[Limit] = ()
    spots: Sequence[Spot] = ()
    height: float = 1.0  # 1 is about 220 px; a gradient profile wants 0.4, a train graph 2


@dataclass(frozen=True, slots=True)
class Landmark:
    """A line down through every panel, with its sign and name on top."""

    at: float
    label: Words
    sign: Literal["signal", "station", "crossing", "plain"] = "plain"
    tone: Tone = "muted"
    note: Words = ""


@dataclass(frozen=True, slots=True)
class Span:
    """A stretch named in a strip under the panels, such as a block. A flag shades the panels."""

    start: float
    end: float
    label: Words
    flag: Flag | None = None
    note: Words = ""


@dataclass(frozen=True, slots=True)
class Plot:
    """Panels, one above another, that share the horizontal axis."""

    title: Text
    x: Axis
    panels: Sequence[Panel]
    landmarks: Sequence[Landmark] = ()
    spans: Sequence[Span] = ()
    window: Point | None = None  # the part of a long axis that the page shows first


@dataclass(frozen=True, slots=True)
class Bar:
    label: Words
    values: Sequence[float]  # one for each part, laid end to end
    flag: Flag | None = None
    note: Words = ""


@dataclass(frozen=True, slots=True)
class Bars:
    """Horizontal bars, such as one for each section."""

    title: Text
    axis: Axis
    parts: Sequence[Words]
    bars: Sequence[Bar]
    limits: Sequence[Limit] = ()

"""The drawing as the API gives it. A unit is about a pixel; x runs right and y down."""

from typing import Literal

from typing_extensions import TypedDict

from peregon.line.objects import Position

Point = tuple[float, float]
Side = Literal["left", "right"]


class Stroke(TypedDict):
    points: list[Point]
    blade: dict[str, Position]  # a gap unless these switches lie so; empty on plain track


class SectionWay(TypedDict):
    """One way right through a section with switches."""

    needs: dict[str, Position]
    strokes: list[int]


class Berth(TypedDict):
    """Where the number of a train stands while its head is in the section."""

    left: float
    right: float
    y_leftwards: float
    y_rightwards: float


class SectionShape(TypedDict):
    id: str
    strokes: list[Stroke]
    ways: list[SectionWay]
    berth: Berth
    on_right: list[str]  # the sections that a train running right can enter next


class SwitchShape(TypedDict):
    """A pair has two of these."""

    id: str
    at: Point


class SignalShape(TypedDict):
    id: str
    at: Point  # the foot of the mast; the name stands behind it
    faces: Side  # the way that its trains run
    lamps: int
    name_width: float
    name_size: float


class Label(TypedDict):
    kind: Literal["track", "section", "switch", "caption"]
    text: str
    object: str | None
    at: Point  # the centre
    width: float
    size: float


class TrackEnd(TypedDict):
    kind: Literal["buffer", "trap", "continues"]
    at: Point
    side: Side
    section: str


class Join(TypedDict):
    """Where a track goes straight on into the next station of the strip."""

    at: Point
    side: Side
    section: str


class DirectionArrow(TypedDict):
    id: str  # the line track
    at: Point


class FittingShape(TypedDict):
    """A level crossing or a hot-axle detector."""

    id: str
    at: Point  # on the track
    sign: Point  # the centre of the sign that shows its state


class Panel(TypedDict):
    """A station, or a block line with its one or two tracks. Its left edge is x = 0."""

    kind: Literal["station", "line"]
    id: str
    width: float
    top: float
    bottom: float
    shift: float  # added to y, it makes the tracks meet those of the panels on either side
    elastic: bool  # every track is level, so x may be stretched
    new_row: bool
    odd_runs: Side
    title: Point | None  # the centre of a station's name plate
    sections: list[SectionShape]
    switches: list[SwitchShape]
    signals: list[SignalShape]
    labels: list[Label]
    ends: list[TrackEnd]
    arrows: list[DirectionArrow]
    fittings: list[FittingShape]
    joins: list[Join]


class Drawing(TypedDict):
    """Each strip is an unbroken chain of panels, which a screen wraps to its own width."""

    strips: list[list[Panel]]

"""What one district tells its neighbour, and what screens are shown of it."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from peregon.line.borders import Use
from peregon.line.norms import Category
from peregon.protocol.papers.cards import Card
from peregon.protocol.times import Timestamp

# Before the neighbour's last station, at it, on the line to the boundary, and over the boundary.
Stage = Literal["approaching", "at_station", "on_line", "crossed"]
Doubt = Literal["silent", "posts", "mismatch"]


class ComingTrain(TypedDict):
    id: str  # in the neighbouring district
    number: str
    category: Category
    provisional: bool
    stage: Stage
    station: str  # the name of the neighbour's last station
    blocks: int | None  # on a line: how many are left to that station, or to the boundary
    lost: bool  # this is only where it was last seen
    delay: int | None  # minutes
    expected: Timestamp  # at the boundary, to the minute
    card: NotRequired[Card]


class Offer(TypedDict):
    train: ComingTrain
    reached: float | None  # when its head came into the last block
    left: float | None  # when its tail left that


class TrackWord(TypedDict):
    line: str
    far_line: str | None
    use: Use
    in_sight: bool  # every section of the approach is reported
    offers: list[Offer]  # in the order of crossing


class Word(TypedDict):
    name: str  # of the district that speaks
    tracks: list[TrackWord]
    taken: list[str]  # the listener's trains that it has taken over


class ApproachView(TypedDict):
    """What is coming from a neighbour on one line track. With a `doubt`, more may be."""

    district: str
    name: str
    doubt: Doubt | None  # the neighbour is silent, its posts are, or it knows no such line
    trains: list[ComingTrain]  # nearest first

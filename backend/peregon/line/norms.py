"""Railway constants that a line file may change."""

from enum import StrEnum
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field


def _decimal_point(value: Any) -> Any:
    return value.replace(",", ".").replace(" ", "") if isinstance(value, str) else value


def _rising(numbers: tuple[int, int]) -> tuple[int, int]:
    if not 0 < numbers[0] < numbers[1]:
        raise ValueError("a range of numbers is [first, last], with first below last")
    return numbers


def _ordered(limits: tuple[float, float]) -> tuple[float, float]:
    if limits[0] >= limits[1]:
        raise ValueError("limits are [low, high], with low below high")
    return limits


DECIMAL_COMMA = BeforeValidator(_decimal_point)
Seconds = Annotated[float, Field(gt=0, le=3600), DECIMAL_COMMA]
NumberRange = Annotated[tuple[int, int], AfterValidator(_rising)]


class FileModel(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


class Category(StrEnum):
    PASSENGER = "passenger"
    SUBURBAN = "suburban"
    FREIGHT = "freight"
    OTHER = "other"

    @property
    def carries_passengers(self) -> bool:
        return self in (Category.PASSENGER, Category.SUBURBAN)


class Timers(FileModel):
    """All in seconds."""

    switch_throw: Seconds = 4
    """How long a switch takes to move."""
    cancel_free: Seconds = 6
    """Cancelling a route whose approach is free."""
    cancel_shunting: Seconds = 60
    """Cancelling a shunting route whose approach is occupied."""
    cancel_train: Seconds = 180
    """Cancelling a train route whose approach is occupied."""
    section_release: Seconds = 6
    """How long a section must read free, or occupied, before that is believed."""
    command_expiry: Seconds = 5
    """A post must not start a command older than this."""
    command_effect: Seconds = 30
    """A command whose effect has not shown by then has timed out."""
    post_silence: Annotated[float, Field(ge=3, le=60), DECIMAL_COMMA] = 10
    """A post that is silent this long is unknown."""
    manual_hold: Seconds = 300
    """How long automatic route setting leaves alone what a person has commanded."""
    confirmation: Seconds = 120
    """How long a responsible command waits for its second person."""
    artificial_release: Seconds = 180
    stacked_route: Seconds = 1800
    """How long a route may wait on the stack."""
    auto_return: Seconds = 15
    """After its route has released, before a switch goes back to plus."""
    standing_on_line: Seconds = 600
    """How much longer than a slow train a train may take over one block before an alarm."""
    clock_error: Seconds = 60
    """How far a post's clock may be out before an alarm."""


Reading = Annotated[float, DECIMAL_COMMA]


class Limits(FileModel):
    """A measurement outside its [low, high] raises an alarm."""

    battery: Annotated[tuple[Reading, Reading], AfterValidator(_ordered)] = (21.6, 28.8)
    """In volts."""
    current: Annotated[tuple[Reading, Reading], AfterValidator(_ordered)] = (0, 3.2)
    """Of a switch motor, in amperes."""


ClockTime = Annotated[str, Field(pattern=r"^([01]?[0-9]|2[0-3]):[0-5][0-9]$", examples=["08:00"])]
Minutes = Annotated[int, Field(ge=0, le=120)]


class Tolerances(FileModel):
    """The minutes by which a train may be late and still count as on time."""

    passenger: Minutes = 2
    suburban: Minutes = 2
    freight: Minutes = 5
    other: Minutes = 5


Weight = Annotated[int, Field(ge=1, le=100)]


class Priorities(FileModel):
    """What a minute of each category's delay weighs in a plan."""

    passenger: Weight = 5
    suburban: Weight = 3
    freight: Weight = 1
    other: Weight = 1

    def of(self, category: Category) -> int:
        weight: int = getattr(self, category)
        return weight


class Records(FileModel):
    """Shifts, reports and the journal. Times are the line's own."""

    shifts: Annotated[tuple[ClockTime, ...], Field(min_length=1, max_length=6)] = ("08:00", "20:00")
    """When each shift begins."""
    day_ends: ClockTime = "18:00"
    """When the reporting day ends."""
    on_time: Tolerances = Tolerances()
    keep_days: Annotated[int, Field(ge=30, le=36_500)] | None = None
    """How long the journal is kept; by default, for ever."""


class Numbers(FileModel):
    """Train number ranges, each as [first, last]."""

    passenger: NumberRange = (1, 998)
    suburban: NumberRange = (6001, 6998)
    freight: NumberRange = (1001, 3998)
    provisional: NumberRange = (9001, 9998)
    """Given to trains that nobody has identified."""

    def category(self, number: str) -> Category:
        value = leading_number(number)
        for category, (first, last) in (
            (Category.PASSENGER, self.passenger),
            (Category.SUBURBAN, self.suburban),
            (Category.FREIGHT, self.freight),
        ):
            if first <= value <= last:
                return category
        return Category.OTHER


def leading_number(number: str) -> int:
    """2001 for `2001ВМ` and for `2001/2003`; 0 where there are no digits."""
    digits = number[: len(number) - len(number.lstrip("0123456789"))]
    return int(digits or 0)

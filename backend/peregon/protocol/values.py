"""What a post can report about each kind of object. None is unknown."""

from enum import StrEnum
from typing import Annotated, Any

from pydantic import ConfigDict, Field, StrictBool, TypeAdapter, with_config
from typing_extensions import TypedDict

from peregon.line.objects import Direction

Values = dict[str, Any]
MOST_AXLES = 2000
Measurement = Annotated[float, Field(ge=-1e6, le=1e6, strict=True, allow_inf_nan=False)]


class Aspect(StrEnum):
    STOP = "stop"
    DARK = "dark"
    YELLOW = "yellow"
    GREEN = "green"
    YELLOW_GREEN = "yellow_green"
    FLASHING_YELLOW = "flashing_yellow"
    FLASHING_GREEN = "flashing_green"
    TWO_YELLOWS = "two_yellows"
    TWO_YELLOWS_FLASHING = "two_yellows_flashing"
    TWO_YELLOWS_BAR = "two_yellows_bar"
    TWO_YELLOWS_FLASHING_BAR = "two_yellows_flashing_bar"
    FLASHING_GREEN_YELLOW_BAR = "flashing_green_yellow_bar"
    THREE_YELLOWS = "three_yellows"
    TWO_GREENS = "two_greens"
    FLASHING_YELLOW_WHITE = "flashing_yellow_white"
    WHITE = "white"
    TWO_WHITES = "two_whites"
    CALLING_ON = "calling_on"


CLOSED_ASPECTS = frozenset({Aspect.STOP, Aspect.DARK})
SHUNTING_ASPECTS = frozenset({Aspect.WHITE, Aspect.TWO_WHITES})
TRAIN_ASPECTS = frozenset(Aspect) - CLOSED_ASPECTS - SHUNTING_ASPECTS - {Aspect.CALLING_ON}


class Detection(StrEnum):
    PLUS = "plus"
    MINUS = "minus"
    UNDETECTED = "undetected"


_CLOSED = ConfigDict(extra="forbid", use_enum_values=True)


@with_config(_CLOSED)
class SectionValues(TypedDict, total=False):
    occupied: StrictBool | None
    locked: StrictBool | None
    releasing: StrictBool | None
    protected: StrictBool | None


@with_config(_CLOSED)
class SwitchValues(TypedDict, total=False):
    position: Detection | None
    disconnected: StrictBool | None
    local: StrictBool | None
    current: Measurement | None  # A, during the last throw


@with_config(_CLOSED)
class SignalValues(TypedDict, total=False):
    aspect: Aspect | None
    fleeting: StrictBool | None
    red_failed: StrictBool | None
    green_failed: StrictBool | None


@with_config(_CLOSED)
class LineTrackValues(TypedDict, total=False):
    direction: Direction | None
    staff_out: StrictBool | None
    consent: StrictBool | None  # semi-automatic lines


@with_config(_CLOSED)
class CrossingValues(TypedDict, total=False):
    closed: StrictBool | None
    fault: StrictBool | None
    by_hand: StrictBool | None  # held closed by a command


@with_config(_CLOSED)
class DetectorValues(TypedDict, total=False):
    # Its number; 0 is none.
    hot_axle: Annotated[int, Field(ge=0, le=MOST_AXLES, strict=True)] | None


@with_config(_CLOSED)
class StationValues(TypedDict, total=False):
    reserve: StrictBool | None  # the key for reserve control is turned
    feeder_1: StrictBool | None  # true is live
    feeder_2: StrictBool | None
    fuse_blown: StrictBool | None
    battery: Measurement | None  # V


# Every post has these. The other values belong to equipment that not every station is fitted with,
# and appear in the picture only once a post reports them.
CORE_VALUES: dict[str, tuple[str, ...]] = {
    "section": ("occupied", "locked"),
    "switch": ("position",),
    "signal": ("aspect",),
    "line_track": ("direction",),
    "crossing": ("closed", "fault"),
    "detector": ("hot_axle",),
    "station": (),
}
UNITS = {"battery": "V", "current": "A"}  # the values that are measurements

VALIDATORS: dict[str, TypeAdapter[Any]] = {
    "section": TypeAdapter(SectionValues),
    "switch": TypeAdapter(SwitchValues),
    "signal": TypeAdapter(SignalValues),
    "line_track": TypeAdapter(LineTrackValues),
    "crossing": TypeAdapter(CrossingValues),
    "detector": TypeAdapter(DetectorValues),
    "station": TypeAdapter(StationValues),
}

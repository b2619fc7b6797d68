"""The words that say what a telesignal or a register means."""

from peregon.protocol.values import Aspect

HEALTHY = "healthy"  # of the controller: without it, no other bit is believed
LIFE, ANSWERED, VERDICT = "life", "answered", "verdict"


def _flags(*names: str) -> dict[str, tuple[str, bool | str]]:
    return {name: (name, True) for name in names}


# For each kind of object: a word → the value that it speaks of, and what it says that is.
STATES: dict[str, dict[str, tuple[str, bool | str]]] = {
    "section": {"free": ("occupied", False), "unlocked": ("locked", False)}
    | _flags("occupied", "locked", "releasing", "protected"),
    "switch": {"plus": ("position", "plus"), "minus": ("position", "minus")}
    | _flags("disconnected", "local"),
    "signal": _flags("fleeting", "red_failed", "green_failed"),
    "line_track": {"odd": ("direction", "odd"), "even": ("direction", "even")}
    | _flags("staff_out", "consent"),
    "crossing": {"open": ("closed", False)} | _flags("closed", "fault", "by_hand"),
    "detector": {},
    "station": _flags("reserve", "feeder_1", "feeder_2", "fuse_blown"),
}

# The bits that are up for each aspect. Of those that a table cannot tell apart, the first is read.
ASPECTS: dict[Aspect, frozenset[str]] = {
    aspect: frozenset(words.split())
    for aspect, words in {
        Aspect.STOP: "stop",
        Aspect.DARK: "dark",
        Aspect.CALLING_ON: "calling_on stop",
        Aspect.WHITE: "shunting",
        Aspect.TWO_WHITES: "shunting second",
        Aspect.YELLOW: "train yellow",
        Aspect.TWO_YELLOWS: "train yellow second",
        Aspect.THREE_YELLOWS: "train yellow second third",
        Aspect.TWO_YELLOWS_BAR: "train yellow second bar",
        Aspect.FLASHING_YELLOW: "train yellow flashing",
        Aspect.FLASHING_YELLOW_WHITE: "train yellow flashing white",
        Aspect.TWO_YELLOWS_FLASHING: "train yellow second flashing",
        Aspect.TWO_YELLOWS_FLASHING_BAR: "train yellow second flashing bar",
        Aspect.GREEN: "train green",
        Aspect.YELLOW_GREEN: "train yellow green",
        Aspect.FLASHING_GREEN: "train green flashing",
        Aspect.FLASHING_GREEN_YELLOW_BAR: "train yellow green flashing bar",
        Aspect.TWO_GREENS: "train green second",
    }.items()
}
LAMPS = frozenset[str]().union(*ASPECTS.values())

READINGS: dict[str, tuple[str, ...]] = {
    "switch": ("current",),
    "station": ("battery",),
    "detector": ("hot_axle",),
    "post": (LIFE, ANSWERED, VERDICT),
}


def telesignal_words(kind: str) -> list[str]:
    """`kind` is an object's, or `post`."""
    if kind == "post":
        return [HEALTHY]
    return [*(sorted(LAMPS) if kind == "signal" else ()), *STATES[kind]]

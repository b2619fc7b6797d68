"""What the maintainer's page is told. Times are the wall clock's, even where a demo's runs fast."""

from typing_extensions import TypedDict

from peregon.posts.health import LinkKind, Way
from peregon.protocol.times import Timestamp


class LinkView(TypedDict):
    """Counts run from the centre's start."""

    post: str
    kind: LinkKind | None  # None until a post that is not polled first connects
    address: str | None
    up: bool
    since: Timestamp
    heard: Timestamp | None
    frames: int
    commands: int
    errors: int
    reconnects: int
    round_trip_ms: float | None
    last_error: str | None
    last_error_at: Timestamp | None


class LinksView(TypedDict):
    time: Timestamp
    links: list[LinkView]


class BitEntry(TypedDict):
    group: int
    bit: int
    name: str
    object: str | None  # None is the controller itself
    meaning: str
    inverted: bool


class RegisterEntry(TypedDict):
    number: int
    name: str
    object: str | None
    meaning: str


class SignalTableView(TypedDict):
    telesignals: list[BitEntry]
    telecontrols: list[BitEntry]
    registers: list[RegisterEntry]


class PassedFrame(TypedDict):
    time: Timestamp
    way: Way
    kind: str
    text: str
    buttons: list[int]  # a telecontrol's, in order, as places in its grid


class LinkDetail(LinkView):
    """A bit's place is `(group - 1) * 8 + bit - 1`."""

    polled: bool  # if not, the bits are worked out from the post's frames
    bits: str  # `1`, `0` or `-` for each place
    contradictory: list[int]  # places
    distrust: str | None  # why no bit is believed: `blank` or `unhealthy`
    readings: list[float | None]  # one for each of the table's registers
    recent: list[PassedFrame]  # newest first

"""How each post's link is doing. Times are the wall clock's, and counts run from the start."""

import time
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from pydantic import BaseModel

LinkKind = Literal["websocket", "rest", "modbus"]
Way = Literal["in", "out"]

FRAMES_KEPT = 100
LETTERS_KEPT = 2000  # of each frame


class Passed(NamedTuple):
    """A frame as it went by. It is made into text only when someone looks."""

    time: float
    way: Way  # `in` is from the post
    kind: str  # telesignal, heartbeat, result, refresh, telecontrol, packet or error
    content: str | bytes | BaseModel

    @property
    def text(self) -> str:
        if isinstance(self.content, BaseModel):
            return self.content.model_dump_json(exclude_none=True)[:LETTERS_KEPT]
        if isinstance(self.content, bytes):
            return self.content.decode(errors="replace")
        return self.content


@dataclass(slots=True)
class LinkHealth:
    kind: LinkKind | None = None  # None until a post that is not polled first connects
    address: str | None = None
    up: bool = False
    since: float = field(default_factory=time.time)  # when it last came up or went down
    heard_at: float | None = None
    frames: int = 0
    errors: int = 0
    connections: int = 0
    commands: int = 0
    last_error: str | None = None
    last_error_at: float | None = None
    # Seconds: the last Modbus poll, or from a recent frame to its being stored and acknowledged.
    round_trip: float | None = None
    bits: Sequence[bool] | None = None  # as last polled, and None while there is no answer
    registers: Sequence[int] | None = None
    recent: deque[Passed] = field(default_factory=lambda: deque(maxlen=FRAMES_KEPT))

    @property
    def reconnects(self) -> int:
        return max(self.connections - 1, 0)

    def came_up(self) -> None:
        if not self.up:
            self.up, self.since = True, time.time()
            self.connections += 1

    def went_down(self, cause: str) -> None:
        if self.up:
            self.up, self.since = False, time.time()
            self.failed(cause)

    def failed(self, cause: str) -> None:
        self.errors += 1
        self.last_error, self.last_error_at = cause, time.time()
        self.note("in", "error", cause)

    def heard(self, kind: str, content: str | bytes | BaseModel) -> None:
        self.frames += 1
        self.heard_at = time.time()
        self.note("in", kind, content)

    def commanded(self, telecontrol: BaseModel) -> None:
        self.commands += 1
        self.note("out", "telecontrol", telecontrol)

    def note(self, way: Way, kind: str, content: str | bytes | BaseModel) -> None:
        """Of a run of heartbeats, or of one error, only the last is kept."""
        if not isinstance(content, BaseModel):
            content = content[:LETTERS_KEPT]
        last = self.recent[-1] if self.recent else None
        if last and last.kind == kind and (kind == "heartbeat" or last.content == content):
            self.recent.pop()
        self.recent.append(Passed(time.time(), way, kind, content))

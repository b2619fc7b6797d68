"""The links to one district's posts, whatever carries them."""

import asyncio
import time
from dataclasses import dataclass
from typing import Any, Protocol

from peregon.line.model import Line
from peregon.posts.health import LinkHealth
from peregon.protocol.frames import BadFrame, Frame, Telecontrol, Telesignal, read_frame

Message = dict[str, Any]
_TIME_EVERY = 16  # frames; timing each would cost a callback on the hot path


@dataclass(frozen=True, slots=True)
class Receipt:
    """The answer to a frame, to be given once `stored` is done."""

    answer: Message | None
    stored: asyncio.Future[None]


class Centre(Protocol):
    def receive(self, post: str, frame: Frame, author: str) -> tuple[bool, asyncio.Future[None]]:
        """Whether the post must send a full frame, and when this one is stored."""

    def reject(self, post: str, fault: BadFrame, author: str) -> None: ...

    def lose_post(self, post: str, cause: str) -> None: ...


class Link(Protocol):
    def send(self, telecontrol: Telecontrol) -> None: ...

    def close(self, cause: str) -> None: ...


class Switchboard:
    def __init__(self, line: Line, centre: Centre) -> None:
        self._line, self._centre = line, centre
        self.links: dict[str, Link] = {}
        self.health = {post: LinkHealth() for post in line.posts}
        self._heard_at: dict[str, float] = {}

    def require_unpolled(self, post: str) -> None:
        if self.health[post].kind == "modbus":
            raise BadFrame(
                "polled_post", f"post '{post}' is polled over Modbus, and takes no frames"
            )

    def attach(self, post: str, link: Link) -> None:
        """The newest link wins: the old one may be a socket that died without closing."""
        if old := self.links.get(post):
            self.detach(post, old, "replaced")
            old.close("another link has connected for this post")
        self.links[post] = link

    def detach(self, post: str, link: Link, cause: str) -> None:
        if self.links.get(post) is link:
            del self.links[post]
            self._heard_at.pop(post, None)
            self.health[post].went_down(cause)
            self._centre.lose_post(post, cause)

    def take(self, post: str, data: str | bytes, author: str) -> Receipt:
        """Raises BadFrame, having changed nothing."""
        try:
            self.require_unpolled(post)
            frame = read_frame(data, self._line, post)
        except BadFrame as fault:
            self.health[post].failed(str(fault))
            self._centre.reject(post, fault, author)
            raise
        receipt = self.hand_over(post, frame, author, data)
        health = self.health[post]
        if health.frames % _TIME_EVERY == 1:
            began = time.monotonic()

            def note_time(_: object) -> None:
                health.round_trip = time.monotonic() - began

            receipt.stored.add_done_callback(note_time)
        return receipt

    def hand_over(self, post: str, frame: Frame, author: str, data: str | bytes = "") -> Receipt:
        """For a frame that is known to be sound. `data` is how it came, if it came as text."""
        health = self.health[post]
        is_idle = isinstance(frame, Telesignal) and not (frame.objects or frame.full)
        health.heard("heartbeat" if is_idle else frame.type, data or frame)
        wants_refresh, stored = self._centre.receive(post, frame, author)
        if not isinstance(frame, Telesignal):
            return Receipt(None, stored)
        self._heard_at[post] = time.monotonic()
        health.came_up()
        if wants_refresh:
            health.note("out", "refresh", '{"type":"refresh"}')
        answer = {"type": "refresh"} if wants_refresh else {"type": "ack", "seq": frame.seq}
        return Receipt(answer, stored)

    def notice_silence(self) -> None:
        """Silence is measured in real time, however fast the district's clock runs."""
        too_old = time.monotonic() - self._line.timers.post_silence
        for post in [post for post, heard_at in self._heard_at.items() if heard_at <= too_old]:
            del self._heard_at[post]
            self.health[post].went_down("silent")
            self._centre.lose_post(post, "silent")

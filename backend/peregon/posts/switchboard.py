"""The links to one district's posts, whatever carries them."""

import asyncio
import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from peregon.line.model import Line
from peregon.posts.health import LinkHealth
from peregon.protocol.frames import BadFrame, Frame, Telecontrol, Telesignal, read_frame

Message = dict[str, Any]
_TIME_EVERY = 16  # frames; timing each would cost a callback on the hot path

log = logging.getLogger(__name__)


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
    def __init__(
        self, line: Line, centre: Centre, ended: asyncio.Future[None] | None = None
    ) -> None:
        self._line, self._centre, self.ended = line, centre, ended
        self.may_send: Callable[[Telecontrol], bool] = lambda telecontrol: True
        self.is_in_outage = False  # frames are taken, and wait to be stored
        self.is_recording = True  # or else there is no room even for that
        self._unrecorded: set[str] = set()  # posts that get no `ack` before a full frame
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
            self._lose(post, cause)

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
        if health.frames % _TIME_EVERY == 1 and not self.is_in_outage:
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
        if not health.up:
            health.came_up()
            facts = {"event": "post_up", "district": self._line.id, "post": post}
            log.info("post %s is heard", post, extra=facts)
        if not self.is_recording and not wants_refresh:
            # An `ack` would vouch for this frame. The post is told so once, when the store is back.
            if post in self._unrecorded:
                return Receipt(None, stored)
            self._unrecorded.add(post)
            return Receipt({"type": "refresh"}, stored)
        if post in self._unrecorded and self.is_recording:
            if frame.full:
                self._unrecorded.remove(post)
            else:
                wants_refresh = True
        if wants_refresh and self.is_in_outage:  # indications cannot wait for the store
            (stored := asyncio.get_running_loop().create_future()).set_result(None)
        if wants_refresh:
            health.note("out", "refresh", '{"type":"refresh"}')
        answer = {"type": "refresh"} if wants_refresh else {"type": "ack", "seq": frame.seq}
        return Receipt(answer, stored)

    def notice_silence(self) -> None:
        """Silence is measured in real time, however fast the district's clock runs."""
        too_old = time.monotonic() - self._line.timers.post_silence
        for post in [post for post, heard_at in self._heard_at.items() if heard_at <= too_old]:
            del self._heard_at[post]
            self._lose(post, "silent")

    def _lose(self, post: str, cause: str) -> None:
        if self.health[post].up:
            facts = {"event": "post_down", "district": self._line.id, "post": post}
            log.info("post %s is lost: %s", post, cause, extra=facts)
        self.health[post].went_down(cause)
        self._centre.lose_post(post, cause)

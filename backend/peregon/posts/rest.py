"""The field protocol over REST. Commands ride back on the answer to the post's next frame."""

import asyncio
from collections.abc import Callable

from peregon.posts.switchboard import Message, Switchboard
from peregon.protocol.frames import Telecontrol

_PATIENCE = 1.0  # seconds for which a frame waits in an outage


class NotStored(OSError):
    """The frame is not acknowledged. `telecontrols` are those that cannot wait until it is."""

    def __init__(self, telecontrols: list[Message]) -> None:
        super().__init__("the frame is not stored; send it again, or go on to the next")
        self.telecontrols = telecontrols


class RestLink:
    def __init__(self, may_send: Callable[[Telecontrol], bool] = lambda _: True) -> None:
        self._may_send = may_send
        self._waiting: list[Telecontrol] = []

    def send(self, telecontrol: Telecontrol) -> None:
        self._waiting.append(telecontrol)

    def close(self, cause: str) -> None:
        self._waiting.clear()

    @property
    def has_mail(self) -> bool:
        return bool(self._waiting)

    def collect(self, now: float) -> list[Message]:
        """Each command is handed over once, or never if it has expired."""
        waiting, self._waiting = self._waiting, []
        fresh = (c for c in waiting if c.expires.timestamp() > now and self._may_send(c))
        return [command.model_dump(mode="json", exclude_none=True) for command in fresh]


async def exchange(
    switchboard: Switchboard,
    post: str,
    data: bytes,
    author: str,
    clock: Callable[[], float],
    address: str | None = None,
) -> Message:
    """Raises BadFrame or NotStored."""
    receipt = switchboard.take(post, data, author)
    link = switchboard.links.setdefault(post, RestLink(switchboard.may_send))
    if isinstance(link, RestLink):
        health = switchboard.health[post]
        health.kind, health.address = "rest", address
    rest = link if isinstance(link, RestLink) else RestLink()
    is_recorded = switchboard.is_recording or receipt.stored.done()
    if not (is_recorded and await _is_stored(receipt.stored, switchboard, rest)):
        raise NotStored(rest.collect(clock()))
    answer = dict(receipt.answer or {"type": "ack"})
    commands = rest.collect(clock())
    # A post that must refresh has been through an outage, and gets nothing from before it.
    if commands and answer["type"] == "ack":
        answer["telecontrols"] = commands
    return answer


async def _is_stored(
    stored: asyncio.Future[None], switchboard: Switchboard, link: RestLink
) -> bool:
    """In an outage the post is not kept waiting, since its next frames are still wanted."""
    ends = [stored, switchboard.ended or stored]
    while not any(end.done() for end in ends):
        if switchboard.is_in_outage and link.has_mail:
            break
        await asyncio.wait(ends, timeout=_PATIENCE, return_when=asyncio.FIRST_COMPLETED)
        if switchboard.is_in_outage:
            break
    return stored.done()

"""The field protocol over REST. Commands ride back on the answer to the post's next frame."""

import asyncio
from collections.abc import Callable

from peregon.posts.switchboard import Message, Switchboard
from peregon.protocol.frames import Telecontrol


class RestLink:
    def __init__(self) -> None:
        self._waiting: list[Telecontrol] = []

    def send(self, telecontrol: Telecontrol) -> None:
        self._waiting.append(telecontrol)

    def close(self, cause: str) -> None:
        self._waiting.clear()

    def collect(self, now: float) -> list[Message]:
        """Each command is handed over once, or never if it has expired."""
        waiting, self._waiting = self._waiting, []
        fresh = (command for command in waiting if command.expires.timestamp() > now)
        return [command.model_dump(mode="json", exclude_none=True) for command in fresh]


async def exchange(
    switchboard: Switchboard,
    post: str,
    data: bytes,
    author: str,
    clock: Callable[[], float],
    address: str | None = None,
) -> Message:
    """Raises BadFrame."""
    receipt = switchboard.take(post, data, author)
    link = switchboard.links.setdefault(post, RestLink())
    if isinstance(link, RestLink):
        health = switchboard.health[post]
        health.kind, health.address = "rest", address
    await asyncio.shield(receipt.stored)
    answer = dict(receipt.answer or {"type": "ack"})
    commands = link.collect(clock()) if isinstance(link, RestLink) else []
    # A post that must refresh has been through an outage, and gets nothing from before it.
    if commands and answer["type"] == "ack":
        answer["telecontrols"] = commands
    return answer

"""Telecontrols, from the moment they are decided until they reach a link."""

import asyncio
from collections.abc import Callable

from peregon.centre.clock import Clock
from peregon.centre.tenure import Periods
from peregon.centre.writer import Writer
from peregon.posts.switchboard import Link, Switchboard
from peregon.protocol.frames import Telecontrol

CLOSING = frozenset({"close_signal", "cancel_route"})  # the commands that put a signal to stop


class Outgoing:
    def __init__(
        self,
        switchboard: Switchboard,
        writer: Writer,
        clock: Clock,
        periods: Periods,
        refuse: Callable[[list[str]], None],
    ) -> None:
        """`refuse` is told which commands will never be sent for want of a journal."""
        self._switchboard, self._writer, self._clock = switchboard, writer, clock
        self._periods, self._refuse = periods, refuse
        self._unsent: dict[str, tuple[str, Link | None, Telecontrol]] = {}
        switchboard.may_send = self.may_send

    def may_send(self, telecontrol: Telecontrol) -> bool:
        """A link asks again at its last moment, since the process may have stood still."""
        tenure = self._writer.tenure
        if telecontrol.command.type in CLOSING:
            return not tenure.ended.done()
        return tenure.is_sure and not self._writer.failing

    def add(self, post: str, telecontrol: Telecontrol) -> None:
        """It goes once it is stored. One that closes a signal does not wait long for that."""
        command_id, writer = telecontrol.id, self._writer
        telecontrol.epoch = writer.tenure.epoch or None
        self._unsent[command_id] = post, self._switchboard.links.get(post), telecontrol
        if writer.failing:
            self.stop_waiting()
            return
        writer.stored().add_done_callback(lambda _: self._send(command_id))
        if telecontrol.command.type in CLOSING:
            asyncio.get_running_loop().call_later(self._periods.hurry, self._hurry, command_id)

    def stop_waiting(self, only_for: str | None = None) -> None:
        """What closes a signal goes now. The rest never does: it might clear that signal again."""
        refused = []
        for command_id, (post, _, telecontrol) in list(self._unsent.items()):
            if only_for not in (None, post):
                continue
            if telecontrol.command.type in CLOSING:
                self._send(command_id)
            else:
                del self._unsent[command_id]
                refused.append(command_id)
        if refused:
            self._refuse(refused)

    def _hurry(self, command_id: str) -> None:
        if command_id in self._unsent:
            self.stop_waiting(self._unsent[command_id][0])

    def _send(self, command_id: str) -> None:
        if command_id not in self._unsent:
            return
        post, link, telecontrol = self._unsent.pop(command_id)
        # Never over a later link: that would carry a command through an outage.
        same_link = link is self._switchboard.links.get(post)
        if not self.may_send(telecontrol):
            self._refuse([command_id])
        elif link and same_link and self._clock() < telecontrol.expires.timestamp():
            link.send(telecontrol)
            self._switchboard.health[post].commanded(telecontrol)

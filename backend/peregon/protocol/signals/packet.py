"""A command as it is written to a controller: its number, a count, the buttons, and a checksum."""

from binascii import crc_hqx
from collections.abc import Sequence
from enum import IntEnum
from struct import pack

from peregon.line.model import Line
from peregon.protocol.commands import FieldCommand
from peregon.protocol.signals.buttons import MOST_SECTIONS, Buttons
from peregon.protocol.signals.default import button_name
from peregon.protocol.signals.table import SignalTable

LONGEST_PACKET = MOST_SECTIONS + 3  # registers
LAST_NUMBER = 0xFFFF


class Verdict(IntEnum):
    """What a controller puts in its `verdict` register."""

    ACCEPTED = 1
    REFUSED = 2
    DAMAGED = 3
    UNKNOWN = 4


REASONS: dict[int, str] = {
    Verdict.REFUSED: "the interlocking refused it",
    Verdict.DAMAGED: "the packet failed its check",
    Verdict.UNKNOWN: "the controller does not know these buttons",
}


class NoButton(LookupError):
    """The table cannot give this command."""


class Packets:
    def __init__(self, line: Line, table: SignalTable) -> None:
        self._line, self._buttons = line, Buttons(line, table.post)
        self._codes = {key.sense: key.group * 16 + key.bit for key in table.telecontrols}
        self._senses = {code: sense for sense, code in self._codes.items()}

    def write(self, number: int, command: FieldCommand) -> list[int]:
        presses = self._buttons.presses(command)
        if presses is None:
            raise NoButton("no button of this post gives this command")
        if lacking := [button_name(p, self._line) for p in presses if p not in self._codes]:
            raise NoButton(f"the post's signal table has no button {', '.join(lacking)}")
        words = [number, len(presses), *(self._codes[press] for press in presses)]
        return [*words, checksum(words)]

    def read(self, words: Sequence[int]) -> FieldCommand | Verdict:
        """The command, or why there is none."""
        if len(words) < 4 or len(words) != words[1] + 3 or checksum(words[:-1]) != words[-1]:
            return Verdict.DAMAGED
        if not self._senses.keys() >= set(words[2:-1]):
            return Verdict.UNKNOWN
        return self._buttons.command([self._senses[c] for c in words[2:-1]]) or Verdict.UNKNOWN


def checksum(words: Sequence[int]) -> int:
    """CRC-16/CCITT-FALSE, over each register's high byte and then its low one."""
    return crc_hqx(pack(f">{len(words)}H", *words), 0xFFFF)

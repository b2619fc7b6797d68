"""What each bit, button and register of one post means."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

GROUP = 8  # bits
POST = ""  # in place of an object, in a row about the controller itself


class Sense(NamedTuple):
    """An object's id, and a word from `meanings.py` or `buttons.py`."""

    object: str
    meaning: str


@dataclass(frozen=True, slots=True)
class Bit:
    """A telesignal, or a button on the telecontrol grid. Groups and bits count from 1."""

    group: int
    bit: int
    name: str
    object: str
    meaning: str
    inverted: bool = False  # the meaning holds while the bit is 0

    @property
    def index(self) -> int:
        return (self.group - 1) * GROUP + self.bit - 1

    @property
    def sense(self) -> Sense:
        return Sense(self.object, self.meaning)


@dataclass(frozen=True, slots=True)
class Register:
    """Sixteen bits. Registers count from 1."""

    number: int
    name: str
    object: str
    meaning: str
    scale: float = 1  # the reading that a count of 1 stands for


@dataclass(frozen=True)
class SignalTable:
    post: str
    telesignals: tuple[Bit, ...]
    telecontrols: tuple[Bit, ...]
    registers: tuple[Register, ...]

    @cached_property
    def bit_count(self) -> int:
        """Up to the last telesignal, spare bits included."""
        return max((bit.index + 1 for bit in self.telesignals), default=0)

    @cached_property
    def register_count(self) -> int:
        return max((register.number for register in self.registers), default=0)

    @cached_property
    def own_registers(self) -> dict[str, int]:
        """The index of `life`, `answered` and `verdict`, where the controller has them."""
        return {r.meaning: r.number - 1 for r in self.registers if r.object == POST}

"""What a dispatcher dealt with, as the timetable plans it or as the journal has it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

Task = Literal["boundary", "pass", "stop", "route", "local", "order", "responsible", "alarm"]


class Deed(NamedTuple):
    time: float
    task: Task
    station: str | None


@dataclass(frozen=True)
class Record:
    deeds: Sequence[Deed]

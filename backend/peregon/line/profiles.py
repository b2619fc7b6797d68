"""The kinds of railway that a line file can choose, and what each takes for granted."""

from dataclasses import dataclass
from typing import Literal

from peregon.line.objects import BlockSystem

ProfileName = Literal["main_line", "industrial"]


@dataclass(frozen=True, slots=True)
class RuleBook:
    speed: float  # km/h
    system: BlockSystem
    switch_throw: float  # s
    shortest_block: float  # m
    longest_block: float
    longest_final_block: float
    least_warning: float  # s, at a level crossing


RULE_BOOKS: dict[ProfileName, RuleBook] = {
    "main_line": RuleBook(120, BlockSystem.THREE_ASPECT, 4, 1000, 2600, 1500, 0),
    "industrial": RuleBook(40, BlockSystem.TWO_ASPECT, 2.5, 200, 2600, 2600, 30),
}

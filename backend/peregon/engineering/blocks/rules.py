"""The limits on a block's length, and the section that blocks are laid over."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, inf

from peregon.engineering.blocks.braking import Need
from peregon.line.file.block_line import SHORTEST_BLOCK
from peregon.traction.curve import Curve


@dataclass(frozen=True, slots=True)
class Rules:
    """Those of a main line, by default. Lengths are metres."""

    aspects: int = 3  # following trains are this many blocks apart
    shortest: float = 1000
    longest: float = 2600
    longest_final: float = 1500
    reserve: float = 0.1  # the share of the headway that is kept for delays

    @property
    def braking_blocks(self) -> int:
        """With four aspects a train brakes over two blocks, which are measured together."""
        return max(self.aspects - 2, 1)


@dataclass(frozen=True, slots=True)
class Stretch:
    """From an exit signal to the next entry signal, with the design train on it."""

    exit: float
    entry: float
    curve: Curve
    train_length: float
    need_at: Callable[[float], Need]  # to brake from a signal at a place
    station_limit: float  # no block signal stands inside it
    from_rest: bool = True
    opposing_need: float = 0  # where the other direction's signals stand abreast of these

    def head(self, place: float) -> float:
        return self.curve.time_at(place)

    def middle(self, place: float) -> float:
        return self.curve.time_at(place + self.train_length / 2)

    def tail(self, place: float) -> float:
        return self.curve.time_at(place + self.train_length)

    def middle_at(self, time: float) -> float:
        return self.curve.place_at(time) - self.train_length / 2

    def tail_at(self, time: float) -> float:
        return self.curve.place_at(time) - self.train_length

    def least(self, place: float, rules: Rules) -> float:
        """The shortest block that may begin at a place."""
        inside = max(self.station_limit - place, 0)
        outside = max(rules.shortest, self.opposing_need) if self.opposing_need else SHORTEST_BLOCK
        return ceil(max(rules.shortest, self.need_at(place).governing, inside + outside) - 1e-6)

    def most(self, place: float, rules: Rules) -> float:
        """On a single line, the first block holds the other direction's final one."""
        inside = self.station_limit - place
        is_shared = self.opposing_need and place == self.exit
        return min(rules.longest, inside + rules.longest_final if is_shared else inf)

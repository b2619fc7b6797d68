"""What a row of signals gives: each block's checks, and the headway at each signal."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from peregon.engineering.blocks.braking import Need
from peregon.engineering.blocks.rules import Rules, Stretch

Check = Literal["shortest", "longest", "final", "braking", "station"]
_SLACK = 1e-3


@dataclass(frozen=True, slots=True)
class Failure:
    check: Check
    length: float
    limit: float


@dataclass(frozen=True, slots=True)
class Block:
    start: float
    end: float
    seconds: float  # that the train's middle takes over it
    need: Need
    failures: tuple[Failure, ...]

    @property
    def length(self) -> float:
        return self.end - self.start


@dataclass(frozen=True, slots=True)
class Headway:
    """From a train's head passing one signal to its tail clearing another, by their indices."""

    first: int
    last: int
    seconds: float


@dataclass(frozen=True, slots=True)
class Survey:
    blocks: Sequence[Block]
    headways: Sequence[Headway]

    @property
    def worst(self) -> Headway:
        return max(self.headways, key=lambda headway: round(headway.seconds, 6))

    @property
    def limiting(self) -> int:
        """Of the blocks that make the largest headway, the one that takes longest."""
        return max(range(self.worst.first, self.worst.last), key=lambda k: self.blocks[k].seconds)

    @property
    def is_sound(self) -> bool:
        return not any(block.failures for block in self.blocks)


def survey(
    signals: Sequence[float], stretch: Stretch, rules: Rules, *, short_start: bool = False
) -> Survey:
    """`signals` run from exit to entry. With `short_start`, a train leaves a block closer."""
    count, blocks, headways = len(signals) - 1, [], []
    for k, start in enumerate(signals[:-1]):
        end, need = signals[k + 1], stretch.need_at(start)
        failures = []
        if k + rules.braking_blocks <= count or not k:
            room = signals[min(k + rules.braking_blocks, count)] - start
            if room < rules.shortest - _SLACK:
                failures.append(Failure("shortest", room, rules.shortest))
            if room < need.governing - _SLACK:
                failures.append(Failure("braking", room, need.governing))
        outside, least = end - stretch.station_limit, max(stretch.opposing_need, 1)
        if not k and outside < least - _SLACK:
            failures.append(Failure("station", outside, least))
        if end - start > rules.longest + _SLACK:
            failures.append(Failure("longest", end - start, rules.longest))
        if k == count - 1 and end - start > rules.longest_final + _SLACK:
            failures.append(Failure("final", end - start, rules.longest_final))
        seconds = stretch.middle(end) - stretch.middle(start)
        blocks.append(Block(start, end, seconds, need, tuple(failures)))
        last = k + rules.aspects - (short_start and not k)
        if last <= count or not k or (short_start and k == 1):
            last = min(last, count)
            headways.append(Headway(k, last, stretch.tail(signals[last]) - stretch.head(start)))
    return Survey(blocks, headways)

"""Station intervals and headways from their parts. Minutes, metres and km/h."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from peregon.line.intervals import Operations

METRES_A_MINUTE = 16.7  # at 1 km/h, as the method rounds it
_SECOND_ROUTE = 0.2  # to set a route for the follower, once the leader is in


class Term(NamedTuple):
    symbol: str
    minutes: float


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple[Term, ...]

    @property
    def minutes(self) -> float:
        return sum(term.minutes for term in self.terms)


def rounded_up(minutes: float, step: float = 1) -> float:
    return round(ceil(minutes / step - 1e-6) * step, 6)


def travel(metres: float, speed: float) -> float:
    return metres / (METRES_A_MINUTE * speed)


def _new_route(times: Operations) -> tuple[Term, ...]:
    return (
        Term("ta", times.confirm_arrival),
        Term("tr", times.route_setting),
        Term("ts", times.signal_clearing),
    )


def _line_given_back(times: Operations) -> tuple[Term, ...]:
    return Term("td", times.dialogue), Term("tb", times.block_release)


def arrival(times: Operations, approach: float, *, semi_automatic: bool = False) -> Sum:
    """Non-simultaneous arrival. `approach` is the second train's travel to the axis.

    It cannot pass until the line that the first came by is given back, if that is semi-automatic.
    """
    block = _line_given_back(times) if semi_automatic else ()
    return Sum((*_new_route(times), *block, Term("t", approach)))


def crossing(times: Operations, *, semi_automatic: bool = False) -> Sum:
    block = _line_given_back(times) if semi_automatic else ()
    return Sum((*_new_route(times), *block, Term("tg", times.starting)))


def following(times: Operations, approach: float | None) -> Sum:
    """With no `approach`, the follower starts from rest."""
    last = Term("tr", times.route_setting) if approach is None else Term("t", approach)
    seen, cleared = Term("tp", times.confirm_passing), Term("ts", times.signal_clearing)
    return Sum((seen, *_line_given_back(times), cleared, last))


def between_axes(metres: float, speeds: tuple[float, float]) -> float:
    """Two crossing trains' mean time between the reference axes of a double-track insert."""
    return sum(travel(metres, speed) for speed in speeds) / 2


def non_stop_crossing(least: float, metres: float, speeds: tuple[float, float]) -> float:
    return max(least, between_axes(metres, speeds))


class Block(NamedTuple):
    length: float
    minutes: float  # for the train's middle


@dataclass(frozen=True, slots=True)
class Passing:
    """How a train's middle runs over a line track."""

    length: float  # of the train
    blocks: Sequence[Block]
    start: float  # from the axis to the exit signal
    clear: float  # from the entry signal until the tail has passed it
    finish: float  # from the entry signal to the axis
    from_rest: bool = True


def headways(run: Passing, perception: float, apart: int = 3) -> list[Sum]:
    """The interval at the signal of each block, for trains that keep `apart` blocks apart.

    After a start they are a block closer, and so they are where the station ahead cuts the count
    short. The follower then runs towards yellow, and needs time to see it change.
    """
    count = len(run.blocks)
    whole = [Term(f"t{n}", block.minutes) for n, block in enumerate(run.blocks, 1)]
    halves = [
        Term(f"h{n}", block.minutes * run.length / 2 / block.length)
        for n, block in enumerate(run.blocks, 1)
    ]
    sums = []
    for index in range(count):
        end = min(index + apart - (run.from_rest and index < 2), count)
        terms = [halves[index - 1] if index else Term("t0", run.start), *whole[index:end]]
        if index == count - 1:
            terms += Term("to", _SECOND_ROUTE), Term("te", run.finish)
        else:
            if end - index < apart and (index or not run.from_rest):
                terms.append(Term("tv", perception))
            terms.append(halves[end] if end < count else Term("tc", run.clear))
        sums.append(Sum(tuple(terms)))
    return sums

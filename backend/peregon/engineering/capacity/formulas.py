"""The period of a graph, and the trains a day that follow from it. Times are minutes."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

DAY = 1440


@dataclass(frozen=True, slots=True)
class Period:
    """A pair of trains over a single line. The running times have their allowances in them."""

    odd: float
    at_end: float  # the interval at the station that the odd train reaches
    even: float
    at_start: float

    @property
    def minutes(self) -> float:
        return self.odd + self.at_end + self.even + self.at_start


def available(window: float, reliability: float) -> float:
    return (DAY - window) * reliability


def _read_off(table: Sequence[tuple[float, float]], at: float) -> float:
    at = min(max(at, table[0][0]), table[-1][0])
    (x0, y0), (x1, y1) = next(pair for pair in pairwise(table) if at <= pair[1][0])
    return y0 + (y1 - y0) * (at - x0) / (x1 - x0)


def single_reliability(period: float) -> float:
    return _read_off(((30, 0.94), (40, 0.95), (50, 0.96)), period)


def double_reliability(headway: float, *, electric: bool) -> float:
    return _read_off(((6, 0.90), (8, 0.92), (10, 0.93)), headway) + 0.01 * electric


def unpaired_minutes(period: float, busier: float, following: float, balance: float) -> float:
    """For each train of the busier direction, whose running time is `busier`."""
    return busier + balance * (period - busier) + (1 - balance) * following


def least_packet_share(balance: float, size: int) -> float:
    """The busier direction's extra trains can run only in packets."""
    return (1 - balance) * size / (size - 1)


def packet_minutes(
    period: float, lighter: float, busier: float, share: float, size: int = 2, balance: float = 1
) -> float:
    """For each train of the busier direction. `lighter` and `busier` are the two headways."""
    followers = share * (size - 1)
    spared = (1 - balance) * size * lighter
    return ((size - followers) * period + followers * (lighter + busier) - spared) / size


def paths_removed(
    passenger: float, removal: float, special: float, special_removal: float
) -> float:
    """Freight paths lost. A pick-up or accelerated train is itself a freight train."""
    return removal * passenger + (special_removal - 1) * special

"""How long a train takes over a row of stretches, each with its speed limit."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from math import ceil, sqrt

from peregon.traction.performance import CRAWL, Performance
from peregon.traction.profile import Profile

Stretch = tuple[float, float]  # metres, and m/s
Cell = tuple[float, float]  # a short stretch, with the limit for the whole train
_CELL = 40.0


class Stall(Exception):
    def __init__(self, place: float, gradient: float) -> None:
        super().__init__(f"the train stalls at {place:.0f} m, on {gradient:.1f} ‰")
        self.place, self.gradient = place, gradient


@lru_cache(maxsize=8192)
def passing_times(
    performance: Performance,
    stretches: Sequence[Stretch],
    stop_after: int | None = None,
    profile: Profile | None = None,
) -> tuple[float, ...]:
    """When the head reaches the end of each stretch, having come in at the first one's speed.

    It comes to rest at the end of stretch `stop_after`, and starts again at once.
    """
    cells, ends = [], []
    starts = [0.0, *accumulate(length for length, _ in stretches)]
    limits, last = [limit for _, limit in stretches], 0  # the stretch that the tail is on
    for index, (length, _) in enumerate(stretches):
        count = max(ceil(length / _CELL), 2)
        for cell in range(count):
            tail = starts[index] + length * cell / count - performance.length
            while starts[last + 1] < tail:
                last += 1
            cells.append((length / count, min(performance.top_speed, *limits[last : index + 1])))
        ends.append(len(cells))
    stops = () if stop_after is None else (ends[stop_after],)
    times = times_over(cells, speeds_over(performance, cells, stops, profile))
    return tuple(times[end] for end in ends)


def speeds_over(
    train: Performance,
    cells: Sequence[Cell],
    stops: Sequence[int],
    profile: Profile | None,
    start: float = 0,
    *,
    may_stall: bool = False,
) -> list[float]:
    """The speed at each edge of the cells, which is nil at the edges in `stops`."""
    limits = [limit for _, limit in cells]
    speeds = [min(pair) for pair in zip([limits[0], *limits], [*limits, limits[-1]], strict=True)]
    for edge in stops:
        speeds[edge] = 0
    gradients, place = [], start
    for k, (length, _) in enumerate(cells):
        gradient = profile.under(place + length / 2, train.length) if profile else 0
        squared = speeds[k] ** 2
        if train.haul or gradient:
            halfway = sqrt(max(squared + train.acceleration_at(speeds[k], gradient) * length, 0))
            gain = 2 * train.acceleration_at(halfway, gradient) * length
            if may_stall and squared + gain <= 0:
                raise Stall(place + (length * squared / -gain if gain else 0), gradient)
            squared = squared + gain if may_stall else max(squared + gain, CRAWL**2)
        else:
            squared += 2 * train.acceleration * length
        speeds[k + 1] = min(speeds[k + 1], sqrt(squared))
        gradients.append(gradient)
        place += length
    for k, (length, _) in reversed(list(enumerate(cells))):
        speeds[k] = min(speeds[k], train.speed_to_reach(speeds[k + 1], length, gradients[k]))
    return speeds


def times_over(cells: Sequence[Cell], speeds: Sequence[float]) -> list[float]:
    seconds = (
        length and 2 * length / (speeds[k] + speeds[k + 1]) for k, (length, _) in enumerate(cells)
    )
    return [0.0, *accumulate(seconds)]

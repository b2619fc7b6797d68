"""How long a train takes over a row of stretches, each with its speed limit."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from math import ceil, sqrt

from peregon.traction.performance import Performance

Stretch = tuple[float, float]  # metres, and m/s
_CELL = 40.0


@lru_cache(maxsize=8192)
def passing_times(
    performance: Performance, stretches: Sequence[Stretch], stop_after: int | None = None
) -> tuple[float, ...]:
    """When the head reaches the end of each stretch, having come in at the first one's speed.

    It comes to rest at the end of stretch `stop_after`, and starts again at once.
    """
    cells, ends = [], []
    starts = [0.0, *accumulate(length for length, _ in stretches)]
    for index, (length, _) in enumerate(stretches):
        count = max(ceil(length / _CELL), 2)
        for cell in range(count):
            tail = starts[index] + length * cell / count - performance.length
            under = (
                limit
                for k, (_, limit) in enumerate(stretches[: index + 1])
                if starts[k + 1] >= tail
            )
            cells.append((length / count, min(performance.top_speed, *under)))
        ends.append(len(cells))
    limits = [limit for _, limit in cells]
    speeds = [min(pair) for pair in zip([limits[0], *limits], [*limits, limits[-1]], strict=True)]
    if stop_after is not None:
        speeds[ends[stop_after]] = 0
    for k, (length, _) in enumerate(cells):
        speeds[k + 1] = min(
            speeds[k + 1], sqrt(speeds[k] ** 2 + 2 * performance.acceleration * length)
        )
    for k, (length, _) in reversed(list(enumerate(cells))):
        speeds[k] = min(speeds[k], performance.speed_to_reach(speeds[k + 1], length))
    seconds = (
        length and 2 * length / (speeds[k] + speeds[k + 1]) for k, (length, _) in enumerate(cells)
    )
    times = [0.0, *accumulate(seconds)]
    return tuple(times[end] for end in ends)

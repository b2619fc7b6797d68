"""How long something takes, counted in buckets for the metrics."""

from bisect import bisect_left

BOUNDS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 10.0)  # seconds


class Timings:
    def __init__(self) -> None:
        self.counts = [0] * (len(BOUNDS) + 1)  # the last is for anything longer
        self.total = 0.0

    def add(self, seconds: float) -> None:
        self.counts[bisect_left(BOUNDS, seconds)] += 1
        self.total += seconds

"""A district's time. It never runs backwards."""

import time


class Clock:
    """The wall clock, held still if that is set back behind what has been recorded."""

    speed = 1.0

    def __init__(self, not_before: float = 0) -> None:
        self._latest = not_before

    def __call__(self) -> float:
        self._latest = max(self._latest, self._read())
        return self._latest

    def _read(self) -> float:
        return time.time()


class DemoClock(Clock):
    """Stands at `start` until it is set going, then runs `speed` times faster than real time."""

    def __init__(self, start: float, speed: float) -> None:
        super().__init__(start)
        self.speed = speed
        self._origin: tuple[float, float] | None = None

    def set_going(self, at: float) -> None:
        self._origin = at, time.monotonic()

    def set_speed(self, speed: float) -> None:
        self.set_going(self())
        self.speed = speed

    def _read(self) -> float:
        if self._origin is None:
            return 0
        at, since = self._origin
        return at + (time.monotonic() - since) * self.speed

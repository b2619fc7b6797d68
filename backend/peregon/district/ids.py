"""Ids that rise with time, so that they need no randomness and never repeat after a restart."""


class Ids:
    def __init__(self) -> None:
        self._last = 0

    def next(self, prefix: str, now: float) -> str:
        self._last = max(self._last + 1, int(now * 1_000_000))
        return f"{prefix}{self._last:x}"

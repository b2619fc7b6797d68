"""Trains on particular days."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from peregon.graph.itinerary import Call, Leg
from peregon.graph.versions import Change, Path
from peregon.line.norms import Category
from peregon.traction.performance import Performance


@dataclass(frozen=True, slots=True)
class Run:
    """One train on one day."""

    id: str
    number: str
    category: Category
    performance: Performance
    calls: tuple[Call, ...]
    entry: Leg | None
    enters_at: float  # when it crosses the boundary
    added: bool = False  # by the dispatcher, for this day
    moved: int = 0  # minutes later than first planned
    cancelled: bool = False

    def call_at(self, station: str, now: float) -> Call | None:
        """A train that turns back calls twice; this is the call nearer in time."""
        calls = (call for call in self.calls if call.station == station)
        return min(calls, key=lambda call: abs(call.departure - now), default=None)


@dataclass(slots=True)
class Booking:
    """A path on a day. Its run is made only when somebody asks for it."""

    id: str
    path: Path
    shift: float
    change: Change | None = None
    _run: Run | None = None

    @property
    def enters_at(self) -> float:
        return self.path.enters + self.shift

    @property
    def run(self) -> Run:
        if self._run is None:
            path, shift, change = self.path, self.shift, self.change
            calls = tuple(
                Call(c.station, c.arrival + shift, c.departure + shift, c.track, c.onward)
                for c in path.calls
            )
            changed = (change.added, change.minutes, change.cancelled) if change else ()
            plan = path.category, path.performance, calls, path.entry, self.enters_at
            self._run = Run(self.id, path.train.number, *plan, *changed)
        return self._run


class BookedDay:
    """A day's bookings, by id and by time."""

    def __init__(self, bookings: dict[str, Booking]) -> None:
        self.by_id = bookings
        self._ordered = sorted(bookings.values(), key=lambda booking: booking.enters_at)
        self._entries = [booking.enters_at for booking in self._ordered]
        self._longest = max((b.path.leaves - b.path.enters for b in self._ordered), default=0)

    def between(self, start: float, end: float) -> Iterator[Run]:
        first = bisect_left(self._entries, start - self._longest - 1)
        near = self._ordered[first : bisect_right(self._entries, end)]
        return (booking.run for booking in near if booking.path.leaves + booking.shift >= start)

"""The timetable on the calendar, by the line's own clock: its versions and each day's changes."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from peregon.graph.runs import BookedDay, Booking, Run
from peregon.graph.timetable import Timetable
from peregon.graph.versions import Change, Path, Version, lay_all
from peregon.line.model import Line

__all__ = ["Run", "Schedule", "run_id"]

_CLOCK_CHANGE = 2 * 3600  # the most that one moves a day's runs


class Schedule:
    """It is revised in place, since a district and its simulated field share one."""

    def __init__(self, line: Line, timetable: Timetable | None = None) -> None:
        self.line = line
        self.own = Version("", lay_all(timetable.trains if timetable else (), line))
        self.revision = 0
        self._changes: dict[date, dict[str, Change]] = defaultdict(dict)
        self._old_changes: dict[date, dict[str, Callable[[], Change | None]]] = defaultdict(dict)
        self._timetabled = lru_cache(maxsize=32)(self._book_day)  # a day's change leaves it good
        self._day = lru_cache(maxsize=32)(self._make_day)
        self._earliest = self._latest = self.longest_train = 0.0
        self.set_versions([self.own])

    def set_versions(self, versions: Iterable[Version]) -> None:
        self.versions = sorted(versions, key=lambda version: (version.valid_from, version.loaded))
        for version in self.versions:
            self._make_room(*version.extent)
        self._timetabled.cache_clear()
        self._revise()

    def set_changes(self, changes: Iterable[Change]) -> None:
        """Each takes the place of any earlier change to its run."""
        for change in changes:
            self._changes[change.day].pop(change.run, None)
            self._old_changes[change.day].pop(change.run, None)
            if not change.is_void:
                self._changes[change.day][change.run] = change
                path, moved = change.path, 60 * change.minutes
                self._make_room(path.enters + moved, path.leaves + moved, path.performance.length)
        self._revise()

    def set_old_change(
        self, run: str, enters: float, leaves: float, read: Callable[[], Change | None]
    ) -> None:
        """For a run that is over, before `set_changes`. It is read when its day is looked at."""
        day = date.fromisoformat(run.partition("/")[0])
        self._old_changes[day][run] = read
        midnight = self.midnight(day)
        self._make_room(enters - midnight, leaves - midnight, 0)

    @property
    def local_trains(self) -> list[str]:
        """The numbers of trains that do not both enter and leave over a boundary."""
        return [path.train.number for path in self.own.paths if path.is_local]

    def date_at(self, moment: float) -> date:
        return datetime.fromtimestamp(moment, self.line.zone).date()

    def midnight(self, day: date) -> float:
        return datetime.combine(day, time(), self.line.zone).timestamp()

    def version_on(self, day: date) -> Version | None:
        return next((v for v in reversed(self.versions) if v.valid_from <= day), None)

    def runs_on(self, day: date) -> list[Run]:
        """Those that begin on this day, here or outside the district."""
        runs = (booking.run for booking in self._day(day).by_id.values())
        return [run for run in runs if not run.cancelled]

    def runs_between(self, start: float, end: float, *, cancelled: bool = False) -> list[Run]:
        """Runs in the district at some time in this period, in order of entry.

        With `cancelled`, also those that would have been.
        """
        first = self.date_at(start - self._latest - _CLOCK_CHANGE)
        last = self.date_at(end - self._earliest + _CLOCK_CHANGE)
        days = (self._day(first + timedelta(days=n)) for n in range((last - first).days + 1))
        runs = (run for day in days for run in day.between(start, end))
        return sorted((r for r in runs if cancelled or not r.cancelled), key=lambda r: r.enters_at)

    def run(self, run_id: str) -> Run | None:
        """A cancelled run is found too, and says that it is."""
        booking = self._booking(run_id)
        return booking.run if booking else None

    def change_of(self, run_id: str) -> Change | None:
        """How a run stands: a void change if it is as timetabled, None if there is no such run."""
        booking = self._booking(run_id)
        return (booking.change or Change(run_id, booking.path)) if booking else None

    def _booking(self, run_id: str) -> Booking | None:
        try:
            day = date.fromisoformat(run_id.partition("/")[0])
        except ValueError:
            return None
        return self._day(day).by_id.get(run_id) if 1970 <= day.year < 9000 else None

    def _make_room(self, enters: float, leaves: float, length: float) -> None:
        self._earliest, self._latest = min(self._earliest, enters), max(self._latest, leaves)
        self.longest_train = max(self.longest_train, length)

    def _revise(self) -> None:
        self._day.cache_clear()
        self.revision += 1

    def _make_day(self, day: date) -> BookedDay:
        bookings = dict(self._timetabled(day))
        old = (read() for read in self._old_changes.get(day, {}).values())
        changes = {change.run: change for change in old if change and not change.is_void}
        for run, change in (changes | self._changes.get(day, {})).items():
            shift = self._shift(change.path, day) + 60 * change.minutes
            bookings[run] = Booking(run, change.path, shift, change)
        return BookedDay(bookings)

    def _book_day(self, day: date) -> dict[str, Booking]:
        versions = [version for version in self.versions if version.valid_from <= day]
        # A version that came before any of the day's trains could have leaves nothing of the last.
        dawn = self.midnight(day) + self._earliest - _CLOCK_CHANGE
        base = max((n for n, version in enumerate(versions) if version.loaded < dawn), default=0)
        bookings: dict[str, Booking] = {}
        for version in versions[base:]:
            begun = {
                run: booking
                for run, booking in bookings.items()
                if booking.enters_at <= version.loaded or run in version.running
            }
            bookings = {booking.id: booking for booking in self._book(version, day)} | begun
        return bookings

    def _book(self, version: Version, day: date) -> Iterator[Booking]:
        seen: Counter[str] = Counter()
        for path in version.paths:
            if day in path.train.days:
                seen[number := path.train.number] += 1
                yield Booking(run_id(day, number, seen[number]), path, self._shift(path, day))

    def _shift(self, path: Path, day: date) -> float:
        """Only the start follows the wall clock, so a clock change never bends a thread."""
        start = path.calls[0].arrival
        midnight = datetime(day.year, day.month, day.day, tzinfo=self.line.zone)
        return (midnight + timedelta(seconds=start)).timestamp() - start


def run_id(day: date, number: str, count: int = 1) -> str:
    """`count` tells apart trains that have one number on one day."""
    return f"{day}/{number}" + (f"~{count}" if count > 1 else "")

"""The timetable on the calendar: each train runs every day, by the line's own clock."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import lru_cache

from peregon.graph.itinerary import Call, Leg, lay_out
from peregon.graph.timetable import DAY, Timetable, TimetableError, TimetableTrain
from peregon.line.model import Line
from peregon.line.names import NameNotFound
from peregon.line.norms import Category
from peregon.traction.performance import KMH, Performance, typical

_TO_AXIS = 900.0  # metres from an entry signal to the axis, roughly
_STOP_ALLOWANCE = 45.0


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

    def call_at(self, station: str, now: float) -> Call | None:
        """A train that turns back calls twice; this is the call nearer in time."""
        calls = (call for call in self.calls if call.station == station)
        return min(calls, key=lambda call: abs(call.departure - now), default=None)


class Schedule:
    def __init__(self, line: Line, timetable: Timetable | None = None) -> None:
        self._line = line
        self._laid: list[tuple[TimetableTrain, Leg | None, tuple[Call, ...]]] = []
        faults = []
        for train in timetable.trains if timetable else ():
            try:
                self._laid.append((train, *lay_out(train, line)))
            except NameNotFound as error:
                faults.append(f"{error} (train {train.number})")
        if faults:
            raise TimetableError(faults)
        self._days_long = int(max((c[-1].departure for *_, c in self._laid), default=0) // DAY)
        self.runs_on = lru_cache(maxsize=16)(self._runs_on)
        self.longest_train = max(
            (self._performance(train).length for train, *_ in self._laid), default=0.0
        )

    @property
    def local_trains(self) -> list[str]:
        """The numbers of trains that do not both enter and leave over a boundary."""
        return [t.number for t, entry, calls in self._laid if not (entry and calls[-1].onward)]

    def runs_between(self, start: float, end: float) -> list[Run]:
        """Runs that are in the district at some time in this period, in order of entry."""
        first, last = (datetime.fromtimestamp(t, self._line.zone).date() for t in (start, end))
        days = range(-self._days_long - 1, (last - first).days + 2)
        runs = (run for day in days for run in self.runs_on(first + timedelta(days=day)))
        within = (run for run in runs if run.enters_at <= end and run.calls[-1].departure >= start)
        return sorted(within, key=lambda run: run.enters_at)

    def run(self, run_id: str) -> Run | None:
        day = date.fromisoformat(run_id.partition("/")[0])
        return next((run for run in self.runs_on(day) if run.id == run_id), None)

    def _performance(self, train: TimetableTrain) -> Performance:
        return typical(self._line.numbers.category(train.number), train.length)

    def _runs_on(self, day: date) -> list[Run]:
        midnight = datetime(day.year, day.month, day.day, tzinfo=self._line.zone)
        runs = []
        for train, entry, plan in self._laid:
            # Only the start follows the wall clock, so a clock change never bends a thread.
            shift = (midnight + timedelta(seconds=plan[0].arrival)).timestamp() - plan[0].arrival
            calls = tuple(
                replace(call, arrival=call.arrival + shift, departure=call.departure + shift)
                for call in plan
            )
            performance = self._performance(train)
            runs.append(
                Run(
                    id=f"{day}/{train.number}",
                    number=train.number,
                    category=self._line.numbers.category(train.number),
                    performance=performance,
                    calls=calls,
                    entry=entry,
                    enters_at=calls[0].arrival - self._approach(entry, calls[0], performance),
                )
            )
        return runs

    def _approach(self, entry: Leg | None, first: Call, performance: Performance) -> float:
        if entry is None:
            return 0
        steps = [self._line.block_step(block, entry.direction) for block in entry.track.blocks]
        speed = min(performance.top_speed, *(step.speed * KMH for step in steps))
        distance = sum(step.length for step in steps) + _TO_AXIS + performance.length / 2
        return distance / speed + (_STOP_ALLOWANCE if first.stops else 0)

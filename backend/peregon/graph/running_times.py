"""Minutes gained and lost between stations, against the timetable's running times."""

from collections.abc import Iterable
from itertools import pairwise
from statistics import median

from peregon.graph.events import Event
from peregon.graph.schedule import Run
from peregon.line.norms import Category

# Minutes added for starting from rest and for stopping, between the diesel and electric norms.
START_ALLOWANCE = {False: 2.0, True: 1.0}  # by whether the train carries passengers
STOP_ALLOWANCE = {False: 1.0, True: 0.5}


def _allowances(category: Category, starts: bool, stops: bool) -> float:
    light = category.carries_passengers
    return 60 * (starts * START_ALLOWANCE[light] + stops * STOP_ALLOWANCE[light])


class RunningTimes:
    """A train is held to its own path; one with none, to the usual path of its category."""

    def __init__(self, runs: Iterable[Run] = ()) -> None:
        times: dict[tuple[Category, str, str], list[float]] = {}
        for run in runs:
            for link, seconds in _pure_times(run).items():
                times.setdefault((run.category, *link), []).append(seconds)
        self._usual = {key: median(seconds) for key, seconds in times.items()}
        self._last: tuple[Run | None, dict[tuple[str, str], float]] = None, {}

    def usual(self, category: Category, start: str, end: str) -> float | None:
        """In seconds, for a train that stops at neither station."""
        return self._usual.get((category, start, end))

    def lost(self, left: Event, reached: Event, category: Category, run: Run | None) -> int | None:
        """Negative for time gained; None where there is no norm."""
        if left.kind == "arrival" or reached.kind == "departure":
            return None
        link = left.station, reached.station
        pure = self._own(run).get(link) if run else None
        if pure is None and (pure := self.usual(category, *link)) is None:
            return None
        norm = pure + _allowances(category, left.kind == "departure", reached.kind == "arrival")
        return round((reached.time - left.time - norm) / 60)

    def _own(self, run: Run) -> dict[tuple[str, str], float]:
        """A thread asks about one run at each of its stations."""
        last = self._last
        if last[0] is not run:
            last = self._last = run, _pure_times(run)
        return last[1]


def _pure_times(run: Run) -> dict[tuple[str, str], float]:
    return {
        (here.station, there.station): there.arrival
        - here.departure
        - _allowances(run.category, here.stops, there.stops)
        for here, there in pairwise(run.calls)
    }

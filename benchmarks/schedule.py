"""What a large timetable costs the centre, in CPU time: python -m benchmarks.schedule"""

import time
from collections.abc import Callable
from dataclasses import replace
from datetime import date

from peregon.example import LINE_FILE, TIMETABLE_FILE
from peregon.formats.timetable import read_timetable
from peregon.graph.fitting import Choices, fit
from peregon.graph.schedule import Schedule
from peregon.graph.timetable import DAY, Timetable
from peregon.line.file.reader import read_line

TODAY = date(2026, 3, 2)


def copies(count: int) -> Timetable:
    models, trains = read_timetable(TIMETABLE_FILE).trains, []
    for n in range(count):
        model, by = models[n % len(models)], n // len(models) * 13
        stops = (
            replace(s, arrival=s.arrival + by, departure=s.departure + by) for s in model.stops
        )
        trains.append(replace(model, number=str(n + 1), stops=tuple(stops)))
    return Timetable(tuple(trains))


def report(what: str, work: Callable[[], object], times: int = 1) -> None:
    began = time.process_time()
    for _ in range(times):
        work()
    print(f"  {what:36} {(time.process_time() - began) / times * 1000:9.3f} ms")


def measure(count: int) -> None:
    line, timetable = read_line(LINE_FILE), copies(count)
    schedule = Schedule(line, timetable)
    noon, earlier = schedule.midnight(TODAY) + DAY / 2, ("", schedule.own.paths)
    print(f"{count} trains")
    report("preview, in a thread", lambda: fit(timetable, line, Choices(TODAY), {}, earlier))
    report("ten minutes' runs, after a load", lambda: schedule.runs_between(noon, noon + 600))
    report("ten minutes' runs, again", lambda: schedule.runs_between(noon, noon + 600), 200)
    report("one run by its id", lambda: schedule.run(f"{TODAY}/77"), 10_000)
    report("a whole day's runs, first time", lambda: schedule.runs_on(TODAY))
    schedule.set_changes([])
    report("ten minutes' runs, after a change", lambda: schedule.runs_between(noon, noon + 600))


if __name__ == "__main__":
    for size in (500, 5000):
        measure(size)

"""Reads a period for a report or an export, and works on it away from the event loop."""

import asyncio
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import TypeVar

from fastapi import HTTPException

from peregon.api.filing import reading
from peregon.api.moments import Moment, period
from peregon.centre.runner import DistrictRunner
from peregon.district.tracking.train import Thread
from peregon.graph.report.period import Period
from peregon.graph.schedule import Run
from peregon.graph.timetable import DAY
from peregon.protocol.state import ThreadView

Result = TypeVar("Result")

LONGEST_REPORT = 31  # days
LONGEST_GRAPH = 7
_CLOCK_CHANGE = 3600
_PART = DAY // 4
_CAUSES_WITHIN = 7 * DAY  # a cause may be entered afterwards, with the time of entry
# One at a time: many exports must not crowd out the district, and reportlab's fonts are shared.
_WORKER = ThreadPoolExecutor(1, "export")


async def aside(work: Callable[[], Result]) -> Result:
    return await asyncio.get_running_loop().run_in_executor(_WORKER, work)


def empty_period(
    runner: DistrictRunner, start: Moment | None, end: Moment | None, days: int
) -> Period:
    now = runner.clock()
    first, last = period(start, end, now)
    if last - first > days * DAY + _CLOCK_CHANGE:
        raise HTTPException(422, f"the period is longer than {days} days; ask for it in parts")
    if last == first:
        raise HTTPException(422, "the period is empty: 'to' must be later than 'from'")
    return Period(runner.line, first, last, now)


async def read_period(
    runner: DistrictRunner, start: Moment | None, end: Moment | None, days: int
) -> Period:
    """A few hours at a time, so the district waits little. The worker never sees its schedule."""
    asked = empty_period(runner, start, end, days)
    office, schedule = await reading(runner), runner.district.schedule
    live = {train["id"] for train in runner.district.state(asked.now)["trains"]}
    threads: dict[str, ThreadView] = {}
    runs: dict[str, Run] = {}

    def keep(stored: Iterable[Thread]) -> None:
        for view in office.views([t for t in stored if t.events and t.id not in threads]):
            threads[view["id"]] = view
            if view["run"] and (run := schedule.run(view["run"])):
                runs[run.id] = run

    # A train may cross a short period, or stand through it, with no event inside.
    for first in range(int(asked.start - _PART), int(asked.end + _PART), _PART):
        keep(await office.threads.between(first, first + _PART, whole=True))
        runs |= {run.id: run for run in schedule.runs_between(first, first + _PART)}
    keep((await office.threads.by_id(live)).values())
    runs |= {run.id: run for run in schedule.runs_between(asked.start, asked.start + DAY)}
    marks = await office.marks(asked.start - _CAUSES_WITHIN, asked.end + _CAUSES_WITHIN)
    return replace(asked, threads=list(threads.values()), marks=marks, live=live, runs=runs)

"""Reads a period for a report or an export, and works on it away from the event loop."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import TypeVar

from fastapi import HTTPException

from peregon.api.filing import reading
from peregon.api.moments import Moment, period
from peregon.centre.runner import DistrictRunner
from peregon.graph.report.period import Period
from peregon.graph.timetable import DAY

Result = TypeVar("Result")

LONGEST_REPORT = 31  # days
LONGEST_GRAPH = 7
_CLOCK_CHANGE = 3600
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
    return Period(runner.line, runner.district.schedule, first, last, now, ())


async def read_period(
    runner: DistrictRunner, start: Moment | None, end: Moment | None, days: int
) -> Period:
    asked = empty_period(runner, start, end, days)
    office = await reading(runner)
    live = {train["id"] for train in runner.district.state(asked.now)["trains"]}
    # A train may cross a short period, or stand through it, with no event inside.
    stored = await office.threads.between(asked.start - DAY / 4, asked.end + DAY / 4, whole=True)
    standing = await office.threads.by_id(live - {thread.id for thread in stored})
    stored += [thread for thread in standing.values() if thread.events]
    marks = await office.marks(asked.start - _CAUSES_WITHIN, asked.end + _CAUSES_WITHIN)
    threads = await aside(lambda: office.views(stored))
    return replace(asked, threads=threads, marks=marks, live=live)

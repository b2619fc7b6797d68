"""Where the timetable in force breaks the line's running times, intervals and tracks."""

import asyncio
from datetime import date, timedelta
from functools import partial
from weakref import WeakKeyDictionary

from fastapi import HTTPException
from typing_extensions import TypedDict

from peregon.api.access import Runner
from peregon.api.filing import district_router
from peregon.api.moments import SHIFT, From, Moment, period
from peregon.api.periods import aside
from peregon.api.timetables import LONGEST_PLAN
from peregon.engineering.quantities import Impossible
from peregon.engineering.violations import DayOfRuns
from peregon.engineering.violations.check import Kind
from peregon.engineering.violations.words import sentence
from peregon.graph.schedule import Schedule
from peregon.graph.timetable import DAY
from peregon.line.model import Line
from peregon.protocol.times import to_text

_DAYS_KEPT = 32


class ViolationView(TypedDict):
    kind: Kind
    trains: list[str]
    time: str
    station: str
    towards: str | None  # for one on the line, which lies `share` of the way there
    share: float
    required: float  # minutes
    actual: float
    stated: bool
    message: str
    message_ru: str


class ViolationsView(TypedDict):
    violations: list[ViolationView]


Checked = list[tuple[float, ViolationView]]
# By revision and day. Screens that ask together wait for one check.
_checks: WeakKeyDictionary[Schedule, dict[tuple[int, date], asyncio.Future[Checked]]]
_checks = WeakKeyDictionary()

router = district_router("timetable")


@router.get("/timetable/violations")
async def timetable_violations(
    runner: Runner, start: From = None, to: Moment | None = None
) -> ViolationsView:
    """With the day's changes; by default from 6 hours ago to 6 hours on."""
    first, last = period(start, to, runner.clock() + SHIFT / 2)
    if last - first > LONGEST_PLAN:
        raise HTTPException(422, f"ask for at most {LONGEST_PLAN // DAY} days at a time")
    schedule, found = runner.district.schedule, []
    day = schedule.date_at(first)
    while day <= schedule.date_at(last):
        try:
            checked = await asyncio.shield(_check_of(day, schedule))
        except Impossible as error:
            raise HTTPException(422, str(error)) from error
        found += [view for time, view in checked if first <= time <= last]
        day += timedelta(days=1)
    return ViolationsView(violations=found)


def _check_of(day: date, schedule: Schedule) -> asyncio.Future[Checked]:
    kept, key = _checks.setdefault(schedule, {}), (schedule.revision, day)
    if key not in kept or kept[key].cancelled():
        # The schedule is revised in place, so it is read here and not in the worker.
        work = partial(_check, DayOfRuns.of(day, schedule), schedule.line)
        kept[key] = asyncio.ensure_future(aside(work))
        if len(kept) > _DAYS_KEPT:
            del kept[next(iter(kept))]
    return kept[key]


def _check(day: DayOfRuns, line: Line) -> Checked:
    checked = []
    for violation in day.violations(line):
        english, russian = sentence(violation, line)
        view = ViolationView(
            kind=violation.kind,
            trains=list(violation.trains),
            time=to_text(violation.time),
            station=violation.station,
            towards=violation.leg.to if violation.leg and violation.share else None,
            share=round(violation.share, 3),
            required=round(violation.required, 2),
            actual=round(violation.actual, 2),
            stated=violation.stated,
            message=english,
            message_ru=russian,
        )
        checked.append((violation.time, view))
    return checked

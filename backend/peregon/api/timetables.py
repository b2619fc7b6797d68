"""The timetable, and the dispatcher's changes to it."""

import asyncio
import datetime
from functools import partial
from typing import Annotated, Any, Literal, cast

from fastapi import APIRouter, Body, HTTPException, Query
from typing_extensions import TypedDict

from peregon.api import timetable_versions
from peregon.api.access import Caller, Runner
from peregon.api.filing import WRITES, district_router, reading, writing
from peregon.api.moments import SHIFT, From, Moment, period
from peregon.api.timetable_versions import TheTimetables
from peregon.api.views import PlannedStop, PlannedThread, TimetableView
from peregon.centre.day_changes import change_day, stands_at_origin
from peregon.centre.shelf import CHANGE
from peregon.centre.timetables import TooLate
from peregon.graph.schedule import Run
from peregon.graph.strokes import stroke_of
from peregon.graph.timetable import DAY
from peregon.protocol.papers.timetable_changes import ChangeForm, ChangeView
from peregon.protocol.times import to_text

LONGEST_PLAN = 10 * DAY

Progress = Literal["planned", "at_origin", "running", "finished", "cancelled"]
Day = Annotated[
    datetime.date | None,
    Query(ge=datetime.date(1971, 1, 1), le=datetime.date(8999, 1, 1), description="Else, today."),
]


class PlanView(TimetableView):
    cancelled: list[PlannedThread]


class DayTrain(PlannedThread):
    length: float
    progress: Progress
    change: ChangeView | None


class DayView(TypedDict):
    date: str
    trains: list[DayTrain]


_plan = district_router("timetable")


@_plan.get("/timetable")
async def timetable(runner: Runner, start: From = None, to: Moment | None = None) -> PlanView:
    """The planned threads, by default from 6 hours ago to 6 hours on."""
    first, last = period(start, to, runner.clock() + SHIFT / 2)
    if last - first > LONGEST_PLAN:
        raise HTTPException(422, f"ask for at most {LONGEST_PLAN // DAY} days at a time")
    runs = runner.district.schedule.runs_between(first, last, cancelled=True)

    def view() -> PlanView:
        return PlanView(
            trains=[_planned(run) for run in runs if not run.cancelled],
            cancelled=[_planned(run) for run in runs if run.cancelled],
        )

    return await asyncio.to_thread(view)


@_plan.get("/timetable/day")
async def timetable_day(runner: Runner, timetables: TheTimetables, date: Day = None) -> DayView:
    """The trains that are in the district on a day, with how far each is and what was changed."""
    schedule = runner.district.schedule
    day = date or schedule.date_at(runner.clock())
    start, end = schedule.midnight(day), schedule.midnight(day + datetime.timedelta(days=1))
    papers = await (await reading(runner)).papers.between(CHANGE, start - DAY, end + DAY)
    changes = {paper["run"]: _change(paper) for paper in papers}
    seen = await timetables.shelf.archive.runs_seen(start - DAY)
    progress: dict[str, Progress] = dict.fromkeys(seen, "finished")
    for train in runner.district.tracker.roster.trains.values():
        if train.run:
            progress[train.run.id] = "at_origin" if stands_at_origin(train) else "running"
    runs = [
        r for r in schedule.runs_between(start, end, cancelled=True) if r.calls[0].arrival < end
    ]

    def listed(run: Run) -> DayTrain:
        return DayTrain(
            **_planned(run),
            length=run.performance.length,
            progress="cancelled" if run.cancelled else progress.get(run.id, "planned"),
            change=changes.get(run.id) if run.added or run.moved or run.cancelled else None,
        )

    return DayView(date=str(day), trains=await asyncio.to_thread(list, map(listed, runs)))


@_plan.get("/timetable/changes")
async def timetable_changes(
    runner: Runner, start: From = None, to: Moment | None = None
) -> list[ChangeView]:
    """The last word on each run that touches a period, by default from 6 hours ago to 6 on."""
    first, last = period(start, to, runner.clock() + SHIFT / 2)
    return [_change(p) for p in await (await reading(runner)).papers.between(CHANGE, first, last)]


@_plan.post("/timetable/changes", status_code=201, responses=WRITES)
async def change_timetable(
    form: Annotated[ChangeForm, Body(discriminator="action")],
    runner: Runner,
    timetables: TheTimetables,
    caller: Caller,
) -> ChangeView:
    """Adds, moves, cancels or restores one train on one day."""
    try:
        async with writing(runner) as office:
            seen = await timetables.shelf.archive.runs_seen(runner.clock() - 3 * DAY)
            write = partial(change_day, form, runner.district, seen, caller)
            return await office.file(write, caller.name)
    except TooLate as error:
        raise HTTPException(409, str(error)) from error


def _change(paper: dict[str, Any]) -> ChangeView:
    return cast(ChangeView, {key: value for key, value in paper.items() if key != "path"})


def _planned(run: Run) -> PlannedThread:
    stops = [
        PlannedStop(
            station=call.station,
            arrival=to_text(call.arrival),
            departure=to_text(call.departure),
            track=call.track,
        )
        for call in run.calls
    ]
    return PlannedThread(
        id=run.id,
        number=run.number,
        category=run.category,
        stroke=stroke_of(run.number),
        stops=stops,
    )


router = APIRouter()
router.include_router(_plan)
router.include_router(timetable_versions.router)

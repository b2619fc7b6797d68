"""The train graph: as executed, and as planned."""

import asyncio

from fastapi import APIRouter, Depends, HTTPException

from peregon.api.access import STORE_PATIENCE, Runner, may_watch
from peregon.api.moments import SHIFT, From, Moment, period
from peregon.api.problems import documented
from peregon.api.views import GraphView, PlannedStop, PlannedThread, TimetableView
from peregon.graph.schedule import Run
from peregon.graph.timetable import DAY
from peregon.protocol.times import to_text

LONGEST_PLAN = 10 * DAY

router = APIRouter(
    prefix="/districts/{district}",
    tags=["graph"],
    dependencies=[Depends(may_watch)],
    responses=documented(401, 403, 404, 422),
)


@router.get("/graph")
async def graph(
    runner: Runner, start: From = None, to: Moment | None = None, whole: bool = False
) -> GraphView:
    """The executed graph, by default for the last 12 hours.

    `whole` adds the same trains' events from outside the period, to draw threads to its edges.
    """
    first, last = period(start, to, runner.clock())
    await asyncio.wait_for(runner.writer.flush(), STORE_PATIENCE)
    return GraphView(trains=await runner.archive.graph(first, last + 0.000999, whole=whole))


@router.get("/timetable")
async def timetable(runner: Runner, start: From = None, to: Moment | None = None) -> TimetableView:
    """The planned threads, by default from 6 hours ago to 6 hours on."""
    first, last = period(start, to, runner.clock() + SHIFT / 2)
    if last - first > LONGEST_PLAN:
        raise HTTPException(422, f"ask for at most {LONGEST_PLAN // DAY} days at a time")
    runs = runner.district.schedule.runs_between(first, last)
    return TimetableView(trains=[_planned(run) for run in runs])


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
    return PlannedThread(id=run.id, number=run.number, category=run.category, stops=stops)

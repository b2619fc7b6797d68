"""The train graph: as executed, and as planned."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Query

from peregon.api.access import STORE_PATIENCE, Runner, may_watch
from peregon.api.moments import Moment
from peregon.api.problems import documented
from peregon.api.views import GraphView, PlannedStop, PlannedThread, TimetableView
from peregon.graph.schedule import Run
from peregon.graph.timetable import DAY
from peregon.protocol.times import to_text

SHIFT = 12 * 3600
LONGEST_PLAN = 10 * DAY

router = APIRouter(
    prefix="/districts/{district}",
    tags=["graph"],
    dependencies=[Depends(may_watch)],
    responses=documented(401, 403, 404, 422),
)

From = Annotated[Moment | None, Query(alias="from")]


def _period(start: Moment | None, end: Moment | None, default_end: float) -> tuple[float, float]:
    last = end.timestamp() if end else max(default_end, start.timestamp() if start else 0)
    first = start.timestamp() if start else last - SHIFT
    if first > last:
        raise HTTPException(422, "'from' is later than 'to'")
    return first, last


@router.get("/graph")
async def graph(
    runner: Runner, start: From = None, to: Moment | None = None, whole: bool = False
) -> GraphView:
    """The executed graph, by default for the last 12 hours.

    `whole` adds the same trains' events from outside the period, to draw threads to its edges.
    """
    first, last = _period(start, to, runner.clock())
    await asyncio.wait_for(runner.writer.flush(), STORE_PATIENCE)
    return GraphView(trains=await runner.archive.graph(first, last + 0.000999, whole=whole))


@router.get("/timetable")
async def timetable(runner: Runner, start: From = None, to: Moment | None = None) -> TimetableView:
    """The planned threads, by default from 6 hours ago to 6 hours on."""
    first, last = _period(start, to, runner.clock() + SHIFT / 2)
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

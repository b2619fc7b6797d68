"""The timetable."""

from fastapi import HTTPException

from peregon.api.access import Runner
from peregon.api.filing import district_router
from peregon.api.moments import SHIFT, From, Moment, period
from peregon.api.views import PlannedStop, PlannedThread, TimetableView
from peregon.graph.schedule import Run
from peregon.graph.strokes import stroke_of
from peregon.graph.timetable import DAY
from peregon.protocol.times import to_text

LONGEST_PLAN = 10 * DAY

router = district_router("timetable")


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
    return PlannedThread(
        id=run.id,
        number=run.number,
        category=run.category,
        stroke=stroke_of(run.number),
        stops=stops,
    )

"""Reports and exports."""

from peregon.api import exports
from peregon.api.access import Runner
from peregon.api.filing import district_router
from peregon.api.moments import From, Moment
from peregon.api.periods import LONGEST_REPORT, aside, read_period
from peregon.graph.report.figures import report_of
from peregon.graph.report.view import Report

router = district_router("reports")


@router.get("/report")
async def report(runner: Runner, start: From = None, to: Moment | None = None) -> Report:
    """Punctuality, delay by cause and speeds, by default for 12 hours and at most for 31 days.

    A train is counted in the period in which it reached its last station.
    """
    period = await read_period(runner, start, to, LONGEST_REPORT)
    return await aside(lambda: report_of(period))


router.include_router(exports.router)

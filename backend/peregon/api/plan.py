"""The forecast and the autodispatcher."""

from fastapi import HTTPException, Response

from peregon.api.access import Caller, Runner
from peregon.api.filing import WRITES, district_router, refusing, writing
from peregon.district.outcome import Outcome
from peregon.district.paperwork.planning import note_delay, set_mode
from peregon.interlocking.subjects import exact_id
from peregon.planning.arrivals import expected_at
from peregon.protocol.plan import (
    Acceptance,
    DelayNotice,
    ExpectedCall,
    ModeForm,
    PlanningView,
    Proposal,
    Trial,
)
from peregon.protocol.roles import Role

router = district_router("plan")


@router.get("/plan", response_model=PlanningView, responses={204: {"description": "Nothing new"}})
async def plan(runner: Runner, known: str | None = None) -> PlanningView | Response:
    """The forecast with its conflicts, and any proposal.

    `known` is the `revision`, `mode` and `status` of the copy in hand, joined by hyphens.
    """
    view = await runner.planning.view()
    is_known = known == f"{view['revision']}-{view['mode']}-{view['status']}"
    return Response(status_code=204) if is_known else view


@router.get("/arrivals", responses=WRITES)
async def arrivals(runner: Runner, station: str) -> list[ExpectedCall]:
    """The trains that are expected at a station in the next 4 hours, in order."""
    station = exact_id(station, runner.line.stations, "station")
    view = await runner.planning.view()
    if view["forecast"] is None or view["failure"]:
        raise HTTPException(503, f"there is no forecast: {view['failure'] or 'it is being made'}")
    return expected_at(station, view["forecast"])


@router.post("/plan/mode", responses=WRITES)
async def set_plan_mode(form: ModeForm, runner: Runner, caller: Caller) -> PlanningView:
    district = runner.district

    def write(outcome: Outcome) -> None:
        by = district.paperwork.sign(caller, outcome.time)["by"]
        set_mode(form.mode, district.autodispatcher, by, outcome)

    async with writing(runner) as office:
        await office.file(write, caller.name)
    return runner.planning.adviser.view()


@router.post("/plan/trials", responses=WRITES)
async def try_plan(trial: Trial, runner: Runner, caller: Caller) -> Proposal:
    """The best plan under these pins. Nothing changes until it is accepted."""
    if caller.role not in (Role.DISPATCHER, Role.SUPERVISOR, Role.INTEGRATOR):
        raise HTTPException(403, "a dispatcher, a supervisor or an integrator can try a plan")
    with refusing(runner):
        return await runner.planning.try_out(trial.pins)


@router.post("/plan/accept", responses=WRITES)
async def accept_plan(form: Acceptance, runner: Runner, caller: Caller) -> PlanningView:
    """Puts a proposal or a trial in force, with its pins."""
    adviser, sign = runner.planning.adviser, runner.district.paperwork.sign
    async with writing(runner) as office:
        await office.file(
            lambda o: adviser.accept(form.proposal, sign(caller, o.time)["by"], o), caller.name
        )
    return adviser.view()


@router.post("/plan/delays", status_code=204, responses=WRITES)
async def report_delay(notice: DelayNotice, runner: Runner, caller: Caller) -> None:
    """A driver's or a neighbour's word that a train is held up. 0 minutes takes it back."""
    district = runner.district

    def write(outcome: Outcome) -> None:
        by = district.paperwork.sign(caller, outcome.time, Role.SUPERVISOR, Role.INTEGRATOR)["by"]
        note_delay(notice, district.tracker, by, outcome)

    async with writing(runner) as office:
        await office.file(write, caller.name)

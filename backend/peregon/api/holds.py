"""Incident holds on the journal."""

from peregon.api.access import Caller, Runner
from peregon.api.filing import WRITES, district_router, reading, writing
from peregon.protocol.papers.holds import Hold, HoldForm
from peregon.protocol.roles import Role

router = district_router("journal")


@router.get("/holds")
async def holds(runner: Runner) -> list[Hold]:
    """Those that have not run out."""
    await reading(runner)
    return await runner.retention.holds()


@router.post("/holds", status_code=201, responses=WRITES)
async def place_hold(form: HoldForm, runner: Runner, caller: Caller) -> Hold:
    """Keeps a period of the journal for a year. A hold cannot be lifted."""
    async with writing(runner):
        placed = runner.district.paperwork.sign(caller, runner.clock(), Role.SUPERVISOR, Role.ADMIN)
        return await runner.retention.hold(form, placed)

"""Handing a shift over."""

from typing import Annotated

from fastapi import Path

from peregon.api.access import Caller, Runner
from peregon.api.filing import WRITES, district_router, reading, stored_paper, writing
from peregon.api.moments import From, Moment, period
from peregon.protocol.papers.handover import HandoverForm, ShiftHandover, ShiftSummary

router = district_router("handovers")
HandoverId = Annotated[str, Path(alias="id")]


@router.get("/handovers")
async def handovers(
    runner: Runner, start: From = None, to: Moment | None = None
) -> list[ShiftHandover]:
    """Those of a period, by default the last 12 hours."""
    office = await reading(runner)
    return await office.papers.between("handover", *period(start, to, runner.clock()))


@router.get("/handovers/summary")
async def shift_summary(runner: Runner) -> ShiftSummary:
    """What would be handed over now."""
    orders = await (await reading(runner)).orders_to_hand_over()
    return runner.district.paperwork.handovers.summary(orders, runner.clock())


@router.get("/handovers/{id}")
async def handover(handover_id: HandoverId, runner: Runner) -> ShiftHandover:
    found: ShiftHandover = await stored_paper(await reading(runner), "handover", handover_id)
    return found


@router.post("/handovers", status_code=201, responses=WRITES)
async def offer_handover(form: HandoverForm, runner: Runner, caller: Caller) -> ShiftHandover:
    """The outgoing dispatcher signs the summary, and stays on duty until the other has too."""
    offer = runner.district.paperwork.handovers.offer
    async with writing(runner) as office:
        orders = await office.orders_to_hand_over()
        return await office.file(lambda o: offer(form, orders, caller, o), caller.name)


@router.post("/handovers/{id}/sign", responses=WRITES)
async def sign_handover(handover_id: HandoverId, runner: Runner, caller: Caller) -> ShiftHandover:
    """The incoming dispatcher signs, and takes duty."""
    accept = runner.district.paperwork.handovers.accept
    async with writing(runner) as office:
        await stored_paper(office, "handover", handover_id)
        return await office.file(lambda o: accept(handover_id, caller, o), caller.name)


@router.post("/handovers/{id}/withdraw", responses=WRITES)
async def withdraw_handover(
    handover_id: HandoverId, runner: Runner, caller: Caller
) -> ShiftHandover:
    withdraw = runner.district.paperwork.handovers.withdraw
    async with writing(runner) as office:
        await stored_paper(office, "handover", handover_id)
        return await office.file(lambda o: withdraw(handover_id, caller, o), caller.name)

"""The instructor's panel. Only the demo has these routes."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Body, Depends, HTTPException

from peregon.api.access import Caller, Runner
from peregon.api.problems import documented
from peregon.district.paperwork.planning import note_delay
from peregon.line.names import NameNotFound
from peregon.protocol.plan import DelayNotice
from peregon.protocol.training import Action, CannotDo, DelayTrain, Instructor, TrainingView

router = APIRouter(
    prefix="/districts/{district}/training",
    tags=["training (demo only)"],
    responses=documented(401, 403, 404, 422),
)


async def _instructor(runner: Runner, caller: Caller) -> Instructor:
    if not caller.may_instruct:
        raise HTTPException(403, f"the role {caller.role} may not use the instructor's panel")
    if runner.instructor is None:
        raise HTTPException(404, "this district has no simulated field")
    return runner.instructor


TheInstructor = Annotated[Instructor, Depends(_instructor)]


@router.get("")
async def training(instructor: TheInstructor) -> TrainingView:
    return instructor.view()


@router.post("")
async def instruct(
    action: Annotated[Action, Body(discriminator="type")],
    instructor: TheInstructor,
    runner: Runner,
    caller: Caller,
) -> TrainingView:
    try:
        instructor.act(action)
    except CannotDo as error:
        raise HTTPException(422, str(error)) from error
    runner.note("training", caller.name, action.model_dump(mode="json", exclude_none=True))
    if isinstance(action, DelayTrain):  # as its driver or the neighbour would report it
        notice, tracker = (
            DelayNotice(number=action.number, minutes=action.minutes),
            runner.district.tracker,
        )
        with suppress(NameNotFound):
            await runner.office.file(
                lambda o: note_delay(notice, tracker, caller.name, o), caller.name
            )
    return instructor.view()

"""The live picture: on request, and as a stream."""

from typing import Annotated, Literal, NotRequired, cast

from fastapi import APIRouter, Depends, HTTPException, Query, WebSocket

from peregon.api.access import Caller, Runner, TheCentre, may_watch
from peregon.api.filing import reading
from peregon.api.moments import From, Moment, period
from peregon.api.problems import documented
from peregon.api.replay import edition_of, scene_at
from peregon.api.sockets import tell_until_revoked
from peregon.api.views import Trend
from peregon.protocol.state import State
from peregon.protocol.values import UNITS
from peregon.store.replay import Gap

router = APIRouter(
    prefix="/districts/{district}",
    tags=["state"],
    dependencies=[Depends(may_watch)],
    responses=documented(401, 403, 404, 422),
)


class PastState(State):
    gap: NotRequired[Gap]  # nothing was recorded at that time, so every object is unknown
    edition: NotRequired[str]  # of the line file, if it has been changed since


@router.get("/state")
async def state(runner: Runner, at: Moment | None = None) -> PastState:
    """Every object's values, null where unknown, with the trains. `at` gives the past."""
    if at is None or at.timestamp() >= runner.clock():
        return cast(PastState, runner.district.state(runner.clock()))
    scene = await scene_at(runner, at.timestamp())
    past, edition = cast(PastState, scene.state), await edition_of(runner, scene)
    if scene.gap:
        past["gap"] = scene.gap
    if edition != runner.office.editions.current:
        past["edition"] = edition
    return past


@router.get("/measurements")
async def measurements(
    runner: Runner,
    object_id: Annotated[str, Query(alias="object")],
    name: Literal["battery", "current"],
    start: From = None,
    to: Moment | None = None,
) -> Trend:
    """A station's battery voltage or a switch's current, by default for the last 12 hours."""
    line = runner.line
    if object_id not in (line.relay_rooms if name == "battery" else line.switches):
        raise HTTPException(404, f"'{object_id}' has no measurement {name}")
    first, last = period(start, to, runner.clock())
    await reading(runner)
    low, high = getattr(line.limits, name)
    points = await runner.archive.trend(object_id, name, first, last)
    return Trend(unit=UNITS[name], low=low, high=high, points=points)


@router.websocket("/stream")
async def stream(socket: WebSocket, runner: Runner, centre: TheCentre, caller: Caller) -> None:
    await tell_until_revoked(socket, centre, caller, runner.stream)

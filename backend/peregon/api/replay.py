"""The past, to be played."""

from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Query
from typing_extensions import TypedDict

from peregon.api.access import Runner
from peregon.api.filing import reading
from peregon.api.moments import Moment
from peregon.centre.runner import DistrictRunner
from peregon.protocol.state import CommandView, State
from peregon.protocol.times import Timestamp, to_seconds, to_text
from peregon.store.archive import NO_SEQ
from peregon.store.replay import Gap, ReplayArchive, Scene, end_of_millisecond

router = APIRouter()


class ReplayView(TypedDict):
    state: State
    gap: Gap | None  # the one that the state lies in
    finished: list[CommandView]  # commands that people had given in the hour before
    changes: list[dict[str, Any]]  # as the stream told them
    until: Timestamp  # the state and the changes hold this far; ask again for what is later
    begins: Timestamp  # the journal's first moment
    ends: Timestamp  # the present
    edition: str  # of the line file then; `/line`, `/routes` and `/drawing` take it
    superseded: bool  # the line file has been changed since


def _archive(runner: DistrictRunner) -> ReplayArchive:
    return ReplayArchive(runner.writer.engine, runner.line.id)


async def scene_at(runner: DistrictRunner, time: float, before: int | None = None) -> Scene:
    """At the end of that millisecond, or at that very instant and short of a change."""
    await reading(runner)
    moment = time if before else end_of_millisecond(time)
    scene = await _archive(runner).scene(moment, before or NO_SEQ)
    if scene is None:
        raise HTTPException(404, "the journal begins after that time")
    return scene


async def edition_of(runner: DistrictRunner, scene: Scene) -> str:
    terms = await runner.office.editions.terms()
    return terms.at(to_seconds(scene.state["time"]), scene.state["seq"])


@router.get("/replay")
async def replay(
    runner: Runner,
    at: Moment | None = None,
    record: Annotated[int | None, Query(ge=0, lt=2**62)] = None,
    limit: Annotated[int, Query(ge=0, le=2000)] = 500,
) -> ReplayView:
    """The state at a time or just after a record, and up to `limit` changes that followed.

    A time outside the journal gives the nearest one inside it.
    """
    now, archive = runner.clock(), _archive(runner)
    await reading(runner)
    begins = await archive.begins() or now
    if record is None:
        scene = await scene_at(runner, min(max(at.timestamp() if at else now, begins), now))
    elif place := await archive.after_record(record):
        scene = await scene_at(runner, *place)
    else:
        raise HTTPException(404, f"the journal has no record {record}")
    changes: list[Any] = []
    if scene.gap:
        until = to_text(to_seconds(scene.gap["end"]) - 0.001)
    else:
        changes, until = await archive.following(scene.state["seq"], limit, now)
    edition = await edition_of(runner, scene)
    return ReplayView(
        state=scene.state,
        gap=scene.gap,
        finished=[] if scene.gap else await archive.finished_commands(scene.state),
        changes=changes,
        until=max(until, scene.state["time"]),
        begins=to_text(begins),
        ends=to_text(now),
        edition=edition,
        superseded=edition != runner.office.editions.current,
    )

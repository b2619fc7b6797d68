"""Marks on the graph."""

from typing import Annotated

from fastapi import Body, Path

from peregon.api.access import Caller, Runner
from peregon.api.filing import WRITES, district_router, reading, stored_paper, writing
from peregon.api.moments import SHIFT, From, Moment, as_of, period
from peregon.centre.runner import DistrictRunner
from peregon.protocol.papers.marks import Mark, MarkView
from peregon.protocol.roles import Principal

router = district_router("marks")
MarkId = Annotated[str, Path(alias="id")]


@router.get("/marks")
async def marks(
    runner: Runner, start: From = None, to: Moment | None = None, at: Moment | None = None
) -> list[MarkView]:
    """Those that touch a period, by default from 6 hours ago to 6 hours on. `at` gives the past."""
    first, last = period(start, to, runner.clock() + SHIFT / 2)
    return await (await reading(runner)).marks(first, last, as_of(at))


@router.post("/marks", status_code=201, responses=WRITES)
async def add_mark(
    mark: Annotated[Mark, Body(discriminator="kind")], runner: Runner, caller: Caller
) -> MarkView:
    """`train` and `caused_by` are a train's id, or the number of one in the district."""
    paperwork = runner.district.paperwork
    async with writing(runner) as office:
        named = [getattr(mark, name, None) for name in ("train", "caused_by")]
        stored = await office.threads.by_id(list(filter(None, named)))
        return await office.file(lambda o: paperwork.add_mark(mark, stored, caller, o), caller.name)


@router.post("/marks/{id}/end", responses=WRITES)
async def end_mark(mark_id: MarkId, runner: Runner, caller: Caller) -> MarkView:
    """Ends it now, which reopens a closed track."""
    return await _close(mark_id, runner, caller, in_error=False)


@router.delete("/marks/{id}", responses=WRITES)
async def strike_mark(mark_id: MarkId, runner: Runner, caller: Caller) -> MarkView:
    """Takes a mistaken mark off the graph. The journal keeps it."""
    return await _close(mark_id, runner, caller, in_error=True)


async def _close(mark_id: str, runner: DistrictRunner, who: Principal, in_error: bool) -> MarkView:
    close = runner.district.paperwork.close_mark
    async with writing(runner) as office:
        mark = await stored_paper(office, "mark", mark_id)
        return await office.file(lambda o: close(mark, who, o, in_error=in_error), who.name)

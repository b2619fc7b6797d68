"""What the routes for papers share."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from typing import Any

from fastapi import APIRouter, Depends, HTTPException

from peregon.api.access import STORE_PATIENCE, may_watch
from peregon.api.problems import Refused, documented
from peregon.centre.office import Office
from peregon.centre.runner import DistrictRunner
from peregon.centre.tenure import Unavailable
from peregon.district.paperwork.access import Declined
from peregon.protocol.refusal_words import refusal_view

WRITES = documented(409, 413, 415, 503)


def district_router(tag: str) -> APIRouter:
    """For anyone but a post."""
    return APIRouter(
        prefix="/districts/{district}",
        tags=[tag],
        dependencies=[Depends(may_watch)],
        responses=documented(401, 403, 404, 422),
    )


async def reading(runner: DistrictRunner) -> Office:
    """The office, once all that has happened is stored. A full disk can be read as it stands."""
    if not runner.writer.failing:
        await asyncio.wait_for(runner.writer.flush(), STORE_PATIENCE)
    elif not runner.writer.is_answering:
        raise Unavailable("the centre's database is not answering", "база данных не отвечает")
    return runner.office


@asynccontextmanager
async def writing(runner: DistrictRunner) -> AsyncIterator[Office]:
    """The same, with nobody else writing a paper meanwhile."""
    runner.intake.require_journal()
    with refusing(runner):
        async with asyncio.timeout(STORE_PATIENCE), runner.office.pen:
            office = await reading(runner)
            runner.intake.require_journal()
            yield office


@contextmanager
def refusing(runner: DistrictRunner) -> Iterator[None]:
    try:
        yield
    except Declined as error:
        raise Refused([refusal_view(r, runner.line) for r in error.refusals]) from error


async def stored_paper(office: Office, kind: str, paper_id: str) -> Any:
    paper = await office.papers.one(kind, paper_id)
    if paper is None:
        raise HTTPException(404, f"there is no {kind} '{paper_id}'")
    return paper

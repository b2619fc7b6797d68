"""The executed graph, its corrections and its trains' cards."""

from typing import Annotated

from fastapi import Body, Query

from peregon.api.access import Caller, Runner
from peregon.api.filing import WRITES, district_router, reading, writing
from peregon.api.moments import From, Moment, as_of, period
from peregon.api.views import GraphView
from peregon.district.paperwork.corrections import trains_named
from peregon.protocol.papers.cards import CardForm, FiledCard
from peregon.protocol.papers.corrections import Correction
from peregon.protocol.times import LAST_DIGIT

MOST_FOUND = 30

router = district_router("graph")


@router.get("/graph")
async def graph(
    runner: Runner,
    start: From = None,
    to: Moment | None = None,
    whole: bool = False,
    at: Moment | None = None,
) -> GraphView:
    """The executed graph, by default for the last 12 hours.

    `whole` adds the same trains' events from outside the period, to draw threads to its edges.
    `at` gives the graph as it stood then, before any later correction.
    """
    first, last = period(start, to, at.timestamp() if at else runner.clock())
    office = await reading(runner)
    return GraphView(trains=await office.graph(first, last + LAST_DIGIT, whole=whole, at=as_of(at)))


@router.get("/graph/search")
async def search_graph(
    runner: Runner,
    q: Annotated[str, Query(min_length=1, max_length=100, pattern=r"^[^\x00]*$")],
    before: Moment | None = None,
) -> GraphView:
    """The latest 30 trains by number, index, locomotive or driver, newest first."""
    office, until = await reading(runner), as_of(before) or runner.clock() + 60
    return GraphView(trains=office.views(await office.threads.search(q.strip(), until, MOST_FOUND)))


@router.post("/graph/corrections", status_code=201, responses=WRITES)
async def correct_graph(
    correction: Annotated[Correction, Body(discriminator="type")], runner: Runner, caller: Caller
) -> GraphView:
    """Answers with the threads that result."""
    correct = runner.district.paperwork.correct
    async with writing(runner) as office:
        stored = await office.threads.by_id(trains_named(correction))
        ids = await office.file(lambda o: correct(correction, stored, caller, o), caller.name)
        found = await office.threads.by_id(ids)
        return GraphView(trains=office.views([found[thread] for thread in ids]))


@router.post("/cards", responses=WRITES)
async def fill_card(card: CardForm, runner: Runner, caller: Caller) -> FiledCard:
    """Fills in a train's card. One for a number that has yet to come waits 24 hours."""
    fill = runner.district.paperwork.fill_card
    async with writing(runner) as office:
        stored = await office.threads.by_id([card.train])
        return await office.file(lambda o: fill(card, stored, caller, o), caller.name)

"""The line as it was, for a route that is asked about the past."""

from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Annotated

from fastapi import Depends, HTTPException, Query

from peregon.api.access import Runner
from peregon.api.moments import Moment
from peregon.centre.runner import DistrictRunner
from peregon.line.model import Line
from peregon.line.names import NameNotFound, find
from peregon.store.editions import Edition
from peregon.store.replay import end_of_millisecond


async def _edition(
    runner: Runner,
    at: Annotated[Moment | None, Query(description="Gives the line file of that time.")] = None,
    edition: Annotated[
        str | None, Query(pattern="^[0-9a-f]{16}$", description="As a replay or a state names it.")
    ] = None,
) -> Edition:
    editions = runner.office.editions
    if at and edition:
        raise HTTPException(422, "give 'at' or 'edition', but not both")
    if at:
        edition = (await editions.terms()).at(end_of_millisecond(at.timestamp()))
    elif edition and all(term.edition != edition for term in await editions.terms()):
        raise HTTPException(404, f"the line file has had no edition '{edition}'")
    return await editions.get(edition or editions.current)


TheEdition = Annotated[Edition, Depends(_edition)]


async def find_in_any_edition(
    runner: DistrictRunner, typed: str, among: Callable[[Line], Collection[str]], what: str
) -> str:
    """The journal has records of things that the line has since lost."""
    try:
        return find(typed, among(runner.line), what)
    except NameNotFound:
        editions = runner.office.editions
        for edition in dict.fromkeys(term.edition for term in reversed(await editions.terms())):
            line = (await editions.get(edition)).line
            with suppress(NameNotFound):
                return find(typed, among(line), what)
        raise

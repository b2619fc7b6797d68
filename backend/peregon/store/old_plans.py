"""Reads the plans of days gone by as text, so that a restart need not parse them."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Text, cast, select

from peregon.store.reading import Reader
from peregon.store.tables import papers, timetables


class UnreadPaper(NamedTuple):
    id: str
    start: float
    end: float
    record: str


class OldPlans(Reader):
    async def trains(self, versions: Collection[str]) -> dict[str, str]:
        if not versions:
            return {}
        c = timetables.c
        query = select(c.id, cast(c.trains, Text)).where(c.district == self._district)
        return {row[0]: row[1] for row in await self._all(query.where(c.id.in_(versions)))}

    async def papers(self, kind: str) -> list[UnreadPaper]:
        c = papers.c
        query = select(c.id, c.start, c.end, cast(c.record, Text))
        query = query.where(c.district == self._district, c.kind == kind)
        return [UnreadPaper(*row) for row in await self._all(query.order_by(c.start, c.id))]

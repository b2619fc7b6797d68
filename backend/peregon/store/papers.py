"""Reads papers back: marks, orders, handovers and the like, each in its latest form."""

from typing import Any

from sqlalchemy import or_, select

from peregon.store.reading import Reader
from peregon.store.tables import papers


class PaperArchive(Reader):
    async def between(self, kind: str, start: float, end: float) -> list[Any]:
        """Those that touch a period, oldest first. One with no end touches all later periods."""
        c = papers.c
        query = select(c.record).where(
            c.district == self._district,
            c.kind == kind,
            c.start <= end,
            or_(c.end.is_(None), c.end >= start),
        )
        return [row.record for row in await self._all(query.order_by(c.start, c.id))]

    async def one(self, kind: str, paper_id: str) -> Any:
        """None if there is none."""
        if not paper_id.isprintable():
            return None
        c = papers.c
        mine = c.district == self._district, c.kind == kind, c.id == paper_id
        return await self._one(select(c.record).where(*mine))

"""What every reader of one district's tables shares."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import Row, Select
from sqlalchemy.ext.asyncio import AsyncEngine


class Reader:
    def __init__(self, engine: AsyncEngine, district: str) -> None:
        self._engine, self._district = engine, district

    async def _all(self, query: Select[*tuple[Any, ...]]) -> Sequence[Row[*tuple[Any, ...]]]:
        async with self._engine.connect() as connection:
            return (await connection.execute(query)).all()

    async def _one(self, query: Select[*tuple[Any, ...]]) -> Any:
        rows = await self._all(query.limit(1))
        return rows[0][0] if rows else None

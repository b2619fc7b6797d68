"""What districts leave in the database for one another, and for the overview."""

import json
from collections import defaultdict
from collections.abc import Collection
from typing import Any

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.store.tables import memories

PULSE, GLANCE = "pulse", "glance"  # the wall clock's time; the district summed up


def word_for(district: str) -> str:
    return f"word for {district}"


async def read_notices(
    engine: AsyncEngine, districts: Collection[str], *names: str
) -> dict[str, dict[str, Any]]:
    """By district and name. One query, so that a pulse and what it vouches for belong together."""
    row = memories.c
    query = select(memories).where(row.district.in_(list(districts)), row.name.in_(names))
    async with engine.connect() as connection:
        rows = (await connection.execute(query)).all()
    found: dict[str, dict[str, Any]] = defaultdict(dict)
    for district, name, value in rows:
        found[district][name] = json.loads(value)
    return dict(found)

"""All districts at a glance, whichever centre has them."""

import asyncio
import time
from contextlib import suppress
from typing import Any

from fastapi import APIRouter, Depends

from peregon.api.access import TheCentre, may_watch
from peregon.api.problems import documented
from peregon.centre.liaison import is_alive
from peregon.district.glance import glance_at, outline_of
from peregon.protocol.overview import DistrictGlance, DistrictOutline
from peregon.protocol.times import to_text
from peregon.store.database import DATABASE_ERRORS
from peregon.store.notices import GLANCE, PULSE, read_notices

_PATIENCE = 2.0  # seconds; with the database away, this centre's own districts are still told

router = APIRouter(
    prefix="/overview",
    tags=["overview"],
    dependencies=[Depends(may_watch)],
    responses=documented(401, 403),
)


@router.get("")
async def overview(centre: TheCentre) -> list[DistrictGlance]:
    """How each district stands. One that another centre runs is up to 2 s old."""
    stored: dict[str, dict[str, Any]] = {}
    if elsewhere := centre.lines.keys() - centre.runners.keys():
        with suppress(TimeoutError, *DATABASE_ERRORS):
            async with asyncio.timeout(_PATIENCE):
                stored = await read_notices(centre.engine, elsewhere, PULSE, GLANCE)
    glances = []
    for district in centre.lines:
        notices, owner = stored.get(district, {}), centre.owners.get(district)
        if runner := centre.runners.get(district):
            notices = {PULSE: time.time(), GLANCE: glance_at(runner.district)}
        pulse = notices.get(PULSE)
        glances.append(
            DistrictGlance(
                id=district,
                owner=(owner and owner.address) or None,
                heard=to_text(pulse) if pulse else None,
                glance=notices.get(GLANCE) if is_alive(pulse) else None,
            )
        )
    return glances


@router.get("/outlines")
async def outlines(centre: TheCentre) -> list[DistrictOutline]:
    """Each district's stations along its strips, which never change."""
    return [outline_of(line) for line in centre.lines.values()]

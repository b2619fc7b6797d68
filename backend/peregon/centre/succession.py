"""Tells a district's last owner that it is no longer so.

One that is cut off from the database alone cannot learn it there, and would keep its posts.
"""

import asyncio
from contextlib import suppress

import httpx

from peregon.centre.runner import DistrictRunner

PATH = "/succession"  # under /api/v1
_TRIES = 200
_PAUSE = 1.0  # seconds between two tries, and twice as long for an answer


async def tell_predecessor(runner: DistrictRunner) -> None:
    if runner.tenure.predecessor is None:
        return
    address, secret = runner.tenure.predecessor
    proof = {"Authorization": f"Bearer {secret}"}
    # Loading the certificates takes long enough to delay the posts that are just connecting.
    client = await asyncio.to_thread(httpx.AsyncClient, timeout=2 * _PAUSE, trust_env=False)
    async with client:
        for _ in range(_TRIES):
            with suppress(httpx.HTTPError, httpx.InvalidURL):
                answer = await client.post(f"{address}/api/v1{PATH}", headers=proof)
                if answer.status_code in (204, 401):  # it knows now, or it knew
                    return
            await asyncio.sleep(_PAUSE)

import asyncio
import threading
from contextlib import closing

from sqlalchemy import text

from peregon.store.database import database_url, open_database

SLOW = "WITH n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < 50000) SELECT max(i) FROM n"


def test_a_query_that_is_cancelled_again_and_again_leaves_no_task_to_hold_up_the_exit(tmp_path):
    async def cancel_a_query():
        async with open_database(database_url(tmp_path, None)) as engine:
            connected = asyncio.Event()

            async def query():
                async with engine.connect() as connection:
                    await connection.execute(text("SELECT 1"))
                    connected.set()
                    await connection.execute(text(SLOW))

            task = asyncio.create_task(query())
            await connected.wait()
            while task.cancel():
                await asyncio.wait([task], timeout=0)
        others = asyncio.all_tasks() - {asyncio.current_task()}
        return (await asyncio.wait(others, timeout=10))[1] if others else set()

    threads = set(threading.enumerate())
    with closing(asyncio.new_event_loop()) as loop:  # `asyncio.run` would wait for them for ever
        left = loop.run_until_complete(cancel_a_query())
        for thread in set(threading.enumerate()) - threads:
            thread.join(1)  # the driver's reports to the loop as it ends

    assert left == set()

import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import count

import httpx
from sqlalchemy import select
from websockets.exceptions import ConnectionClosed

from peregon.protocol.roles import Principal, Role
from peregon.store.accounts import Accounts
from peregon.store.database import database_url, open_database
from peregon.store.tables import commands, journal
from peregon.store.verification import verify
from tests.support.lines import LINES, line_named
from tests.support.panel import at_rest
from tests.support.program import running
from tests.support.server import Clients, Post, eventually

LINE = line_named("loops")
AHEAD = 20  # frames that a post has sent beyond its last acknowledgement


def in_store(database, read):
    async def main():
        async with open_database(database_url(None, database)) as engine:
            return await read(engine)

    return asyncio.run(main())


def test_after_sigkill_under_load_all_that_was_answered_is_there(tmp_path, database):
    async def make_tokens(engine):
        roles = (Role.POST, Role.DISPATCHER)
        return [await Accounts(engine).add_token(Principal(role.value, role)) for role in roles]

    post_token, token = in_store(database, make_tokens)
    acknowledged, answered = dict.fromkeys(LINE.posts, 0), []

    def flood(post):
        link = Post(clients.socket(f"/posts/{post}", post_token))
        link.report(at_rest(LINE, post), full=True)
        with suppress(ConnectionClosed):
            for seq in count(2):
                change = {f"{post}:3П": {"occupied": seq % 2 == 0}}
                link.send({"type": "telesignal", "seq": seq, "objects": change})
                while seq - acknowledged[post] > AHEAD:
                    acknowledged[post] = link.hear().get("seq", acknowledged[post])

    def command():
        client = clients.http(token)
        with suppress(httpx.TransportError):
            for turn in count():
                body = {"type": "throw_switch", "switch": "a:1", "position": "minus"}
                body = body if turn % 2 else {"type": "take_duty"}
                answered.append(client.post("/commands", json=body).json()["id"])

    options = ("--port", 0, "--database", database)
    with running("serve", LINES / "loops.yaml", *options, cwd=tmp_path) as (process, address):
        with closing(clients := Clients(address, LINE)), ThreadPoolExecutor() as pool:
            load = [
                *(pool.submit(flood, p) for p in LINE.posts),
                *(pool.submit(command) for _ in "ab"),
            ]
            try:
                eventually(lambda: min(acknowledged.values()) > 200 and len(answered) > 20)
            finally:
                process.kill()
        assert [work.result() for work in load] == [None] * 4

    async def read(engine):
        async with engine.connect() as connection:
            frames = select(journal.c.body).where(journal.c.kind == "telesignal").order_by("id")
            stored = [(await connection.scalars(q)).all() for q in (frames, select(commands.c.id))]
        return *stored, await verify(engine)

    frames, ids, (verdict,) = in_store(database, read)
    for post, last in acknowledged.items():
        assert [f["seq"] for f in frames if f["post"] == post][:last] == list(range(1, last + 1))
    assert set(answered) <= set(ids)
    assert verdict.faults == []

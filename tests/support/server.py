"""A real centre on a loopback port, in a thread, and the clients that talk to it."""

import asyncio
import json
import threading
import time
from contextlib import ExitStack

import httpx
from sqlalchemy import select
from websockets.sync.client import connect

from peregon.cli.hosting import Host, address_of, bind, open_centre
from peregon.protocol.roles import Principal, Role
from peregon.store.tables import journal
from tests.support.lines import schedule_of
from tests.support.panel import at_rest

PATIENCE = 30


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


class Clients:
    def __init__(self, address, line):
        self.address, self.line, self._open = address, line, ExitStack()
        self.base = f"{address}/api/v1/districts/{line.id}"

    def http(self, token=None):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        client = httpx.Client(
            base_url=self.base, headers=headers, timeout=PATIENCE, trust_env=False, verify=False
        )
        return self._open.enter_context(client)

    def socket(self, path, token=None, **headers):
        headers |= {"Authorization": f"Bearer {token}"} if token else {}
        url = self.base.replace("http", "ws") + path
        opening = connect(url, additional_headers=headers, proxy=None, max_queue=None)
        return self._open.enter_context(opening)

    def close(self):
        self._open.close()


class Server(Clients):
    def __init__(self, line, database):
        listener = bind("127.0.0.1", 0)
        super().__init__(address_of(listener), line)
        ready = threading.Event()

        async def serve():
            async with open_centre(None, database) as self.centre:
                self._loop = asyncio.get_running_loop()
                self.runner = await self.centre.open_district(line, schedule_of(line, {}))
                self._host = Host(self.centre, ["https://ctc.example"])
                await self._host.serve(listener, lambda: asyncio.to_thread(ready.set))

        self._thread = threading.Thread(target=lambda: asyncio.run(serve()), daemon=True)
        self._thread.start()
        assert ready.wait(PATIENCE)

    def stop(self):
        self._host.stop()
        self._thread.join(PATIENCE)
        self.close()

    def call(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result(PATIENCE)

    def token(self, role, name=None, posts=(), stations=()):
        holder = Principal(name or role, Role(role), posts, stations)
        return self.call(self.centre.accounts.add_token(holder))

    def client(self, role, **scope):
        return self.http(self.token(role, **scope))

    def post(self, post, *, full=True):
        link = Post(self.socket(f"/posts/{post}", self.token("post", f"post {post}")))
        if full:
            assert link.report(at_rest(self.line, post), full=True)["type"] == "ack"
        return link

    def journal(self):
        async def read():
            await self.runner.writer.flush()
            async with self.centre.engine.connect() as connection:
                return (await connection.execute(select(journal).order_by(journal.c.id))).all()

        return self.call(read())


class Post:
    def __init__(self, socket):
        self.socket, self.seq = socket, 0

    def send(self, message):
        self.socket.send(message if isinstance(message, str | bytes) else json.dumps(message))

    def hear(self, timeout=PATIENCE):
        return json.loads(self.socket.recv(timeout))

    def report(self, objects, **more):
        self.seq += 1
        self.send({"type": "telesignal", "seq": self.seq, "objects": objects} | more)
        return self.hear()

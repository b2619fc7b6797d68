"""The machines: PostgreSQL, two `peregon serve` processes, and the links that can be cut."""

import asyncio
import time
from contextlib import AsyncExitStack, suppress

import asyncpg
import httpx

from peregon.protocol.roles import Principal, Role
from peregon.store.accounts import Accounts
from peregon.store.database import DATABASE_ERRORS, database_url, open_database
from tests.support.postgres import free_port
from tests.support.program import started
from tests.support.relay import Relay

PATIENCE = 90


async def until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        await asyncio.sleep(0.05)
    return result


class CentreProcess:
    def __init__(self, site, name, to_database, port, from_field):
        self._site, self.to_database, self.from_field = site, to_database, from_field
        self.log, self.port, self.process = site.folder / f"{name}.log", port, None
        self.address = f"http://127.0.0.1:{port}"

    def start(self):
        database = f"postgresql://peregon@127.0.0.1:{self.to_database.port}/postgres"
        arguments = ("serve", "line.yaml", "--port", self.port, "--database", database)
        self.process = started(*arguments, cwd=self._site.folder, log=self.log, env=self._site.env)

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    async def until_health_is(self, wanted):
        deadline = time.monotonic() + PATIENCE
        while await self._is_healthy() is not wanted:
            assert time.monotonic() < deadline, f"/healthz never said {wanted}"
            await asyncio.sleep(0.2)

    async def _is_healthy(self):
        assert self.process.poll() is None, self.log.read_text()
        with suppress(httpx.TransportError):
            return (await self._site.http.get(f"{self.address}/healthz")).is_success


class Site(AsyncExitStack):
    def __init__(self, cluster, folder, env):
        super().__init__()
        self.cluster, self.folder, self.env = cluster, folder, env
        self.database = database_url(None, f"{cluster.url}/postgres")
        self.centres, self.owner = [], None
        self.epochs = {}  # when each was first seen in the database

    async def open(self):
        async with open_database(self.database) as engine:
            self.tokens = {
                role: await Accounts(engine).add_token(Principal(role.value, role))
                for role in (Role.POST, Role.DISPATCHER)
            }
        self.credentials = {"Authorization": f"Bearer {self.tokens[Role.DISPATCHER]}"}
        client = httpx.AsyncClient(
            headers=self.credentials, trust_env=False, verify=False, timeout=3
        )
        self.http = await self.enter_async_context(client)
        for name in ("first", "second"):
            to_database = await self.enter_async_context(Relay(self.cluster.port))
            port = free_port()
            from_field = await self.enter_async_context(Relay(port))
            self.centres.append(centre := CentreProcess(self, name, to_database, port, from_field))
            self.callback(centre.kill)
            centre.start()

    @property
    def active(self):
        return next(centre for centre in self.centres if centre.address == self.owner)

    async def until_healthy(self):
        for centre in self.centres:
            await centre.until_health_is(True)
        await until(lambda: self.owner, "an owner")

    async def watch_owner(self):
        """Straight from the database, so that no centre's own view is trusted."""
        while True:
            with suppress(*DATABASE_ERRORS):
                connection = await asyncpg.connect(f"{self.cluster.url}/postgres")
                try:
                    while True:
                        for epoch, address in await connection.fetch(
                            "SELECT epoch, address FROM owners"
                        ):
                            self.epochs.setdefault(epoch, time.monotonic())
                            self.owner = address
                        await asyncio.sleep(0.1)
                finally:
                    connection.terminate()
            await asyncio.sleep(0.1)

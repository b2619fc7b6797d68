"""A centre with its store and API, and a simulated field, on a clock that the test moves."""

import asyncio
from contextlib import AsyncExitStack
from functools import cache

import httpx

from peregon.api.app import create_app
from peregon.centre.centre import Centre
from peregon.cli.closed_loop import ClosedLoop
from peregon.district.district import District
from peregon.protocol.roles import Principal, Role
from peregon.protocol.times import to_text
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway
from peregon.store.archive import Archive
from peregon.store.database import database_url, open_database
from tests.support.lines import MIDNIGHT, schedule_of

PEOPLE = {
    "dispatcher": Principal("Орлова", Role.DISPATCHER),
    "relief": Principal("Седов", Role.DISPATCHER),
    "supervisor": Principal("ДНЦС", Role.SUPERVISOR),
    "officer a": Principal("ДСП Липки", Role.DUTY_OFFICER, stations=("a",)),
    "officer b": Principal("ДСП Дубки", Role.DUTY_OFFICER, stations=("b",)),
    "integrator": Principal("АСОУП", Role.INTEGRATOR),
    "viewer": Principal("Гость", Role.VIEWER),
}


def at(minutes):
    return to_text(MIDNIGHT + minutes * 60)


@cache
def _app():
    return create_app(None)


class Shift:
    def __init__(self, line, trains, database):
        self.line, self._trains = line, trains
        self._tasks, self._open = asyncio.Runner(), AsyncExitStack()
        opening = open_database(database_url(None, database))
        self.engine = self.wait_for(self._open.enter_async_context(opening))
        self.railway = Railway(line, schedule_of(line, trains), MIDNIGHT)
        self.wait_for(self._start())

    def wait_for(self, awaitable):
        async def result():
            return await awaitable

        return self._tasks.run(result())

    async def _start(self):
        past, schedule = await Archive(self.engine, self.line.id).past(), self.railway.schedule
        self.district = District(self.line, schedule, self.railway.now, automatic=True, past=past)
        self.centre = Centre(self.engine)
        self.runner = self.centre.add(self.district, lambda: self.railway.now)
        self.loop = ClosedLoop(self.district, Posts(self.railway), self.runner.record)
        self._writing = asyncio.create_task(self.runner.writer.run())
        self._tokens = {key: self.centre.accounts.add_passing_token(p) for key, p in PEOPLE.items()}

    def stop(self):
        async def flush():
            await self.runner.writer.flush()
            self._writing.cancel()

        self.wait_for(flush())

    def restart(self):
        self.stop()
        self.wait_for(self._start())

    def close(self):
        self.stop()
        self.wait_for(self._open.aclose())
        self._tasks.close()

    def run_until(self, minutes):
        self.loop._tell_drivers()
        self.loop.run_until(MIDNIGHT + minutes * 60)

    def ask(self, method, path, body=None, by="dispatcher", **query):
        async def request():
            _app().state.centre = self.centre
            async with httpx.AsyncClient(
                transport=httpx.ASGITransport(_app()),
                base_url=f"http://centre/api/v1/districts/{self.line.id}",
                headers={"Authorization": f"Bearer {self._tokens[by]}"},
            ) as client:
                return await client.request(method, path, json=body, params=query)

        return self.wait_for(request())

    def get(self, path, **query):
        return self.ask("GET", path, **query).raise_for_status().json()

    def post(self, path, by="dispatcher", **body):
        answer = self.ask("POST", path, body, by)
        assert answer.is_success, answer.text
        return answer.json()

    def declined(self, path, by="dispatcher", **body):
        """The refusals' codes, or else the status and the cause."""
        problem = self.ask("POST", path, body, by).json()
        codes = [refusal["code"] for refusal in problem.get("refusals", ())]
        return codes or (problem["status"], problem["detail"])

    def threads(self, **query):
        found = self.get("/graph", **{"from": at(0), "to": at(3000)} | query)["trains"]
        return {thread["number"]: thread for thread in found}

"""Two centres on one database, each owning one of two districts that meet."""

import asyncio
import time
from contextlib import AsyncExitStack

import httpx

from peregon.api.app import create_app
from peregon.centre import liaison
from peregon.centre.centre import Centre
from peregon.centre.liaison import Liaison
from peregon.protocol.commands import COMMANDS
from peregon.protocol.frames import Telesignal
from peregon.protocol.roles import Principal, Role
from peregon.store.database import database_url, open_database
from tests.support.lines import line_named, schedule_of
from tests.support.neighbours import EAST, WEST
from tests.support.panel import DISPATCHER, at_rest


class Side:
    """Its liaison is worked by hand."""

    async def open(self, stack, engine, line, other):
        self.centre = Centre(engine)
        self.centre.companions.clear()
        self.runner = await self.centre.open_district(line, schedule_of(line, {}))
        self.centre.lines[other.id] = other
        self.liaison, self.seq, stop = Liaison(self.runner), 0, asyncio.Event()
        running = asyncio.create_task(self.centre.run(stop))
        stack.push_async_callback(lambda: running)
        stack.callback(stop.set)
        for post in line.posts:
            self.runner.receive(post, Telesignal(seq=0, full=True, objects=at_rest(line, post)), "")
        return self

    def occupy(self, post, *sections):
        for section in sections:
            self.seq += 1
            frame = Telesignal(seq=self.seq, objects={section: {"occupied": True}})
            self.runner.receive(post, frame, "")

    async def speak(self):
        self.runner.record(self.runner.district.tick(self.runner.clock()))
        self.liaison.speak()
        await self.runner.writer.flush()

    @property
    def state(self):
        return self.runner.district.state(self.runner.clock())


def test_a_number_and_the_overview_pass_between_centres_until_one_falls_silent(
    database, monkeypatch
):
    monkeypatch.setattr(liaison, "PULSE_EVERY", 0)
    monkeypatch.setattr(liaison, "SILENT_AFTER", 600)
    lines = line_named("loops", *WEST), line_named("loops", *EAST)

    async def story():
        async with AsyncExitStack() as stack:
            engine = await stack.enter_async_context(open_database(database_url(None, database)))
            west = await Side().open(stack, engine, *lines)
            east = await Side().open(stack, engine, *lines[::-1])
            token = await east.centre.accounts.add_token(Principal("wall", Role.VIEWER))
            wall = httpx.AsyncClient(
                transport=httpx.ASGITransport(create_app(east.centre)),
                base_url="http://127.0.0.1/api/v1",
                headers={"Authorization": f"Bearer {token}"},
            )
            await stack.enter_async_context(wall)

            async def western_row():
                return next(r for r in (await wall.get("/overview")).json() if r["id"] == "w")

            await east.liaison.listen()
            assert east.state["approaches"]["west"]["doubt"] == "silent"
            assert [(await western_row())[key] for key in ("glance", "heard")] == [None, None]

            west.occupy("b", "east:2П", "east:3П")
            (train,) = west.state["trains"]
            command = {"type": "set_train_number", "train": train["id"], "number": "3401"}
            await west.runner.submit(COMMANDS.validate_python(command), DISPATCHER, None, None)
            await west.speak()
            await east.liaison.listen()
            assert east.state["approaches"]["west"]["doubt"] is None
            east.occupy("a", "west:1П", "west:2П")
            assert [train["number"] for train in east.state["trains"]] == ["3401"]

            glance = (await western_row())["glance"]
            outlines = {o["id"]: o for o in (await wall.get("/overview/outlines")).json()}
            assert (glance["posts_online"], glance["mode"]) == (2, "off")
            (dot,) = glance["trains"]
            assert (dot["number"], dot["at"]) == ("3401", outlines["w"]["strips"][0]["end"])

            west.runner.writer.batch.remember("pulse", time.time() - 601)
            await west.runner.writer.flush()
            await east.liaison.listen()
            assert east.state["approaches"]["west"]["doubt"] == "silent"
            row = await western_row()
            assert row["glance"] is None and row["heard"]

    asyncio.run(story())

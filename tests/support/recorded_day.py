"""A simulated day through the real runner, store and routes, with a screen watching the stream."""

import asyncio
import json
import random
from contextlib import AsyncExitStack

import httpx

from peregon.api.app import create_app
from peregon.cli.closed_loop import ClosedLoop
from peregon.cli.hosting import open_centre
from peregon.district.district import District
from peregon.graph.timetable import DAY
from peregon.protocol.roles import Principal, Role
from peregon.protocol.times import to_seconds, to_text
from peregon.protocol.training import Fault
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway
from peregon.store.archive import Archive
from tests.support.lines import MIDNIGHT

TABLES = ["objects", "trains", "routes", "commands", "posts", "stations"]
TABLES += ["blocks", "alarms", "marks", "orders"]
KILLED, RESTARTED = MIDNIGHT + 13 * 3600, MIDNIGHT + 13.5 * 3600
NOTE = '=1+1 <script>{0} "%_"'


class Screen:
    """Keeps the picture as docs/api.md says, with none of the centre's code."""

    def __init__(self):
        self.picture, self.events = {}, set()

    def take(self, message):
        picture = self.picture
        for view in message.get("commands", {}).values():
            # REST writes a command's absent field as null, and the stream leaves it out.
            view["command"] = {k: v for k, v in view["command"].items() if v is not None}
        if message.get("type") != "changes":
            trains = {train["id"]: train for train in message["trains"]}
            self.picture = {name: message[name] for name in (*TABLES, "duty", "seq")}
            self.picture["trains"] = trains
            return self
        picture["seq"] = message["seq"]
        picture["duty"] = picture["duty"] | message.get("duty", {})
        for name in TABLES:
            picture[name] = {
                key: view
                for key, view in (picture[name] | message.get(name, {})).items()
                if view is not None and view.get("status") not in ("done", "refused", "timed_out")
            }
        self.events |= events_of(message.get("threads", {}).values())
        return self


def events_of(threads):
    return {(t["id"], e["station"], e["kind"], e["time"]) for t in threads for e in t["events"]}


class RecordedDay(AsyncExitStack):
    """The centre is killed at 13:00, and comes back at 13:30."""

    def __init__(self, line, schedule, database):
        super().__init__()
        self.line, self.schedule, self.database = line, schedule, database
        self.random, self.screen, self.tasks = random.Random(4), Screen(), []
        self.railway = Railway(line, schedule, MIDNIGHT)
        self.shown = {}  # time → the picture, and the graph's events

    async def record(self, moments):
        self.centre = await self.enter_async_context(open_centre(None, self.database))
        self.app = create_app(self.centre)
        self.push_async_callback(self._kill)
        self.dispatcher, self.relief = [await self._client(name) for name in ("Иванова", "Петров")]
        await self._start()
        await self.post("/commands", type="take_duty")
        deeds = [self._papers, self._block, self._fault, self._outage, self._route] * 5 + [
            self._hand_over
        ]
        times = (MIDNIGHT + self.random.uniform(0, DAY) for _ in range(10**6))
        running = (time for time in times if not KILLED - 900 < time < RESTARTED + 1)
        plan = [(next(running), deed) for deed in deeds + [self._look] * moments]
        for time, deed in sorted([*plan, (KILLED, self._restart)], key=lambda step: step[0]):
            await self._run_until(time)
            await deed()
        await self._run_until(MIDNIGHT + DAY + 1)

    async def get(self, path, **query):
        answer = await self.dispatcher.get(path, params=query)
        assert answer.is_success, answer.text
        return answer.json()

    async def post(self, path, **body):
        answer = await self.dispatcher.post(path, json=body)
        assert answer.is_success, answer.text
        return answer.json()

    async def _client(self, name):
        token = await self.centre.accounts.add_token(Principal(name, Role.DISPATCHER))
        client = httpx.AsyncClient(
            transport=httpx.ASGITransport(self.app),
            base_url=f"http://centre/api/v1/districts/{self.line.id}",
            headers={"Authorization": f"Bearer {token}"},
        )
        return await self.enter_async_context(client)

    async def _start(self):
        past = await Archive(self.centre.engine, self.line.id).past()
        district = District(self.line, self.schedule, self.railway.now, automatic=True, past=past)

        def clock():
            return self.railway.now

        async def watch():
            async for text in self.runner.stream.messages():
                self.screen.take(json.loads(text))

        clock.speed = 1
        self.runner = self.centre.add(district, clock)
        self.tasks = [asyncio.create_task(job) for job in (self.runner.writer.run(), watch())]
        await asyncio.sleep(0)
        self.loop = ClosedLoop(district, Posts(self.railway), self.runner.record)

    async def _kill(self):
        for task in self.tasks:
            task.cancel()
        await asyncio.gather(*self.tasks, return_exceptions=True)

    async def _restart(self):
        self.loop.connect(next(iter(self.line.posts)))  # a last frame
        await self.runner.writer.flush()
        await self._kill()
        while self.railway.now < RESTARTED:
            self.railway.step(self.railway.now + 1)
        await self._start()

    async def _run_until(self, end):
        while self.railway.now < end:
            self.loop.run_until(min(end, self.railway.now + 300))
            await asyncio.sleep(0)

    async def _route(self):
        route = self.random.choice(list(self.line.routes))
        await self._try("set_route", route=route)
        await self._look()

    async def _look(self):
        """Every other look is at the very millisecond of the next change."""
        bulletin, until = self.runner.district.bulletin, self.railway.now + 30
        seq = bulletin.seq if len(self.shown) % 2 else None
        while bulletin.seq == seq and self.railway.now < until:
            self.loop.run_until(self.railway.now + 0.7)
        await asyncio.sleep(0)
        self.shown[to_text(self.railway.now)] = dict(self.screen.picture), set(self.screen.events)
        await self._run_until(self.railway.now + 0.002)

    async def _papers(self):
        station = self.random.choice(list(self.line.stations))
        track = self.random.choice(list(self.line.line_tracks))
        end = to_text(self.railway.now + 5400)
        await self.post("/marks", kind="restriction", object=track, speed=60, end=end)
        await self.post("/marks", kind="note", station=station, text=NOTE)
        await self.post("/cards", train="2001", mass=4200, driver="Сидоров")
        form = {"template": "free_text", "blanks": {"text": "Внимание"}, "stations": [station]}
        order = await self.post("/orders", **form)
        await self._run_until(self.railway.now + 60)
        if order["number"] % 2:
            path = f"/orders/{order['number']}/acknowledge"
            await self.post(path, station=station, repeated_by="Орлова")

    async def _try(self, kind, **fields):
        """A refusal is as much a part of the day."""
        answer = await self.dispatcher.post("/commands", json={"type": kind, **fields})
        assert answer.is_success or answer.status_code == 409, answer.text

    async def _block(self):
        switch = self.random.choice(list(self.line.switches))
        await self._try("throw_switch", switch=switch, position="minus")
        await self._try("block", object=switch, reason="осмотр")
        await self._run_until(self.railway.now + 200)
        await self._try("unblock", object=switch)

    async def _fault(self):
        station = self.random.choice(list(self.line.stations))
        for present in (True, False):
            self.railway.faults.set(station, Fault.FUSE, present)
            await self._run_until(self.railway.now + 100)
        await self.post("/commands", type="acknowledge_alarm", alarm=f"fuse_blown:{station}")

    async def _outage(self):
        self.loop.disconnect(post := self.random.choice(list(self.line.posts)))
        await self._run_until(self.railway.now + 40)
        await self._look()
        self.loop.connect(post)

    async def _hand_over(self):
        offer = await self.post("/handovers", note="Без замечаний")
        assert (await self.relief.post(f"/handovers/{offer['id']}/sign", json={})).is_success
        self.dispatcher = self.relief

    async def differences(self, graph_every=1):
        """The moments at which the past is not what the stream showed."""
        wrong, played = [], await self._played()
        for count, (time, (picture, events)) in enumerate(self.shown.items()):
            if Screen().take(await self.get("/state", at=time)).picture != picture:
                wrong.append(("state", time))
            if played[time] != picture:
                wrong.append(("replay", time))
            if count % graph_every == 0:
                graph = await self.get("/graph", **{"from": to_text(MIDNIGHT), "at": time})
                wrong += [("graph", time)] if events_of(graph["trains"]) != events else []
        return wrong

    async def _played(self):
        """The day as the page plays it: a state and its changes, reel after reel."""
        pictures, start, moments = {}, to_text(MIDNIGHT), sorted(self.shown)
        while moments:
            reel = await self.get("/replay", at=start, limit=100)
            screen, ahead = Screen().take(reel["state"]), reel["changes"]
            while moments and moments[0] <= reel["until"]:
                while ahead and ahead[0]["time"] <= moments[0]:
                    screen.take(ahead.pop(0))
                pictures[moments.pop(0)] = dict(screen.picture)
            start = to_text(to_seconds(reel["until"]) + 0.001)
        return pictures

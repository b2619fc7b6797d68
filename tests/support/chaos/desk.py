"""A dispatcher's commands and screen. Each goes to any centre, and to the other if that fails."""

import asyncio
import json
import time
from collections import defaultdict
from contextlib import suppress
from itertools import count, cycle

import httpx
from websockets.asyncio.client import connect
from websockets.exceptions import WebSocketException

from peregon.simulator.centres import Centres

DISTRICT = "/api/v1/districts/short"
_SILENCE = 4.2  # seconds, as in the browser


class Commands:
    def __init__(self, site, chance):
        self._site, self._chance, self._keys = site, chance, count()
        self.answers = defaultdict(set)  # the command's ids, by key
        self.accepted, self.surprises = {}, []  # the command, by key
        self.accepted_until = 0  # when the last try that got a 202 began

    async def give(self, command, key=None):
        """Tries until there is a verdict, with one key."""
        key, centres = key or f"key {next(self._keys)}", self._chance.sample(self._site.centres, 2)
        for turn in count():
            url, began = f"{centres[turn % 2].address}{DISTRICT}/commands", time.monotonic()
            with suppress(httpx.TransportError):
                answer = await self._site.http.post(
                    url, json=command, headers={"Idempotency-Key": key}
                )
                if answer.status_code in (202, 409):
                    self.answers[key] |= {answer.json().get("id")} - {None}
                    if answer.status_code == 202 and key not in self.accepted:
                        self.accepted[key], self.accepted_until = command, began
                    return
                if answer.status_code not in (503, 504):
                    self.surprises.append(f"{answer.status_code} {answer.text}")
                    return
            await asyncio.sleep(0.2)

    async def keep_giving(self, station):
        """A throw that was lost reserves its switch for a while, but the other command can go."""
        throw = {"type": "throw_switch", "switch": f"{station}:1"}
        automate = {"type": "set_automation", "station": station, "enabled": True}
        for command in cycle(
            (automate, throw | {"position": "minus"}, automate, throw | {"position": "plus"})
        ):
            await self.give(command)
            if self.accepted and self._chance.random() < 0.2:  # as if its answer had been lost
                key = self._chance.choice(list(self.accepted)[-30:])
                await self.give(self.accepted[key], key)
            await asyncio.sleep(self._chance.uniform(0.2, 0.8))


class Screen:
    def __init__(self, site):
        self._site, self.objects, self.posts = site, {}, {}
        self.opened_at = 0  # of its last snapshot
        self.whole_at = 0  # when it last heard from a centre that had every post

    async def watch(self):
        centres = Centres([centre.address for centre in self._site.centres], "")
        while True:
            address = centres.current
            try:
                async with connect(
                    f"{address.replace('http', 'ws')}{DISTRICT}/stream",
                    additional_headers=self._site.credentials,
                    proxy=None,
                    open_timeout=_SILENCE,
                    close_timeout=0,
                ) as socket:
                    while True:
                        self._hear(json.loads(await asyncio.wait_for(socket.recv(), _SILENCE)))
            except (OSError, WebSocketException) as error:
                centres.failed(address, error)
            await asyncio.sleep(1)

    def _hear(self, message):
        if message["type"] == "snapshot":
            self.objects, self.posts, self.opened_at = {}, {}, time.monotonic()
        for name, values in message["objects"].items():
            self.objects[name] = self.objects.get(name, {}) | values
        self.posts |= message.get("posts", {})
        if all(post["online"] for post in self.posts.values()):
            self.whole_at = time.monotonic()

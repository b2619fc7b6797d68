"""Runs the simulated field against a centre, with a WebSocket or a controller for each post."""

import asyncio
import json
import logging
import ssl
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Collection, Iterable, Mapping
from contextlib import asynccontextmanager, suppress
from functools import partial
from urllib.parse import quote

from pydantic import ValidationError
from websockets.asyncio.client import ClientConnection
from websockets.exceptions import ConnectionClosed, InvalidStatus, InvalidURI, WebSocketException

from peregon.line.controllers import Controller
from peregon.protocol.frames import Frame, Telecontrol
from peregon.protocol.signals.codec import Codec
from peregon.simulator.centres import Centres
from peregon.simulator.controller import SimulatedController
from peregon.simulator.posts import Posts
from peregon.simulator.railway import LONGEST_STEP
from peregon.simulator.screening import Screening

HEARTBEAT = 1.5  # real seconds
RECONNECT = 0.5
LOOPBACK = "127.0.0.1"
_LONGEST_WAIT = 1.0  # real seconds, for the centre to read a controller
_STEPS_WITHOUT_A_BREATH = 20
_PASSING_REFUSALS = (408, 429)

HaveRead = Callable[[Collection[str]], Awaitable[None]]

log = logging.getLogger(__name__)


class LinkRefused(Exception):
    """The centre will never take this link, so trying again is pointless."""


class FieldLink:
    def __init__(
        self,
        posts: Posts,
        centre: str | Iterable[str],
        token: str,
        clock: Callable[[], float],
        speed: float = 1,
        trust: ssl.SSLContext | None = None,
    ) -> None:
        """`centre` is an address, or several, of which any that answers will do."""
        self._posts, self._clock = posts, clock
        self.speed = speed
        self._centres = Centres(centre, token, trust)
        self._path = f"/api/v1/districts/{quote(posts.railway.line.id)}"
        self._screenings = {post: Screening() for post in posts.railway.line.posts}
        self._controllers: dict[str, SimulatedController] = {}
        self._unread: set[str] = set()
        self._have_read: HaveRead | None = None
        self._outboxes: dict[str, asyncio.Queue[Frame]] = {}  # of the posts that are connected
        self._spoke_at: dict[str, float] = {}
        self._missed: set[str] = set()
        self.all_connected = asyncio.Event()

    @asynccontextmanager
    async def serving(
        self,
        places: Mapping[str, Controller],
        codec: Callable[[str], Codec],
        have_read: HaveRead | None = None,
    ) -> AsyncIterator[dict[str, Controller]]:
        """Serve these posts over Modbus instead, and give where each listens.

        A fast clock would outrun any polling, so with `have_read` each change waits to be read.
        """
        if not places:
            yield {}
            return
        from peregon.simulator.modbus import serve_controllers  # few lines need pymodbus

        railway, self._have_read = self._posts.railway, have_read
        self._controllers = {
            p: SimulatedController(railway, codec(p), self._report) for p in places
        }
        async with serve_controllers(
            self._controllers, places, self._posts.is_cut_off
        ) as listening:
            yield listening

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            for post in self._posts.railway.line.posts:
                if post not in self._controllers:
                    tasks.create_task(self._keep_connected(post))
            if self._centres.addresses:
                tasks.create_task(self._follow_restrictions())
            self._count_links()
            await self._keep_time()

    async def step(self, now: float) -> None:
        railway = self._posts.railway
        railway.step(min(now, railway.now + LONGEST_STEP))
        self._report()
        unread, self._unread = self._unread, set()
        if unread and self._have_read:
            with suppress(TimeoutError):
                async with asyncio.timeout(_LONGEST_WAIT):
                    await self._have_read(unread)

    def _count_links(self) -> None:
        if len(self._outboxes) + len(self._controllers) == len(self._posts.railway.line.posts):
            self.all_connected.set()

    async def _keep_time(self) -> None:
        railway = self._posts.railway
        while True:
            now = self._clock()
            for _ in range(_STEPS_WITHOUT_A_BREATH):
                if railway.now < now:
                    await self.step(now)
            for post in self._outboxes:
                if time.monotonic() - self._spoke_at[post] >= HEARTBEAT:
                    self._send(post, self._posts.heartbeat(post))
            pause = min(max(LONGEST_STEP / max(self.speed, 1), 0.005), 0.25)
            if self._have_read:  # then the clock waits for the field, and may have more to give
                now = self._clock() - LONGEST_STEP
            await asyncio.sleep(pause if railway.now >= now else 0)

    def _report(self) -> None:
        for post, frame in self._posts.changes().items():
            self._send(post, frame)

    def _send(self, post: str, frame: Frame) -> None:
        if post in self._controllers:
            self._controllers[post].note_change()
            if not self._posts.is_cut_off(post):
                self._unread.add(post)
        elif self._posts.is_cut_off(post):
            self._missed.add(post)  # a cut line is silent; nobody closes it
        elif post in self._outboxes:
            if post in self._missed:
                self._missed.discard(post)
                frame = self._posts.full(post)
            self._outboxes[post].put_nowait(frame)
            self._spoke_at[post] = time.monotonic()

    async def _follow_restrictions(self) -> None:
        """Drivers keep the last list while the link is down. The posts report why it is."""
        centres = self._centres
        while True:
            with suppress(OSError, WebSocketException):
                async with centres.connect(centres.current, f"{self._path}/restrictions") as socket:
                    async for text in socket:
                        self._posts.railway.equipment.restrictions.tell(json.loads(text))
            await asyncio.sleep(RECONNECT)

    async def _keep_connected(self, post: str) -> None:
        centres, path = self._centres, f"{self._path}/posts/{quote(post)}"
        if not centres.addresses:
            raise LinkRefused(f"post {post} has no centre's address")
        complained_of: set[str] = set()
        refused_by: set[str] = set()
        while True:
            address = centres.current
            try:
                async with centres.connect(address, path) as socket:
                    log.info("post %s is connected to %s", post, address)
                    complained_of.clear()
                    refused_by.clear()
                    await self._talk(post, socket)
            except ConnectionClosed as closed:
                log.info("post %s has lost its link", post)
                centres.failed(address, closed)
            except InvalidURI as error:
                raise LinkRefused(
                    "the centre's address must start with http:// or https://"
                ) from error
            except (OSError, WebSocketException) as error:
                centres.failed(address, error, post)
                if refusal := _lasting_refusal(error):
                    refused_by.add(address)
                    if len(refused_by) == len(centres.addresses):
                        raise LinkRefused(f"the centre refused post {post}: {refusal}") from error
                if address not in complained_of:
                    cause = refusal or error
                    log.warning(
                        "post %s has no link to %s, and keeps trying: %s", post, address, cause
                    )
                complained_of.add(address)
            await asyncio.sleep(RECONNECT)

    async def _talk(self, post: str, socket: ClientConnection) -> None:
        outbox = self._outboxes[post] = asyncio.Queue()

        async def speak() -> None:
            while True:
                await socket.send((await outbox.get()).model_dump_json(exclude_none=True))

        self._send(post, self._posts.full(post))
        speaker = asyncio.create_task(speak())
        self._count_links()
        try:
            async for text in socket:
                self._hear(post, text)
        finally:
            del self._outboxes[post]
            speaker.cancel()
            await asyncio.gather(speaker, return_exceptions=True)

    def _hear(self, post: str, text: str | bytes) -> None:
        message = json.loads(text)
        if self._posts.is_cut_off(post):
            return
        if message["type"] == "refresh":
            self._send(post, self._posts.full(post))
        elif message["type"] == "error":
            log.error("the centre rejected a frame of post %s: %s", post, message["message"])
        elif message["type"] == "telecontrol":
            try:
                telecontrol = Telecontrol.model_validate(message)
            except ValidationError:
                log.error("post %s does not know the command %s", post, message.get("command"))
                return
            obey, now = partial(self._posts.obey, post), self._posts.railway.now
            self._send(post, self._screenings[post].answer(telecontrol, now, obey))
            self._report()


def _lasting_refusal(error: Exception) -> str | None:
    if isinstance(error, InvalidStatus):
        status = error.response.status_code
        if 400 <= status < 500 and status not in _PASSING_REFUSALS:
            return bytes(error.response.body).decode(errors="replace") or f"HTTP {status}"
    return None

"""The loads that a centre and the relay are both put under. Times are in milliseconds."""

import asyncio
import json
import random
import re
import time
from collections import defaultdict, deque
from dataclasses import dataclass
from itertools import accumulate, cycle, takewhile
from math import inf

from benchmarks.rig import Post, Rig
from benchmarks.traffic import Traffic, at_rest
from benchmarks.wire import Wire

# Only a frame with a change causes a message with this in it, from the centre and the relay alike.
_NEWS = b'"objects":{"'
_NEWS_OF = re.compile(re.escape(_NEWS) + b'([^"]+)"')


class _Screen:
    def __init__(self, wire: Wire, *, keeps_all: bool) -> None:
        self.wire, self.count, self._tail = wire, 0, b""
        self.arrivals: list[tuple[float, int]] = []  # when, and how many messages
        self.kept: list[bytes] | None = [] if keeps_all else None
        wire.hear = self._hear

    def _hear(self, data: bytes, now: float) -> None:
        if self.kept is not None:
            self.kept.append(data)
        data = self._tail + data
        self._tail = data[1 - len(_NEWS) :]
        if news := data.count(_NEWS):
            self.count += news
            self.arrivals.append((now, news))


@dataclass
class Figures:
    median: float
    p99: float
    cpu: float = 0  # the server's, for each frame
    megabytes: tuple[float, float, float] = (0, 0, 0)  # at the start, half way and at the end

    @classmethod
    def of(cls, seconds: list[float]) -> "Figures":
        seconds.sort()
        median, p99 = (1000 * seconds[int(len(seconds) * share)] for share in (0.5, 0.99))
        return cls(median, p99)


async def post_to_screen(
    rig: Rig, traffic: Traffic, rate: float, seconds: float, screens: int = 100, stalled: int = 0
) -> Figures:
    """Frames come at random moments. Each is timed from when it was due, to every screen."""
    chance = random.Random(2)
    gaps = iter(lambda: chance.expovariate(rate), None)
    moments = list(takewhile(lambda moment: moment < seconds, accumulate(gaps)))
    await rig.come_to_rest()
    async with rig.posts(traffic.opening) as posts:
        wires = [await rig.screen(4096 if k < stalled else None) for k in range(screens)]
        for wire in wires[:stalled]:
            wire.transport.pause_reading()
        await asyncio.sleep(1)  # for the snapshots
        watching = [_Screen(wire, keeps_all=wire is wires[-1]) for wire in wires[stalled:]]
        sent: dict[bytes, deque[float]] = defaultdict(deque)
        cpu, memory, start = rig.cpu, [rig.megabytes], time.perf_counter()
        for moment, (post, objects) in zip(moments, traffic.frames[: len(moments)], strict=True):
            due = start + moment
            if (early := due - time.perf_counter()) > 0:
                await asyncio.sleep(max(early, 0.001))
                due = time.perf_counter()  # the loop's timers are only good to a millisecond
            posts[post].report(objects)
            sent[next(iter(objects)).encode()].append(due)
            if len(memory) == 1 and moment > seconds / 2:
                memory.append(rig.megabytes)
        for _ in range(200):
            await asyncio.sleep(0.01)
            if arrived := all(screen.count >= len(moments) for screen in watching):
                break
        cpu, megabytes = rig.cpu - cpu, (memory[0], memory[1], rig.megabytes)
        for wire in wires:
            wire.transport.abort()
    if not arrived:
        return Figures(inf, inf)
    # Every screen is told in the same order, so one of them says which frame each message is.
    order = [sent[name].popleft() for name in _NEWS_OF.findall(b"".join(watching[-1].kept or ()))]
    delays = []
    for screen in watching:
        times = (now for now, news in screen.arrivals for _ in range(news))
        delays += [now - due for now, due in zip(times, order, strict=True)]
    figures = Figures.of(delays)
    figures.cpu, figures.megabytes = 1000 * cpu / len(moments), megabytes
    return figures


async def command_to_post(rig: Rig, commands: int) -> Figures:
    """A switch is thrown to and fro, on one kept connection, and the post obeys."""
    switch, delays = next(iter(rig.line.switches.values())), []
    reader, writer = await asyncio.open_connection("127.0.0.1", rig.port)
    async with rig.posts(at_rest(rig.line)) as posts:
        await asyncio.sleep(1)
        for _, position in zip(range(commands), cycle(("minus", "plus"))):
            body = json.dumps({"type": "throw_switch", "switch": switch.id, "position": position})
            told = _next_telecontrol(post := posts[switch.post])
            start = time.perf_counter()
            writer.write(
                f"POST {rig.path}/commands HTTP/1.1\r\nHost: 127.0.0.1\r\n"
                f"Authorization: Bearer {rig.tokens['dispatcher']}\r\n"
                f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
                f"{body}".encode()
            )
            head = await reader.readuntil(b"\r\n\r\n")
            answer = await reader.readexactly(int(re.findall(rb"content-length: (\d+)", head)[0]))
            if b" 202 " not in head[:20]:
                raise RuntimeError(answer.decode())
            delays.append(await told - start)
            post.report({switch.id: {"position": position}})
            await asyncio.sleep(0.02)
    writer.close()
    return Figures.of(delays)


def _next_telecontrol(post: Post) -> asyncio.Future[float]:
    told: asyncio.Future[float] = asyncio.get_running_loop().create_future()

    def hear(data: bytes, now: float) -> None:
        if b"telecontrol" in data:
            told.set_result(now)

    post.wire.hear = hear
    return told

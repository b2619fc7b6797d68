"""A centre or the relay in a process of its own, on loopback, with its posts connected."""

import asyncio
import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from benchmarks.traffic import Objects
from benchmarks.wire import Wire
from peregon.line.file.reader import read_line
from peregon.line.model import Line
from peregon.protocol.frames import encode

PEREGON = (sys.executable, "-m", "peregon")


@dataclass
class Post:
    wire: Wire
    seq: Iterator[int] = field(default_factory=lambda: count(2))

    def report(self, objects: Objects) -> None:
        self.wire.send(encode({"type": "telesignal", "seq": next(self.seq), "objects": objects}))


@dataclass
class Rig:
    line: Line
    port: int
    pid: int
    tokens: dict[str, str]

    @property
    def path(self) -> str:
        return f"/api/v1/districts/{self.line.id}"

    @property
    def cpu(self) -> float:
        """Seconds, in all its threads."""
        fields = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    @property
    def megabytes(self) -> float:
        return resident_megabytes(self.pid)

    async def come_to_rest(self) -> None:
        """An earlier load may have left it a backlog."""
        for _ in range(200):
            before = self.cpu
            await asyncio.sleep(0.3)
            if self.cpu - before < 0.1:
                return

    async def screen(self, window: int | None = None) -> Wire:
        return await Wire.to(self.port, f"{self.path}/stream", self.tokens["viewer"], window)

    @asynccontextmanager
    async def posts(self, opening: dict[str, Objects]) -> AsyncIterator[dict[str, Post]]:
        """Each has sent its full frame, and keeps up its heartbeat."""
        posts = {}
        for name, objects in opening.items():
            wire = await Wire.to(self.port, f"{self.path}/posts/{name}", self.tokens["post"])
            wire.send(encode({"type": "telesignal", "seq": 1, "full": True, "objects": objects}))
            posts[name] = Post(wire)

        async def beat() -> None:
            while True:
                for post in posts.values():
                    await asyncio.sleep(2 / len(posts))
                    post.report({})

        beating = asyncio.create_task(beat())
        try:
            yield posts
        finally:
            beating.cancel()
            for post in posts.values():
                post.wire.transport.abort()


def resident_megabytes(pid: int) -> float:
    pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


@contextmanager
def rig(line_file: Path, *, relay: bool = False) -> Iterator[Rig]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        tokens = dict.fromkeys(("viewer", "post", "dispatcher"), "")
        if relay:
            command = [sys.executable, str(Path(__file__).with_name("relay.py")), str(port), folder]
        else:
            command = [*PEREGON, "serve", str(line_file), "--port", str(port), "--data", folder]
            for role in tokens:
                adding = [*PEREGON, "token", "add", role, "--role", role, "--data", folder]
                tokens[role] = subprocess.check_output(adding, text=True).strip()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        try:
            _await_listening(port, process)
            yield Rig(read_line(line_file), port, process.pid, tokens)
        finally:
            process.kill()
            process.wait()


def _await_listening(port: int, process: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise RuntimeError(f"{process.args!r} did not start")

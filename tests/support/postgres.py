"""A throwaway PostgreSQL cluster."""

import asyncio
import os
import shutil
import socket
import subprocess
import tempfile
import uuid
from contextlib import contextmanager
from pathlib import Path

import asyncpg


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def find_programs():
    debian = sorted(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda p: float(p.parts[4])
    )
    initdb = debian[-1] if debian else shutil.which("initdb")
    return Path(initdb).resolve().parent if initdb else None


class Cluster:
    def __init__(self, programs, folder, *, durable=True):
        self._fsync = "on" if durable else "off"
        self._programs, self._folder, self.port = programs, folder, free_port()
        self.url = f"postgresql://peregon@127.0.0.1:{self.port}"
        # PostgreSQL will not run as root.
        self._user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        if self._user:
            shutil.chown(folder, self._user)
        self._run(
            "initdb", "-U", "peregon", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"
        )

    def start(self):
        options = f"-p {self.port} -k {self._folder} -c listen_addresses=127.0.0.1"
        options += f" -c fsync={self._fsync}"
        self._run("pg_ctl", "-o", options, "-l", f"{self._folder}/log", "-w", "start")

    def stop(self, mode="immediate"):
        """`immediate` is a crash, and `fast` an orderly stop."""
        if Path(self._folder, "data", "postmaster.pid").exists():
            self._run("pg_ctl", "-m", mode, "stop")

    def _run(self, program, *arguments):
        command = [self._programs / program, "-D", f"{self._folder}/data", *arguments]
        subprocess.run(
            command, user=self._user, cwd=self._folder, check=True, stdout=subprocess.DEVNULL
        )


@contextmanager
def own_cluster(programs, *, durable=True):
    """For a test that stops and starts it."""
    with tempfile.TemporaryDirectory(
        prefix="peregon-postgres-", ignore_cleanup_errors=True
    ) as home:
        server = Cluster(programs, home, durable=durable)
        try:
            server.start()
            yield server
        finally:
            server.stop()


@contextmanager
def cluster(programs, *, durable=True):
    with own_cluster(programs, durable=durable) as server:
        yield server.url


def new_database(server):
    name = f"test_{uuid.uuid4().hex}"
    _execute(server, f"CREATE DATABASE {name}")
    return f"{server}/{name}"


def drop_database(url):
    """Soon enough, and it never reaches the disk, where removing it would take far longer."""
    server, _, name = url.rpartition("/")
    _execute(server, f"DROP DATABASE {name} WITH (FORCE)")


def _execute(server, statement):
    async def execute():
        connection = await asyncpg.connect(f"{server}/postgres")
        await connection.execute(statement)
        await connection.close()

    asyncio.run(execute())

"""A centre in a process of its own, as a person would start it."""

import io
import multiprocessing
import os
import re
import socket
import sys
import time
from contextlib import closing
from http.client import HTTPConnection

from peregon.cli.main import main

PATIENCE = 90  # seconds
# As their links are printed.
DEMO_ROLES = "dispatcher", "supervisor", "duty_officer", "admin", "relief"


# Importing the web stack is most of a start, so each process is forked from one that has done it.
if "forkserver" in multiprocessing.get_all_start_methods():
    PROCESSES = multiprocessing.get_context("forkserver")
    PROCESSES.set_forkserver_preload(
        ["pytest", "tests.browser.compiled"]
        + [f"peregon.cli.{name}" for name in ("main", "demo", "serve", "user")]
    )
else:
    PROCESSES = multiprocessing.get_context("spawn")


def peregon(log, *arguments, typed=""):
    """Starts the command, with its output going to `log`."""
    log.write_bytes(b"")
    given = log, list(map(str, arguments)), typed, dict(os.environ)
    process = PROCESSES.Process(target=_run, args=given)
    process.start()
    return process


def _run(log, arguments, typed, environment):
    os.environ.clear()
    os.environ.update(environment)
    with log.open("ab") as output:
        os.dup2(output.fileno(), 1)
        os.dup2(output.fileno(), 2)
    sys.argv, sys.stdin = ["peregon", *arguments], io.StringIO(typed)
    main()


class Centre:
    def __init__(self, folder, *arguments):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        self.url, self.data, self._log = f"http://127.0.0.1:{port}", folder / "data", folder / "log"
        self._port, self._arguments = port, (*arguments, "--port", port, "--data", self.data)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        self.process = peregon(self._log, *self._arguments)
        try:
            self._wait_for(self._is_ready)
        except BaseException:
            self.stop()
            raise

    def stop(self):
        self.process.kill()
        self.process.join()

    @property
    def link(self):
        """The printed address that signs a dispatcher in."""
        return self.link_for("dispatcher")

    def link_for(self, role):
        def printed():
            return re.findall(r"http://\S+/enter\?key=[\w-]+", self._output())[index:]

        index = DEMO_ROLES.index(role)
        return self._wait_for(printed)[0]

    def add_user(self, name, role, password):
        log, options = self._log.with_name("user-log"), ("--role", role, "--data", self.data)
        process = peregon(log, "user", "add", name, *options, typed=f"{password}\n")
        process.join()
        assert process.exitcode == 0, log.read_text(encoding="utf-8", errors="replace")

    def _output(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def _is_ready(self):
        try:
            with closing(HTTPConnection("127.0.0.1", self._port, timeout=5)) as connection:
                connection.request("GET", "/healthz")
                return connection.getresponse().status == 200
        except OSError:
            return False

    def _wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (result := condition()):
            assert self.process.is_alive() and time.monotonic() < deadline, self._output()
            time.sleep(0.03)
        return result

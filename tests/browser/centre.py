"""A centre in a process of its own, as a person would start it."""

import re
import socket
import time
from contextlib import closing
from http.client import HTTPConnection

from tests.support.program import peregon, started

PATIENCE = 90  # seconds
# As their links are printed.
DEMO_ROLES = "dispatcher", "supervisor", "duty_officer", "admin", "relief"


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
        self._log.write_bytes(b"")
        self.process = started(*self._arguments, cwd=self._log.parent, log=self._log)
        try:
            self._wait_for(self._is_ready)
        except BaseException:
            self.stop()
            raise

    def stop(self):
        self.process.kill()
        self.process.wait()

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
        options = "--role", role, "--data", self.data
        peregon("user", "add", name, *options, cwd=self._log.parent, stdin=f"{password}\n")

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
            assert self.process.poll() is None and time.monotonic() < deadline, self._output()
            time.sleep(0.03)
        return result

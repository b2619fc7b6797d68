"""A centre in a process of its own, as a person would start it."""

import re
import socket
import subprocess
import sys
import time

import httpx

PATIENCE = 90  # seconds
# As their links are printed.
DEMO_ROLES = "dispatcher", "supervisor", "duty_officer", "admin", "relief"


def peregon(*arguments):
    return [sys.executable, "-m", "peregon", *map(str, arguments)]


class Centre:
    def __init__(self, folder, *arguments):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        self.url, self.data, self._log = f"http://127.0.0.1:{port}", folder / "data", folder / "log"
        self._command = peregon(*arguments, "--port", port, "--data", self.data)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(self._command, stdout=log, stderr=subprocess.STDOUT)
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
        command = peregon("user", "add", name, "--role", role, "--data", self.data)
        subprocess.run(command, input=f"{password}\n", text=True, check=True, capture_output=True)

    def _output(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def _is_ready(self):
        try:
            return httpx.get(f"{self.url}/healthz", trust_env=False).is_success
        except httpx.TransportError:
            return False

    def _wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (result := condition()):
            assert self.process.poll() is None and time.monotonic() < deadline, self._output()
            time.sleep(0.1)
        return result

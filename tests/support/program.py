"""The peregon command, as a user runs it."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

from tests.support.server import eventually

PEREGON = (sys.executable, "-m", "peregon")


def _environment(more):
    clean = {name: value for name, value in os.environ.items() if not name.startswith("PEREGON_")}
    return clean | (more or {})


def peregon(*arguments, cwd, status=0, stdin="", env=None, program=PEREGON):
    done = subprocess.run(
        [*program, *map(str, arguments)],
        cwd=cwd,
        input=stdin,
        env=_environment(env),
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done.stdout + (done.stderr if status else "")


def started(*arguments, cwd, log, env=None, program=PEREGON):
    """The process, which is the caller's to stop. Its output is added to `log`."""
    with log.open("a") as output:
        command = [*program, *map(str, arguments)]
        return subprocess.Popen(
            command, cwd=cwd, env=_environment(env), stdout=output, stderr=output
        )


@contextmanager
def running(*arguments, cwd, env=None, program=PEREGON, until=r"http://\S+", log=None):
    """Yields the process, and the first thing in its output that matches `until`."""
    log = cwd / (log or f"{arguments[0]}.log")
    log.write_text("")
    process = started(*arguments, cwd=cwd, log=log, env=env, program=program)

    def announced():
        assert process.poll() is None, log.read_text()
        return re.search(until, log.read_text())

    try:
        yield process, eventually(announced)[0]
    finally:
        process.terminate()
        process.wait(30)
    assert "Traceback" not in log.read_text(), log.read_text()

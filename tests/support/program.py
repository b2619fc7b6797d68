"""The peregon command, as a user runs it."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.forking import Forked
from tests.support.server import eventually

PEREGON = (sys.executable, "-m", "peregon")


def _environment(more):
    clean = {name: value for name, value in os.environ.items() if not name.startswith("PEREGON_")}
    return clean | (more or {})


def peregon(*arguments, cwd, status=0, stdin="", env=None, program=None):
    """Without a `program`, it is forked from a process that has done the importing."""
    with TemporaryDirectory() as folder:
        typed, out, errors = (Path(folder) / name for name in ("in", "out", "errors"))
        typed.write_text(stdin, encoding="utf-8")
        process = _start(program, arguments, cwd, env, typed, out, errors)
        try:
            process.wait(120)
        finally:
            process.kill()
        said, complained = (path.read_text(encoding="utf-8") for path in (out, errors))
    assert process.returncode == status, said + complained
    assert "Traceback" not in complained
    return said + (complained if status else "")


def started(*arguments, cwd, log, env=None, program=None):
    """The process, which is the caller's to stop. Its output is added to `log`."""
    log.touch()
    return _start(program, arguments, cwd, env, Path(os.devnull), log, log)


def _start(program, arguments, cwd, env, stdin, stdout, stderr):
    place = {"cwd": cwd, "env": _environment(env)}
    if program is None:
        return Forked(arguments, stdin=stdin, stdout=stdout, stderr=stderr, **place)
    with stdin.open() as typed, stdout.open("a") as out, stderr.open("a") as errors:
        command = [*program, *map(str, arguments)]
        return subprocess.Popen(command, stdin=typed, stdout=out, stderr=errors, **place)


@contextmanager
def running(*arguments, cwd, env=None, program=None, until=r"http://\S+", log=None):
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

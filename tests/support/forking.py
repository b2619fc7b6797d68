"""Starts the peregon command quickly. Most of a start is importing, so that is done only once."""

import multiprocessing
import os
import subprocess
import sys

from peregon.cli.main import main

if "forkserver" in multiprocessing.get_all_start_methods():
    PROCESSES = multiprocessing.get_context("forkserver")
    PROCESSES.set_forkserver_preload(["pytest", "tests.support.preloaded"])
else:
    PROCESSES = multiprocessing.get_context("spawn")


class Forked:
    """Like a Popen whose streams are files."""

    def __init__(self, arguments, *, stdout, stderr, stdin=os.devnull, cwd=".", env=None):
        streams = [os.path.abspath(path) for path in (stdin, stdout, stderr)]  # noqa: PTH100
        given = list(map(str, arguments)), streams, os.fspath(cwd), dict(env or os.environ)
        self._process = PROCESSES.Process(target=_run, args=given)
        self._process.start()
        self.args, self.pid = arguments, self._process.pid
        self.terminate, self.kill = self._process.terminate, self._process.kill

    @property
    def returncode(self):
        return self._process.exitcode

    def poll(self):
        return self.returncode

    def send_signal(self, number):
        if self.returncode is None:
            os.kill(self.pid, number)

    def wait(self, timeout=None):
        self._process.join(timeout)
        if self.returncode is None:
            raise subprocess.TimeoutExpired(self.args, timeout)
        return self.returncode


def _run(arguments, streams, folder, environment):
    os.environ.clear()
    os.environ.update(environment)
    for number, path in enumerate(streams):
        os.dup2(os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT if number else 0), number)
    os.chdir(folder)
    sys.argv, sys.stdin = ["peregon", *arguments], os.fdopen(0, encoding="utf-8")
    main()

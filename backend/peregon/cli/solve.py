"""peregon solve"""

import os
import signal
import sys
import time
from functools import partial
from math import inf
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from peregon.errors import Explained
from peregon.formats.displib import MAX_PROBLEM_BYTES, parse_problem, solution_text
from peregon.line.text import UnreadableFile, read_bytes
from peregon.planning.solver.race import Race

_LEAVING = 0.2  # seconds for writing and exiting; a slow start shows that they need more
_MOST_SLOWDOWN = 10  # of wall time against CPU time, on a busy machine
_SHOW_EVERY, _SIGN_OF_LIFE = 0.5, 5.0  # seconds


def solve(
    problem: Annotated[Path, Argument(metavar="PROBLEM", help="A DISPLIB problem, in JSON.")],
    output: Annotated[
        Path,
        Option("--output", "-o", envvar="PEREGON_OUTPUT", metavar="SOLUTION", help="To write."),
    ],
    seconds: Annotated[
        float, Option(envvar="PEREGON_SECONDS", metavar="N", help="For the whole run.")
    ] = 10,
    seed: Annotated[int, Option(envvar="PEREGON_SEED", help="Another gives another search.")] = 0,
) -> None:
    """Solve a train dispatching problem. Ctrl+C writes the best solution so far."""
    age = _process_age()
    began = time.monotonic() - age
    if not 0 < seconds < inf:
        raise Explained(f"--seconds must be a number above 0, not {seconds:g}")
    _check_output(output, problem)
    deadline = began + seconds - min(_LEAVING + age / 2 + min(seconds / 100, 1), seconds / 4)
    try:
        race = Race(partial(parse_problem, read_bytes(problem, MAX_PROBLEM_BYTES)), deadline, seed)
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: race.stop())
        outcome = race.run(_Progress(began).show)
    except (Explained, UnreadableFile) as error:
        raise Explained(f"{problem}: {error}") from error
    _write(output, solution_text(outcome.solution))
    for crash in race.crashes:
        echo(f"A worker process failed, and the search went on: {crash}", err=True)
    proof = "optimal" if outcome.optimal else "the best found"
    took = time.monotonic() - began
    summary = f"{output}: cost {outcome.solution.cost}, {proof}, verified, in {took:.1f} s"
    echo(summary, err=output == Path("/dev/stdout"))


class _Progress:
    def __init__(self, began: float) -> None:
        self._began, self._at = began, 0.0
        self._cost: int | None = None

    def show(self, cost: int | None, floor: int) -> None:
        now = time.monotonic() - self._began
        news = cost != self._cost and (self._cost is None or now >= self._at + _SHOW_EVERY)
        if news or now >= self._at + _SIGN_OF_LIFE:
            self._cost, self._at = cost, now
            state = "no solution yet" if cost is None else f"cost {cost}, lower bound {floor}"
            echo(f"{now:6.1f} s  {state}", err=True)


def _process_age() -> float:
    """Seconds that Python and the imports have taken."""
    used = time.process_time()
    if sys.platform != "linux":
        return 2 * used
    try:
        ticks = int(Path("/proc/self/stat").read_bytes().rpartition(b")")[2].split()[19])
    except OSError:
        return 2 * used
    age = time.clock_gettime(time.CLOCK_BOOTTIME) - ticks / os.sysconf("SC_CLK_TCK")
    # A shell that turns into this command hands it its own, earlier, start.
    return min(max(age, used), _MOST_SLOWDOWN * used)


def _check_output(output: Path, problem: Path) -> None:
    """Before the search, so that its time is not spent in vain."""
    if output.is_dir():
        raise Explained(f"{output} is a folder; name a file to write")
    if output.exists() and problem.exists() and output.samefile(problem):
        raise Explained(f"{output} is the problem itself; name another file to write")
    folder = output.resolve().parent
    if not output.exists() and not folder.is_dir():
        raise Explained(f"cannot write {output}: there is no folder {output.parent}")
    if not os.access(output if output.exists() else folder, os.W_OK):
        raise Explained(f"cannot write {output}: permission denied")


def _write(output: Path, text: str) -> None:
    """A failure leaves an earlier file whole, wherever a file can be replaced."""
    special = output.is_symlink() or (output.exists() and not output.is_file())
    if special or not os.access(output.parent, os.W_OK):
        output.write_text(text, encoding="utf-8")
        return
    draft = output.with_name(f".peregon-{os.getpid()}.tmp")
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(output)
    except OSError as error:
        raise Explained(f"cannot write {output}: {error.strerror}") from error
    finally:
        draft.unlink(missing_ok=True)

import json
import os
import signal
import sys
from pathlib import Path

import pytest

from peregon.formats.displib import parse_problem
from peregon.planning.solver.checker import faults_of
from peregon.planning.solver.problem import Solution, Start
from tests.support.program import peregon, running
from tests.support.server import eventually


def write_problem(folder, *ways, first=None):
    """Each way is a train's resources, a letter each."""
    trains = [
        [
            {"min_duration": 5, "successors": [at + 1], "resources": [{"resource": name}]}
            | (first if first and not at else {})
            for at, name in enumerate(way)
        ]
        + [{"min_duration": 0, "successors": []}]
        for way in ways
    ]
    objective = [
        {"type": "op_delay", "train": number, "operation": len(way), "coeff": 1}
        for number, way in enumerate(ways)
    ]
    (folder / "p.json").write_text(json.dumps({"trains": trains, "objective": objective}))


def solve(folder, *more, status=0):
    return peregon("solve", "p.json", "-o", "s.json", *more, cwd=folder, status=status)


def checked_cost(folder):
    written = json.loads((folder / "s.json").read_text())
    solution = Solution(written["objective_value"], tuple(Start(**e) for e in written["events"]))
    assert faults_of(solution, parse_problem((folder / "p.json").read_bytes())) == []
    return solution.cost


def test_it_stops_at_a_proven_optimum_and_writes_through_a_link(tmp_path):
    (tmp_path / "s.json").symlink_to("kept.json")
    write_problem(tmp_path, "ab", "cd")
    assert "cost 20, optimal" in solve(tmp_path, "--seconds", 1000)
    assert checked_cost(tmp_path) == 20
    assert (tmp_path / "s.json").is_symlink()


def test_a_failure_says_why_and_leaves_the_output_alone(tmp_path):
    (tmp_path / "s.json").write_text("earlier")
    write_problem(tmp_path, "ab", "ba", first={"start_ub": 0})
    assert "p.json: the problem is infeasible" in solve(tmp_path, "--seconds", 1000, status=1)
    write_problem(tmp_path, "ab", first={"start_lb": -1})
    assert "p.json: train 0, operation 0: start_lb must" in solve(tmp_path, status=1)
    assert (tmp_path / "s.json").read_text() == "earlier"
    assert sorted(file.name for file in tmp_path.iterdir()) == ["p.json", "s.json"]


@pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")
def test_it_outlives_its_workers_and_writes_its_best_on_ctrl_c(tmp_path):
    write_problem(tmp_path, *["abcdef", "fedcba"] * 20)
    command = ("solve", "p.json", "-o", "s.json", "--seconds", 1000)
    with running(*command, cwd=tmp_path, until=r"cost \d+, lower bound") as (process, _):
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
        killed = set(children.read_text().split())
        for worker in killed:
            os.kill(int(worker), signal.SIGKILL)
        eventually(lambda: len(set(children.read_text().split()) - killed) == len(killed))
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 0
    assert "A worker process failed" in (tmp_path / "solve.log").read_text()
    assert checked_cost(tmp_path) > 0

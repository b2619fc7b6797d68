"""`peregon solve` on DISPLIB's problems: a mean of at most 5% above the best known in 10 s.

Usage: python -m benchmarks.displib [--data DIR] [PART OF A NAME]...
The solutions are checked here from the JSON alone, with none of Peregon's code.
"""

import csv
import json
import subprocess
import sys
import time
from argparse import ArgumentParser
from collections import defaultdict
from itertools import combinations, pairwise
from math import inf
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from typing import Any

DATA = Path(__file__).parents[2] / "shared" / "data" / "displib"
MOST_TRAINS, SECONDS, SECONDS_IF_LARGER, MOST_MEAN_GAP = 40, 10, 60, 5.0
FOR_EVER: Any = inf, inf, None  # the end of a train's last operation


class Unsound(Exception):
    pass


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise Unsound(fault)


def verified_cost(problem: Any, solution: Any) -> int:
    events = solution["events"]
    require(all(a["time"] <= b["time"] for a, b in pairwise(events)), "events are out of order")
    paths: dict[int, list[Any]] = defaultdict(list)
    for rank, event in enumerate(events):
        paths[event["train"]].append((event["time"], rank, event["operation"]))
    require(set(paths) == set(range(len(problem["trains"]))), "a train is missing or unknown")
    holds, starts = defaultdict(list), {}
    for train, path in paths.items():
        operations = problem["trains"][train]
        require((path[0][2], path[-1][2]) == (0, len(operations) - 1), "a path is not whole")
        for (at, rank, index), (end, end_rank, then) in pairwise([*path, FOR_EVER]):
            operation, starts[train, index] = operations[index], at
            require(then is None or then in operation["successors"], "a path is broken")
            require(end - at >= operation["min_duration"], "an operation is cut short")
            inside = operation.get("start_lb", 0) <= at <= operation.get("start_ub", inf)
            require(inside, "a start is outside its bounds")
            for use in operation.get("resources", []):
                free = end + use.get("release_time", 0)
                holds[use["resource"]].append((rank, at, train, end_rank, free))
    for resource, held in holds.items():
        for (_, _, train, end_rank, free), (rank, at, other, _, _) in combinations(sorted(held), 2):
            require(train == other or (end_rank < rank and free <= at), f"two hold {resource}")
    cost = 0
    for term in problem["objective"]:
        late = starts.get((term["train"], term["operation"]), -inf) - term.get("threshold", 0)
        cost += term.get("coeff", 0) * late + term.get("increment", 0) if late >= 0 else 0
    require(cost == solution["objective_value"], "the stated cost is wrong")
    return cost


def solved(problem: Path, seconds: int) -> tuple[int, float]:
    """The cost, and the wall time of the whole command."""
    with TemporaryDirectory() as folder:
        output = Path(folder) / "solution.json"
        command = ["solve", str(problem), "-o", str(output), "--seconds", str(seconds)]
        began = time.monotonic()
        done = subprocess.run([sys.executable, "-m", "peregon", *command], capture_output=True)
        took = time.monotonic() - began
        require(done.returncode == 0, done.stderr.decode().strip())
        cost = verified_cost(json.loads(problem.read_bytes()), json.loads(output.read_bytes()))
    require(took <= seconds, f"it took {took:.2f} s")
    return cost, took


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="has best_known.csv and problems/")
    parser.add_argument("names", nargs="*", default=[""])
    options = parser.parse_args()
    if not (table := options.data / "best_known.csv").exists():
        print(f"skipped: {table} is absent")
        return 0
    gaps, failures = [], 0
    print(f"{'problem':18}{'trains':>7}{'best known':>12}{'cost':>8}{'gap, %':>8}{'seconds':>9}")
    for row in csv.DictReader(table.read_text().splitlines()):
        name, trains, best = row["instance"], int(row["trains"]), int(row["best_known"])
        if not any(part in name for part in options.names):
            continue
        seconds = SECONDS if trains <= MOST_TRAINS else SECONDS_IF_LARGER
        try:
            cost, took = solved(options.data / "problems" / f"{name}.json", seconds)
            require(best > 0 or cost == 0, f"the cost is {cost}, and must be 0")
        except Unsound as fault:
            failures += 1
            print(f"{name:18} FAILED: {fault}", flush=True)
            continue
        gap = 100 * (cost - best) / max(best, 1)
        gaps += [gap] if trains <= MOST_TRAINS else []
        print(f"{name:18}{trains:7}{best:12}{cost:8}{gap:8.1f}{took:9.1f}", flush=True)
    if gaps:
        print(f"mean gap of the {len(gaps)} with at most {MOST_TRAINS} trains: {mean(gaps):.2f}%")
    return int(failures > 0 or mean(gaps or [0]) > MOST_MEAN_GAP)


if __name__ == "__main__":
    sys.exit(main())

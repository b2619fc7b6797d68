"""Kills, freezes and cuts off two real centres under traffic, and times each recovery.

python -m benchmarks.failover --rounds 100
"""

import asyncio
import logging
import sys
from argparse import ArgumentParser
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1]))  # the harness is the one that the tests run

from tests.support import postgres
from tests.support.chaos.rounds import run_rounds

MEASURES = ("takeover", "posts", "screen", "command")
TAKEOVER_WITHIN = {"kill": 5, "freeze": 15}  # seconds


def tell(one: Any) -> None:
    print(
        f"{one.fault:17}", *(f"{name} {s:4.1f} s " for name, s in one.seconds.items()), flush=True
    )


def print_table(rounds: list[Any]) -> None:
    print("\nMedian / longest seconds: from the fault if it deposes, else from its end.")
    print("\n| Fault | Rounds | Takeover | All posts stored | Screen whole | Command accepted |")
    print("|---" * 6 + "|")
    for fault in sorted({one.fault for one in rounds}):
        own = [one.seconds for one in rounds if one.fault == fault]
        columns = ([seconds[name] for seconds in own if name in seconds] for name in MEASURES)
        cells = (
            f"{median(column):.1f} / {max(column):.1f}" if column else "" for column in columns
        )
        print(f"| {fault} | {len(own)} | {' | '.join(cells)} |")


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--logs", type=Path, help="a new folder, to keep the centres' logs in")
    options = parser.parse_args()
    if (programs := postgres.find_programs()) is None:
        sys.exit("PostgreSQL is not installed")
    logging.getLogger("peregon.simulator").setLevel(logging.ERROR)
    if options.logs:
        options.logs.mkdir(parents=True)
    with postgres.own_cluster(programs) as cluster, TemporaryDirectory() as scratch:
        folder = options.logs or Path(scratch)
        report = asyncio.run(run_rounds(cluster, folder, options.rounds, options.seed, tell=tell))
    print_table(report.rounds)
    print("\nChecked:", ", ".join(f"{count} {what}" for what, count in report.checked.items()))
    faults = report.faults + [
        f"a takeover after a {one.fault} took {one.seconds['takeover']:.1f} s"
        for one in report.rounds
        if one.fault in TAKEOVER_WITHIN and one.seconds["takeover"] > TAKEOVER_WITHIN[one.fault]
    ]
    print("Faults:", *faults or ["none"], sep="\n  ")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()

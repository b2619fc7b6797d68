"""How soon the demo serves, and how true its graph is over a day."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from datetime import datetime

from peregon.cli.closed_loop import ClosedLoop
from peregon.cli.loading import load_district
from peregon.district.district import District
from peregon.district.outcome import Outcome
from peregon.example import LINE_FILE
from peregon.graph.timetable import DAY
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway


def first_start() -> float:
    with tempfile.TemporaryDirectory() as data:
        began = time.monotonic()
        command = [sys.executable, "-m", "peregon", "demo", "--port", "0", "--data", data]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
            next(line for line in demo.stdout or () if "http://" in line)
            seconds = time.monotonic() - began
            demo.terminate()
    return seconds


def simulated_day() -> None:
    line, schedule, _ = load_district(LINE_FILE)
    start = datetime(2026, 3, 2, tzinfo=line.zone).timestamp()
    recorded: dict[tuple[str, str | None, str], float] = {}

    def note(outcome: Outcome) -> None:
        for thread in outcome.threads:
            for event in thread.new_events:
                recorded[thread.number, event.station, event.kind] = event.time

    railway, began = Railway(line, schedule, start), time.process_time()
    district = District(line, schedule, start, automatic=True)
    ClosedLoop(district, Posts(railway), note).run_until(start + DAY)
    print(f"A day takes {time.process_time() - began:.1f} s of CPU")
    errors = defaultdict(list)
    for truth in (happening for happening in railway.happenings if happening.station):
        time_recorded = recorded.get((truth.number, truth.station, truth.kind), float("inf"))
        errors[truth.kind].append(abs(time_recorded - truth.time))
    for kind, found in errors.items():
        print(f"{kind}: {len(found)} events, the worst {max(found):.1f} s from the truth")


if __name__ == "__main__":
    print(f"First start: {statistics.median(first_start() for _ in range(5)):.1f} s, median of 5")
    simulated_day()

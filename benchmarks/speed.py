"""The centre against a bare relay, on generated districts of 10 and 100 stations: `make bench`.

python -m benchmarks.speed [ROW...]
"""

import gc
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Coroutine
from functools import cache, partial
from pathlib import Path
from statistics import median
from typing import Any

import uvloop

from benchmarks.districts import write_district
from benchmarks.loads import Figures, command_to_post, post_to_screen
from benchmarks.rig import Rig, rig
from benchmarks.traffic import Traffic, midnight, out_of_order, running_trains
from peregon.cli.loading import load_district
from peregon.district.district import District
from peregon.example import LINE_FILE
from peregon.protocol.frames import Telesignal

ROUNDS = 3  # the two take turns, so that a noisy moment falls on both; the median counts
PAIRS = 72  # of trains a day
FRAMES = {10: 24_000, 100: 6000}

_folder = tempfile.TemporaryDirectory()
Load = Callable[[Rig], Coroutine[Any, Any, Figures]]


@cache
def district(stations: int) -> Path:
    return write_district(Path(_folder.name) / str(stations), stations, PAIRS)


@cache
def traffic(stations: int) -> Traffic:
    line, schedule, _ = load_district(district(stations))
    return running_trains(line, schedule, FRAMES[stations])


def put(on: Rig, load: Load) -> Figures:
    gc.disable()  # a pause here would be counted against the server
    try:
        return uvloop.run(load(on))
    finally:
        gc.enable()


def compare(title: str, line_file: Path, load: Load) -> None:
    with rig(line_file) as centre, rig(line_file, relay=True) as relay:
        rounds = [(put(centre, load), put(relay, load)) for _ in range(ROUNDS)]
    (ours, our_median), (bare, bare_median) = (
        (median(f.p99 for f in figures), median(f.median for f in figures))
        for figures in zip(*rounds, strict=True)
    )
    print(
        f"{title}: p99 {ours:.1f} ms against {bare:.1f} ms, {ours / bare:.2f} times"
        f" (medians {our_median:.1f} and {bare_median:.1f} ms)"
    )


def latency() -> None:
    cases = {f"{n} stations": (district(n), traffic(n)) for n in FRAMES}
    cases["the demo, out of order"] = LINE_FILE, out_of_order(load_district(LINE_FILE)[0], 2000)
    for name, (line_file, frames) in cases.items():
        compare(f"Post to screen, {name}", line_file, _at(frames, 100, 10))


def rate() -> None:
    def highest(on: Rig) -> float:
        """Doubles, and then halves the gap. A rate has two tries."""
        good, bad, most = 100.0, 0.0, FRAMES[10] / 3.1
        while good < most and not (bad and bad < 1.1 * good):
            tried = (good + bad) / 2 if bad else min(2 * good, most)
            keeps_up = any(put(on, _at(traffic(10), tried, 3)).p99 < 100 for _ in range(2))
            good, bad = (tried, bad) if keeps_up else (good, tried)
        return good

    with rig(district(10)) as centre, rig(district(10), relay=True) as relay:
        ours, bare = highest(centre), highest(relay)
    print(f"Highest rate: {ours:.0f} frames/s against {bare:.0f}, {ours / bare:.1f} times")


def command() -> None:
    compare("REST command to post", district(10), lambda on: command_to_post(on, 300))


def cpu() -> None:
    load = {n: _at(traffic(n), 200, 8, screens=1) for n in FRAMES}
    with rig(district(10)) as small, rig(district(100)) as large:
        served = [(put(small, load[10]).cpu, put(large, load[100]).cpu) for _ in range(ROUNDS)]
    alone = [(_district_cpu(10), _district_cpu(100)) for _ in range(ROUNDS)]
    for what, rounds in (("the whole centre", served), ("the district alone", alone)):
        few, many = map(median, zip(*rounds, strict=True))
        print(f"CPU for a change, {what}: {many:.3f} ms against {few:.3f}, {many / few:.2f} times")


def crowd() -> None:
    with rig(district(10)) as centre:
        figures = put(centre, _at(traffic(10), 100, 25, screens=1000, stalled=10))
    memory = ", ".join(f"{megabytes:.0f}" for megabytes in figures.megabytes)
    print(
        f"1,000 screens, 10 stalled: p99 {figures.p99:.0f} ms; start, middle and end: {memory} MB"
    )


def apart(name: str) -> None:
    """In a process of its own, which holds nothing of the other rows."""
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)


def _at(frames: Traffic, rate: float, seconds: float, **screens: int) -> Load:
    return lambda on: post_to_screen(on, frames, rate, seconds, **screens)


def _district_cpu(stations: int) -> float:
    """Milliseconds in the rules, tracking and alarms, without the timer steps between changes."""
    line, schedule, _ = load_district(district(stations))
    live, seq = District(line, schedule, now := midnight(line)), dict.fromkeys(line.posts, 0)
    for post, objects in traffic(stations).opening.items():
        live.receive(post, Telesignal(seq=0, full=True, objects=objects), now)
    frames, spent = traffic(stations).frames[: min(FRAMES.values())], 0.0
    gc.collect()
    gc.freeze()  # as a centre does
    for post, objects in frames:
        seq[post] += 1
        frame, now = Telesignal(seq=seq[post], objects=objects), now + 10 / stations
        live.tick(now)
        began = time.process_time()
        live.receive(post, frame, now)
        spent += time.process_time() - began
    return 1000 * spent / len(frames)


ROWS: dict[str, Callable[[], None]] = {
    **{row.__name__: row for row in (latency, rate, command, cpu, crowd)},
    **{name: partial(apart, name) for name in ("long_record", "browser", "long_run")},
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - ROWS.keys():
        sys.exit(f"there is no row '{unknown.pop()}'; choose from {', '.join(ROWS)}")
    for name in sys.argv[1:] or ROWS:
        ROWS[name]()
        sys.stdout.flush()

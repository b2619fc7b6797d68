"""CPU time to import, derive and draw a large terminus, against a plan given for comparison.

python -m benchmarks.import_plan [PLAN] [--keep FOLDER]
"""

import gc
import json
import tempfile
import time
from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from peregon.formats.plans import import_plan
from peregon.line.drawing.layout import draw
from peregon.line.file.reader import parse_line

GRETZ = Path(__file__).parents[2] / "shared/data/railjson/gretz.json"
APPROACHES = 6
STEP = 40.0  # metres from one junction to the next


class Port(NamedTuple):
    """With no junction, it is a track's end."""

    junction: dict[str, Any] | None
    name: str
    x: float
    lane: float


class Terminus:
    """Six approach tracks and 18 platforms, laid from the open line to the buffer stops."""

    def __init__(self, geometry: bool) -> None:
        self._geometry, self._dice, self._x = geometry, Random(0), 0.0
        lists = ("track_sections", "switches", "signals", "detectors", "buffer_stops")
        self.document: dict[str, list[dict[str, Any]]] = {name: [] for name in lists}
        self._ends = [Port(None, "", 0, lane) for lane in range(APPROACHES)]
        self._gantries = [900.0]
        self._x = 1000
        for pair in (0, 2, 4):
            self._scissors(pair)
        self._diagonal(0, 5)
        self._gantry()
        self._diagonal(5, 0)
        for pair in (1, 3):
            self._scissors(pair)
        self._gantry()
        self._diagonal(0, 5)
        for pair in (0, 2, 4):
            self._scissors(pair)
        self._diagonal(5, 0)
        for pair in (1, 3):
            self._scissors(pair)
        self._gantry()
        self._diagonal(0, 5)
        for pair in (0, 4):
            self._scissors(pair)
        self._platforms()
        for things in self.document.values():
            self._dice.shuffle(things)

    def _junction(self, kind: str, lane: float, *names: str) -> list[Port]:
        own = self.document["switches"]
        own.append({"id": f"P{len(own) + 1}", "switch_type": kind, "ports": {}})
        return [Port(own[-1], name, self._x, lane) for name in names]

    def _switch(self, lane: float) -> list[Port]:
        """Its toe, its straight leg and its branch. One in five has the branch for its plus."""
        legs = ("B1", "B2") if self._dice.random() < 0.8 else ("B2", "B1")
        return self._junction("point_switch", lane, "A", *legs)

    def _turn_off(self, lane: int) -> Port:
        toe, straight, branch = self._switch(lane)
        self._extend(lane, toe, straight)
        return branch

    def _turn_in(self, lane: int, coming: Port) -> None:
        toe, straight, branch = self._switch(lane)
        self._track(coming, branch)
        self._extend(lane, straight, toe)

    def _extend(self, lane: int, to: Port, onward: Port) -> None:
        self._track(self._ends[lane], to, self._gantries)
        self._ends[lane] = onward

    def _gantry(self) -> None:
        self._gantries.append(self._x + 50)
        self._x += 100

    def _scissors(self, upper: int) -> None:
        first, second = self._turn_off(upper), self._turn_off(upper + 1)
        self._x += STEP / 2
        a1, a2, b1, b2 = self._junction("crossing", upper + 0.5, "A1", "A2", "B1", "B2")
        self._track(first, a1)
        self._track(second, a2)
        self._x += STEP / 2
        self._turn_in(upper + 1, b1)
        self._turn_in(upper, b2)
        self._x += STEP

    def _diagonal(self, start: int, end: int) -> None:
        """Across all the tracks, with a double slip in each of those between."""
        coming, way = self._turn_off(start), 1 if end > start else -1
        for lane in range(start + way, end, way):
            self._x += STEP
            ports = ("A1", "B1", "A2", "B2") if lane % 3 else ("A2", "B2", "A1", "B1")
            along, onward, across, beyond = self._junction("double_slip_switch", lane, *ports)
            self._extend(lane, along, onward)
            self._track(coming, across)
            coming = beyond
        self._x += STEP
        self._turn_in(end, coming)
        self._x += STEP

    def _platforms(self) -> None:
        for lane in range(APPROACHES):
            roads = [(self._turn_off(lane), lane - 0.3)]
            self._x += STEP
            roads += [(self._turn_off(lane), lane + 0.3), (self._ends[lane], lane)]
            self._x -= STEP
            for port, height in roads:
                end = Port(None, "buffer", self._x + 400, height)
                self._track(port, end, [self._x + 3 * STEP])

    def _track(self, start: Port, end: Port, gantries: list[float] | None = None) -> None:
        tracks, length = self.document["track_sections"], end.x - start.x
        name = f"T{len(tracks) + 1}"
        tracks.append({"id": name, "length": length})
        if self._geometry:
            shape = [[port.x * 1e-5, -port.lane * 1e-4] for port in (start, end)]
            tracks[-1]["geo"] = {"type": "LineString", "coordinates": shape}
        for port, endpoint in ((start, "BEGIN"), (end, "END")):
            if port.junction:
                port.junction["ports"][port.name] = {"track": name, "endpoint": endpoint}
        signalled = [x - start.x for x in gantries or () if start.x < x < end.x]
        for at in signalled or [length / 2]:
            self._mark("detectors", name, at)
        for at in signalled:
            self._mark("signals", name, at, direction="STOP_TO_START")
            if end.name != "buffer":
                self._mark("signals", name, at, direction="START_TO_STOP")
        if end.name == "buffer":
            self._mark("buffer_stops", name, length)

    def _mark(self, kind: str, track: str, at: float, **more: str) -> None:
        own = self.document[kind]
        own.append(
            {"id": f"{kind[0].upper()}{len(own) + 1}", "track": track, "position": at} | more
        )


def least_time(work: Callable[[], object]) -> float:
    times = []
    for _ in range(5):
        gc.collect()
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


def measure(plan: Path) -> float:
    """An import ends by reading its own line file, which is where routes are derived."""
    imported = import_plan(plan)
    line = imported.line
    whole = least_time(partial(import_plan, plan))
    derivation = least_time(partial(parse_line, imported.text))
    drawing = least_time(partial(draw, line))
    print(
        f"{plan.stem}: {len(line.switches)} switches, {len(line.routes)} routes; "
        f"import {whole - derivation:.2f} s, reading and derivation {derivation:.2f} s, "
        f"drawing {drawing:.2f} s, together {whole + drawing:.2f} s"
    )
    return whole + drawing


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("plan", nargs="?", type=Path, default=GRETZ)
    parser.add_argument("--keep", type=Path, help="a folder to leave the generated plans in")
    arguments = parser.parse_args()
    if not (yardstick := arguments.plan.is_file() and measure(arguments.plan)):
        print(f"{arguments.plan} is not there, so there is nothing to compare with")
    with tempfile.TemporaryDirectory() as folder:
        for name, geometry in (("terminus", True), ("terminus-without-geometry", False)):
            path = (arguments.keep or Path(folder)) / f"{name}.json"
            path.write_text(json.dumps(Terminus(geometry).document))
            seconds = measure(path)
            if yardstick:
                print(f"  {seconds / yardstick:.1f} times {arguments.plan.stem}")


if __name__ == "__main__":
    main()

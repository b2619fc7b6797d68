"""A railway as plain data, so that a demo carries on where it stopped."""

import hashlib
from collections import deque
from dataclasses import asdict
from functools import lru_cache
from typing import Any

from peregon.graph.schedule import Run, Schedule
from peregon.line.model import Line
from peregon.line.objects import Direction, Position
from peregon.protocol.training import Fault
from peregon.simulator.locking import Locking
from peregon.simulator.neighbours import EXTRA, extra_run
from peregon.simulator.placing import PLACED, placed_run
from peregon.simulator.railway import Railway
from peregon.simulator.train import Piece, Stay, Train

_VERSION = 1
_LOCKING = ("held", "signal_wanted", "calling_on", "fleeting", "clear_at", "cancel_at")


@lru_cache(maxsize=1)  # the demo saves every second
def _fingerprint(line: Line) -> str:
    """Steps are saved by number, which holds only for the very same track plan."""
    plan = (
        [(step.section, step.length) for step in line.plan.steps],
        sorted(line.routes),
        sorted(line.objects),
    )
    return hashlib.sha256(repr((_VERSION, plan)).encode()).hexdigest()


def save(railway: Railway) -> dict[str, Any]:
    equipment = railway.equipment
    return {
        "fingerprint": _fingerprint(railway.line),
        "now": railway.now,
        "switches": {switch: railway.machines.target(switch) for switch in equipment.positions},
        "directions": dict(equipment.directions),
        "booked_until": railway.neighbours.booked_until,
        "waiting": [run.id for run in railway.neighbours.waiting],
        "delays": railway.neighbours.delays,
        "faults": sorted(equipment.faults),
        "extras": equipment.extras,
        "releasing": {name: station.releasing for name, station in railway.stations.items()},
        "lockings": [
            {name: getattr(locking, name) for name in _LOCKING}
            | {"route": locking.route.id, "trodden": sorted(locking.trodden)}
            for station in railway.interlockings
            for locking in station.lockings.values()
        ],
        "trains": [
            {
                "run": train.run.id,
                "pieces": [[p.step.index, p.start, p.turnout_speed] for p in train.pieces],
                "speed": train.speed,
                "odometer": train.odometer,
                "caution": train.caution,
                "stay": train.stay and asdict(train.stay),
                "wait_until": train.wait_until,
                "held_until": train.held_until,
                "overran": train.overran,
            }
            for train in railway.trains
        ],
    }


def restore(saved: dict[str, Any], line: Line, schedule: Schedule) -> Railway | None:
    """None if it was saved from another track plan. Trains no longer timetabled are left out."""
    if saved.get("fingerprint") != _fingerprint(line):
        return None
    railway = Railway(line, schedule, saved["now"])
    equipment = railway.equipment
    equipment.positions = {switch: Position(at) for switch, at in saved["switches"].items()}
    equipment.directions = {track: Direction(way) for track, way in saved["directions"].items()}
    railway.neighbours.booked_until = saved["booked_until"]
    railway.neighbours.delays = saved["delays"]
    equipment.extras = saved["extras"]
    for object_id, fault in saved["faults"]:
        railway.faults.set(object_id, Fault(fault), True)
    for name, releasing in saved["releasing"].items():
        railway.stations[name].releasing = releasing

    def run_named(run_id: str) -> Run | None:
        if run_id.startswith(PLACED):
            _, number, section = run_id.split(" ", 2)
            return placed_run(number, section, line, railway.now)
        if not run_id.startswith(EXTRA):
            return schedule.run(run_id)
        _, number, track = run_id.split(" ", 2)
        return extra_run(number, line.line_tracks[track], line, railway.now)

    railway.neighbours.waiting = [run for run in map(run_named, saved["waiting"]) if run]
    for state in saved["lockings"]:
        route = line.routes[state["route"]]
        locking = Locking(**state | {"route": route, "trodden": set(state["trodden"])}, locked=True)
        railway.stations[route.station].lockings[route.id] = locking
        for section in locking.held:
            equipment.count_lock(section, +1)
    for state in saved["trains"]:
        if run := run_named(state["run"]):
            pieces = deque(Piece(line.plan.steps[i], *rest) for i, *rest in state["pieces"])
            stay = state["stay"] and Stay(**state["stay"])
            railway.trains.append(Train(**state | {"run": run, "pieces": pieces, "stay": stay}))
            for piece in pieces:
                equipment.count_train(piece.step.section, +1)
    railway.relight()
    return railway

"""The whole simulated field. Like the district, it has no clock and does no I/O."""

from collections import deque

from peregon.graph.schedule import Schedule
from peregon.line.model import Line
from peregon.protocol.commands import FieldCommand
from peregon.simulator import power
from peregon.simulator.crossings import Crossing
from peregon.simulator.equipment import Equipment
from peregon.simulator.faults import Faults
from peregon.simulator.interlocking import StationInterlocking
from peregon.simulator.neighbours import Neighbours
from peregon.simulator.signalling import Signalling
from peregon.simulator.switch_machines import SwitchMachines
from peregon.simulator.telecontrol import Telecontrol
from peregon.simulator.train import Happening, Train

LONGEST_STEP = 1.0  # seconds
_HAPPENINGS_KEPT = 10_000


class Railway:
    def __init__(self, line: Line, schedule: Schedule, now: float) -> None:
        self.line, self.schedule, self.now = line, schedule, now
        self.equipment = Equipment(line)
        self.machines, self.faults = SwitchMachines(self.equipment), Faults(self.equipment)
        self._crossings = [
            Crossing(crossing, self.equipment) for crossing in line.crossings.values()
        ]
        self._measure_at = now
        areas = {
            a: StationInterlocking(self.equipment, self.machines) for a in line.area_of.values()
        }
        self.interlockings = list(areas.values())
        self.stations = {station: areas[area] for station, area in line.area_of.items()}
        self.neighbours = Neighbours(self.equipment, schedule, now)
        self.trains: list[Train] = []
        self.happenings: deque[Happening] = deque(maxlen=_HAPPENINGS_KEPT)
        self._signalling = Signalling(self.equipment, self.stations)
        self.relight()

    def relight(self) -> None:
        self._signalling.relight(set(self.stations), set(self.line.line_tracks))

    def step(self, now: float) -> None:
        """Move on to `now`, which is at most LONGEST_STEP away."""
        seconds, self.now = now - self.now, now
        self.equipment.restrictions.step(now)
        self.machines.step(now)
        for train in self.trains:
            if train.pieces:
                train.drive(seconds, now, self.equipment)
        self.trains += self.neighbours.hand_over(now)
        for train in [train for train in self.trains if train.happenings]:
            self.happenings += train.happenings
            train.happenings.clear()
            if not train.pieces:
                self.trains.remove(train)
        self.faults.step(now)
        for station in self.interlockings:
            if station.is_busy:
                station.step(now)
        for crossing in self._crossings:
            at = self.stations.get(crossing.station or "")
            crossing.step(list(at.lockings.values()) if at else [])
        if now >= self._measure_at:
            self._measure_at = now + power.PERIOD
            power.measure_batteries(self.equipment, now)
        self._relight_changes()

    def execute(self, command: FieldCommand, post: str | None) -> None:
        """Carry out a command from a post, or with None from the station's own panel."""
        Telecontrol(self.equipment, self.stations, self.faults, post).execute(command, self.now)
        self._relight_changes()

    def _relight_changes(self) -> None:
        stations, line_tracks = set(), set()
        for object_id in self.equipment.changed:
            if station := self.line.objects[object_id].station:
                stations.add(station)
            elif object_id in self.line.line_tracks:
                line_tracks.add(object_id)
            elif object_id in self.line.sections:
                line_tracks.add(self.line.sections[object_id].line_track or "")
            elif approach := self.line.plan.before_signal.get(object_id):
                line_tracks.add(self.line.sections[approach.section].line_track or "")
        self._signalling.relight(stations, line_tracks)

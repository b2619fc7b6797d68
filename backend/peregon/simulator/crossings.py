"""Level crossings: when the road is closed, and how long a signal must wait for it."""

from math import ceil, sqrt

from peregon.line.model import Line
from peregon.line.objects import Direction, LevelCrossing, SignalKind
from peregon.line.routes.route import Route
from peregon.protocol.training import Fault
from peregon.simulator.equipment import Equipment
from peregon.simulator.locking import Locking

_LIGHT_ENGINE = 0.8  # m/s², the quickest that anything starts


def signal_delay(route: Route, line: Line) -> float:
    """For a train that starts from the signal. An entry signal is never delayed."""
    if line.signals[route.start].role is SignalKind.ENTRY:
        return 0
    delay = distance = 0.0
    for step in route.steps:
        for crossing in line.crossings_on.get(step.section, ()):
            reached_in = sqrt(2 * (distance + step.length / 2) / _LIGHT_ENGINE)
            delay = max(delay, ceil(crossing.warning_time - reached_in))
        distance += step.length
    return delay


class Crossing:
    def __init__(self, crossing: LevelCrossing, equipment: Equipment) -> None:
        self.id, self.station, self._section = crossing.id, crossing.station, crossing.section
        self._equipment, line = equipment, equipment.line
        # Blocks whose occupancy alone closes it, while their line is set towards it.
        self._triggers: list[tuple[str, str, Direction]] = []
        for entrance in line.plan.entrances(crossing.section):
            covered, step = line.sections[crossing.section].length / 2, entrance.reverse
            while covered < crossing.approach_length and len(step.turns) == 1:
                step = step.turns[0].step
                covered += step.length
                if (track := line.track_of(step.section)) and step.direction:
                    self._triggers.append((step.section, track.id, step.direction.opposite))
                elif not crossing.station:
                    break

    def step(self, lockings: list[Locking]) -> None:
        equipment = self._equipment
        closed = (
            equipment.extra(self.id, "by_hand")
            or equipment.occupied(self._section)
            or any(
                equipment.occupied(block) and equipment.directions[track] is towards
                for block, track, towards in self._triggers
            )
            or any(
                self._section in locking.held
                and (locking.trodden or equipment.occupied(locking.route.approach))
                for locking in lockings
            )
        )
        fault = equipment.has(self.id, Fault.CROSSING_FAULT)
        equipment.note(self.id, closed=bool(closed) and not fault, fault=fault)

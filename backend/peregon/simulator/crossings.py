"""Level crossings: when the road is closed, and how long a signal must wait for it."""

from peregon.line.crossing_ways import signal_delay as signal_delay
from peregon.line.objects import Direction, LevelCrossing
from peregon.protocol.training import Fault
from peregon.simulator.equipment import Equipment
from peregon.simulator.locking import Locking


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

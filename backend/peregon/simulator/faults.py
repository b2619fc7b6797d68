"""Breaks and mends the field's equipment, and sets off the faults that wait for a train."""

from peregon.line.model import Line
from peregon.line.objects import FieldObject, LineTrack, Signal, SignalKind
from peregon.protocol.training import Fault
from peregon.simulator.equipment import Equipment

SHUNT_LOST_FOR = 3.0
_HOT_AXLE = 17

_BY_KIND = {
    "section": [Fault.FALSE_OCCUPANCY, Fault.LOSS_OF_SHUNT],
    "switch": [
        Fault.NO_DETECTION,
        Fault.TRAILED,
        Fault.STICKS_ONCE,
        Fault.JAMMED,
        Fault.HIGH_CURRENT,
    ],
    "signal": [Fault.RED_LAMP, Fault.GREEN_LAMP, Fault.FALSE_CLEAR],
    "crossing": [Fault.CROSSING_FAULT],
    "detector": [Fault.HOT_AXLE],
    "station": [Fault.FEEDER_1, Fault.FEEDER_2, Fault.FUSE, Fault.BATTERY, Fault.RESERVE_KEY],
}
# The value that shows a fault, and what it reads while the fault is there.
_INDICATIONS = {
    Fault.RED_LAMP: ("red_failed", True),
    Fault.GREEN_LAMP: ("green_failed", True),
    Fault.FEEDER_1: ("feeder_1", False),
    Fault.FEEDER_2: ("feeder_2", False),
    Fault.FUSE: ("fuse_blown", True),
    Fault.RESERVE_KEY: ("reserve", True),
}


def possible_faults(thing: FieldObject) -> list[Fault]:
    faults = list(_BY_KIND.get(thing.kind, ()))
    if thing.kind == "section" and thing.station:
        faults.append(Fault.NO_RELEASE)
    if isinstance(thing, Signal) and thing.station and thing.role is not SignalKind.SHUNTING:
        faults.append(Fault.OVERRUN)
    if isinstance(thing, LineTrack) and thing.semi_automatic:
        faults.append(Fault.MISCOUNT)
    return faults


def _counted_block(track: str, line: Line) -> str:
    blocks = line.line_tracks[track].blocks
    return blocks[len(blocks) // 2]


class Faults:
    def __init__(self, equipment: Equipment) -> None:
        self._equipment, self._line = equipment, equipment.line
        self._shunt_returns: dict[str, float] = {}

    def set(self, object_id: str, fault: Fault, present: bool) -> None:
        equipment = self._equipment
        (equipment.faults.add if present else equipment.faults.discard)((object_id, fault))
        if fault in _INDICATIONS:
            name, reading = _INDICATIONS[fault]
            equipment.note(object_id, **{name: reading == present})
        elif fault is Fault.FALSE_OCCUPANCY:
            equipment.force(object_id, present or None)
        elif fault is Fault.MISCOUNT:
            equipment.force(_counted_block(object_id, self._line), present or None)
        elif fault is Fault.HOT_AXLE and not present:
            equipment.note(object_id, hot_axle=0)
        if object_id in self._line.objects:
            equipment.changed.add(object_id)

    def step(self, now: float) -> None:
        equipment, line = self._equipment, self._line
        for section in [s for s, returns in self._shunt_returns.items() if now >= returns]:
            del self._shunt_returns[section]
            equipment.force(section, equipment.has(section, Fault.FALSE_OCCUPANCY) or None)
        for object_id, fault in sorted(equipment.faults):
            # It waits until the train has been seen there, or it would only be a late occupancy.
            if fault is Fault.LOSS_OF_SHUNT and self._is_settled_on(object_id):
                equipment.use_up(object_id, fault)
                equipment.force(object_id, False)
                self._shunt_returns[object_id] = now + SHUNT_LOST_FOR
            elif fault is Fault.TRAILED and any(
                map(self._is_settled_on, line.switches[object_id].sections)
            ):
                equipment.use_up(object_id, fault)
                self.set(object_id, Fault.NO_DETECTION, True)
            elif fault is Fault.HOT_AXLE:
                if equipment.axles[line.detectors[object_id].section]:
                    equipment.note(object_id, hot_axle=_HOT_AXLE)
                elif equipment.extra(object_id, "hot_axle"):
                    self.set(object_id, fault, False)

    def _is_settled_on(self, section: str) -> bool:
        return self._equipment.axles[section] > 0 and section not in self._equipment.changed

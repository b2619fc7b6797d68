"""A station's battery: on charge while a feeder is live, and running down otherwise."""

from math import sin

from peregon.protocol.training import Fault
from peregon.simulator.equipment import Equipment

PERIOD = 60.0  # seconds between measurements
_FLOATING, _FLAT = 26.4, 18.0  # V


def measure_batteries(equipment: Equipment, now: float) -> None:
    for index, station in enumerate(equipment.line.relay_rooms):
        volts = equipment.extra(station, "battery") or _FLOATING
        if equipment.has(station, Fault.BATTERY):
            volts -= 1.5
        elif equipment.has(station, Fault.FEEDER_1) and equipment.has(station, Fault.FEEDER_2):
            volts -= 0.1
        else:
            volts = min(volts + 1.5, _FLOATING + 0.3 * sin(now / 3000 + index))
        equipment.note(station, battery=round(max(volts, _FLAT), 1))

"""Switch machines: they take time, try twice, and go back if they cannot finish."""

from dataclasses import dataclass

from peregon.line.objects import Position
from peregon.protocol.training import Fault
from peregon.simulator.equipment import Equipment

_USUAL_CURRENT, _HIGH_CURRENT = 2.0, 4.4  # A


@dataclass(slots=True)
class _Throw:
    origin: Position
    goal: Position
    ends_at: float
    tries: int = 1


class SwitchMachines:
    def __init__(self, equipment: Equipment) -> None:
        self._equipment, self._duration = equipment, equipment.line.timers.switch_throw
        self._throws: dict[str, _Throw] = {}

    def target(self, switch: str) -> Position | None:
        throw = self._throws.get(switch)
        return throw.goal if throw else self._equipment.positions[switch]

    def throw(self, switch: str, position: Position, now: float) -> None:
        origin = self.target(switch)
        if origin and origin is not position:
            self._equipment.positions[switch] = None
            self._throws[switch] = _Throw(origin, position, now + self._duration)
            self._equipment.changed.add(switch)

    def step(self, now: float) -> None:
        equipment = self._equipment
        for switch, throw in list(self._throws.items()):
            if now < throw.ends_at:
                continue
            sticks = equipment.use_up(switch, Fault.STICKS_ONCE)
            if throw.goal is not throw.origin and (sticks or equipment.has(switch, Fault.JAMMED)):
                throw.goal = throw.origin if throw.tries == 2 else throw.goal
                throw.tries, throw.ends_at = throw.tries + 1, now + self._duration
                continue
            del self._throws[switch]
            equipment.positions[switch] = throw.goal
            equipment.changed.add(switch)
            heavy = equipment.has(switch, Fault.HIGH_CURRENT)
            ripple = int(now) % 7 / 20
            equipment.note(switch, current=(_HIGH_CURRENT if heavy else _USUAL_CURRENT) + ripple)

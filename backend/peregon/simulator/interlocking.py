"""A station's own interlocking. It shares no logic with the centre's, so each checks the other."""

from peregon.line.objects import Position
from peregon.line.routes.route import Route, RouteKind
from peregon.simulator.equipment import Equipment
from peregon.simulator.locking import Locking


class Refused(Exception):
    """The field will not carry out a command. The text is its reason."""


class StationInterlocking:
    def __init__(self, equipment: Equipment) -> None:
        self._equipment, self._line = equipment, equipment.line
        self.lockings: dict[str, Locking] = {}  # by route

    def set_route(self, route: Route, now: float) -> None:
        for other in self.lockings.values():
            if self._conflicts(route, other):
                raise Refused(f"conflicts with route {other.route.name}")
        if obstacle := self._obstacle(route):
            raise Refused(obstacle)
        to_throw = {
            s: at for s, at in route.positions.items() if self._equipment.target(s) is not at
        }
        for switch in to_throw:
            self._prove_movable(switch)
        for switch, position in to_throw.items():
            self._equipment.throw(switch, position, now)
        self.lockings[route.id] = Locking(route)

    def cancel_route(self, route: Route, now: float) -> None:
        locking = self.lockings.get(route.id)
        if locking is None:
            raise Refused(f"route {route.name} is not set")
        if locking.released or self._is_entered(route):
            raise Refused(f"a train has entered route {route.name}")
        timers = self._line.timers
        delay = timers.cancel_free
        if self._equipment.occupied(route.approach):
            delay = timers.cancel_shunting if route.is_shunting else timers.cancel_train
        locking.signal_wanted = False
        locking.cancel_at = locking.cancel_at or now + delay

    def clear_signal(self, signal: str) -> None:
        locking = self._from_signal(signal)
        if locking is None or locking.cancel_at:
            raise Refused("no route is locked from this signal")
        if obstacle := self._obstacle(locking.route):
            raise Refused(obstacle)
        locking.signal_wanted = True
        locking.trodden.clear()

    def close_signal(self, signal: str) -> None:
        if locking := self._from_signal(signal):
            locking.signal_wanted = False

    def throw_switch(self, switch: str, position: Position, now: float) -> None:
        self._prove_movable(switch)
        self._equipment.throw(switch, position, now)

    def sends_onto(self, line_track: str) -> bool:
        return any(locking.route.line_track == line_track for locking in self.lockings.values())

    def step(self, now: float) -> None:
        equipment = self._equipment
        for locking in list(self.lockings.values()):
            route = locking.route
            in_position = all(equipment.positions[s] is at for s, at in route.positions.items())
            if not locking.locked and in_position:
                locking.lock(equipment)
            if locking.locked:
                if locking.signal_wanted and not (in_position and self._may_stay_open(route)):
                    locking.signal_wanted = False
                locking.release_behind_train(equipment, now)
            if locking.cancel_at and self._is_entered(route):
                locking.cancel_at = None
            if locking.cancel_at and now >= locking.cancel_at:
                locking.release(len(locking.held), equipment)
            if locking.released:
                locking.signal_wanted = False
            if not locking.held:
                del self.lockings[route.id]

    def signalled(self) -> list[Route]:
        return [lock.route for lock in self.lockings.values() if lock.locked and lock.signal_wanted]

    def _from_signal(self, signal: str) -> Locking | None:
        whole = (locking for locking in self.lockings.values() if not locking.released)
        return next((locking for locking in whole if locking.route.start == signal), None)

    def _is_entered(self, route: Route) -> bool:
        return any(map(self._equipment.occupied, route.sections_to_prove_free))

    def _may_stay_open(self, route: Route) -> bool:
        occupied = self._equipment.occupied
        if route.is_shunting and occupied(route.sections[0]):
            return occupied(route.approach)  # it closes behind the movement
        return self._obstacle(route) is None

    def _obstacle(self, route: Route) -> str | None:
        equipment = self._equipment
        fouling = [
            foul.section
            for foul in route.fouling
            if not foul.unless
            or route.positions.get(foul.unless[0], equipment.positions[foul.unless[0]])
            is not foul.unless[1]
        ]
        for section in (*route.sections_to_prove_free, *fouling, *route.blocks_to_prove_free):
            if equipment.occupied(section):
                return f"section {self._line.sections[section].name} is occupied"
        if route.line_track and equipment.directions[route.line_track] is not route.direction:
            return "the line is set for the opposite direction"
        return None

    def _conflicts(self, route: Route, other: Locking) -> bool:
        shared = set(route.sections).intersection(other.held)
        if all(r.is_shunting and r.ends_on_track for r in (route, other.route)):
            shared -= {route.sections[-1]} & {other.route.sections[-1]}
        if shared or route is other.route:
            return True
        signals = self._line.signals
        return (
            route.kind is other.route.kind is RouteKind.RECEPTION
            and not self._line.stations[route.station].simultaneous_reception
            and signals[route.start].direction is not signals[other.route.start].direction
        )

    def _prove_movable(self, switch_id: str) -> None:
        switch = self._line.switches[switch_id]
        if any(map(self._equipment.occupied, switch.sections)):
            raise Refused(f"switch {switch.name} is occupied")
        for locking in self.lockings.values():
            if locking.holds_switch(switch_id) or not set(switch.sections).isdisjoint(locking.held):
                raise Refused(f"switch {switch.name} is locked in route {locking.route.name}")

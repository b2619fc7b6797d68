"""A station's own interlocking. It shares no logic with the centre's, so each checks the other."""

from collections.abc import Iterable
from itertools import takewhile

from peregon.line.objects import LocalGroup, Position
from peregon.line.routes.route import Route
from peregon.simulator.conditions import conflicts, obstacle
from peregon.simulator.crossings import signal_delay
from peregon.simulator.equipment import Equipment
from peregon.simulator.locking import Locking
from peregon.simulator.switch_machines import SwitchMachines


class Refused(Exception):
    """The field will not carry out a command. The text is its reason."""


class StationInterlocking:
    def __init__(self, equipment: Equipment, machines: SwitchMachines) -> None:
        self._equipment, self._machines, self._line = equipment, machines, equipment.line
        self.lockings: dict[str, Locking] = {}  # by route
        self.releasing: dict[str, float] = {}  # section → when it unlocks
        self._returning: dict[str, float] = {}  # switch → when it goes back to plus

    @property
    def is_busy(self) -> bool:
        return bool(self.lockings or self.releasing or self._returning)

    def set_route(self, route: Route, now: float) -> None:
        self._prove_no_conflict(route)
        if cause := obstacle(route, self._equipment):
            raise Refused(cause)
        wanted = route.positions.items()
        to_throw = {s: at for s, at in wanted if self._machines.target(s) is not at}
        for switch in to_throw:
            self._prove_movable(switch)
        for switch, position in to_throw.items():
            self._machines.throw(switch, position, now)
        self.lockings[route.id] = Locking(route)

    def cancel_route(self, route: Route, now: float) -> None:
        locking = self.lockings.get(route.id)
        if locking is None:
            raise Refused(f"route {route.name} is not set")
        if not locking.is_whole or self._is_entered(route):
            raise Refused(f"a train has entered route {route.name}")
        timers = self._line.timers
        delay = timers.cancel_free
        if self._equipment.occupied(route.approach):
            delay = timers.cancel_shunting if route.is_shunting else timers.cancel_train
        self._close(locking)
        locking.cancel_at = locking.cancel_at or now + delay

    def clear_signal(self, signal: str) -> None:
        locking = self._locked_from(signal)
        if cause := obstacle(locking.route, self._equipment):
            raise Refused(cause)
        locking.signal_wanted = True
        locking.trodden.clear()

    def close_signal(self, signal: str) -> None:
        for locking in self.lockings.values():
            if locking.route.start == signal:
                self._close(locking)

    def set_fleeting(self, signal: str, enabled: bool) -> None:
        self._locked_from(signal).fleeting = enabled
        self._equipment.note(signal, fleeting=enabled)

    def call_on(self, route: Route) -> None:
        if not self._lies_for(route):
            raise Refused("the switches do not lie for the route")
        if route.id not in self.lockings:
            self._prove_no_conflict(route)
            self.lockings[route.id] = Locking(route, signal_wanted=False)
        self._locked_from(route.start).calling_on = True

    def throw_switch(
        self, switch: str, position: Position, now: float, *, auxiliary: bool = False
    ) -> None:
        self._prove_movable(switch, auxiliary)
        self._machines.throw(switch, position, now)

    def set_local_control(self, group: LocalGroup, enabled: bool) -> None:
        for switch in group.switches if enabled else ():
            self._prove_movable(switch, auxiliary=True)
        for switch in group.switches:
            self._equipment.note(switch, local=enabled)

    def release_artificially(self, sections: Iterable[str], now: float) -> None:
        holders = [lock for lock in self.lockings.values() if set(sections) & set(lock.held)]
        if any(lock.signal_wanted or lock.calling_on or lock.fleeting for lock in holders):
            raise Refused("the route's signal is not closed")
        for section in sections:
            self.releasing.setdefault(section, now + self._line.timers.artificial_release)
            self._equipment.note(section, releasing=True)

    def sends_onto(self, line_track: str) -> bool:
        return any(locking.route.line_track == line_track for locking in self.lockings.values())

    def step(self, now: float) -> None:
        for section in [section for section, due in self.releasing.items() if now >= due]:
            del self.releasing[section]
            self._equipment.note(section, releasing=False)
            for locking in self.lockings.values():
                locking.release([section], self._equipment)
        for locking in list(self.lockings.values()):
            self._step_route(locking, now)
        for switch in [switch for switch, due in self._returning.items() if now >= due]:
            try:
                if not self._equipment.extra(switch, "local"):
                    self.throw_switch(switch, Position.PLUS, now)
                del self._returning[switch]
            except Refused:
                self._returning[switch] = now + self._line.timers.auto_return

    def _step_route(self, locking: Locking, now: float) -> None:
        equipment, route = self._equipment, locking.route
        if not locking.locked and self._lies_for(route):
            locking.lock(equipment)
            if equipment.occupied(route.approach):
                locking.clear_at = now + signal_delay(route, self._line)
        if locking.locked:
            shown = locking.signal_wanted, locking.calling_on, locking.clear_at
            locking.follow_train(self._may_be_open(locking), equipment, now)
            if shown != (locking.signal_wanted, locking.calling_on, locking.clear_at):
                equipment.changed.add(route.start)
        elif any(self._machines.target(s) is not at for s, at in route.positions.items()):
            locking.release(locking.held, equipment)  # a switch has failed twice and gone back
        if locking.cancel_at and self._is_entered(route):
            locking.cancel_at = None
        if locking.cancel_at and now >= locking.cancel_at:
            locking.release(locking.held, equipment)
        if not locking.held:
            del self.lockings[route.id]
            for switch, position in route.switches.items():
                if position is Position.MINUS and self._line.switches[switch].auto_return:
                    self._returning[switch] = now + self._line.timers.auto_return

    def _close(self, locking: Locking) -> None:
        if locking.fleeting:
            self._equipment.note(locking.route.start, fleeting=False)
        locking.signal_wanted = locking.calling_on = locking.fleeting = False

    def _locked_from(self, signal: str) -> Locking:
        for locking in self.lockings.values():
            going = locking.cancel_at or self.releasing.keys() & set(locking.held)
            if locking.route.start == signal and locking.is_whole and not going:
                return locking
        raise Refused("no route is locked from this signal")

    def _lies_for(self, route: Route) -> bool:
        return all(self._equipment.detected(s) is at for s, at in route.positions.items())

    def _is_entered(self, route: Route) -> bool:
        return any(map(self._equipment.occupied, route.sections_to_prove_free))

    def _may_be_open(self, locking: Locking) -> bool:
        route, occupied = locking.route, self._equipment.occupied
        if not (locking.signal_wanted or locking.fleeting) or not self._lies_for(route):
            return False
        if route.is_shunting and occupied(route.sections[0]):
            return occupied(route.approach)  # it closes behind the movement
        own = []
        is_propelled = self._line.signals[route.start].direction in self._line.propelled
        if is_propelled and locking.is_signalled and occupied(route.approach):
            own = list(takewhile(occupied, (*route.sections, *route.blocks_to_prove_free)))
        return obstacle(route, self._equipment, own) is None

    def _prove_no_conflict(self, route: Route) -> None:
        for other in self.lockings.values():
            if conflicts(route, other, self._line):
                raise Refused(f"conflicts with route {other.route.name}")

    def _prove_movable(self, switch_id: str, auxiliary: bool = False) -> None:
        switch = self._line.switches[switch_id]
        if not auxiliary and any(map(self._equipment.occupied, switch.sections)):
            raise Refused(f"switch {switch.name} is occupied")
        for locking in self.lockings.values():
            if locking.holds_switch(switch_id) or not set(switch.sections).isdisjoint(locking.held):
                raise Refused(f"switch {switch.name} is locked in route {locking.route.name}")

"""One route's life in a station interlocking: set, locked, signalled, released."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from peregon.line.routes.route import Route
from peregon.protocol.training import Fault
from peregon.simulator.equipment import Equipment


@dataclass(slots=True, eq=False)
class Locking:
    route: Route
    held: tuple[str, ...] = ()  # at first, every section
    locked: bool = False  # False while its switches are moving
    signal_wanted: bool = True
    calling_on: bool = False
    fleeting: bool = False
    clear_at: float | None = None  # the signal waits for a level crossing until then
    cancel_at: float | None = None
    trodden: set[str] = field(default_factory=set)  # sections that the train has reached
    free_since: float | None = None

    def __post_init__(self) -> None:
        self.held = tuple(self.held) or self.route.sections

    @property
    def is_whole(self) -> bool:
        return len(self.held) == len(self.route.sections)

    @property
    def is_signalled(self) -> bool:
        return self.locked and self.signal_wanted and self.clear_at is None

    def holds_switch(self, switch: str) -> bool:
        return not self.route.held_by.get(switch, frozenset()).isdisjoint(self.held)

    def lock(self, equipment: Equipment) -> None:
        self.locked = True
        for section in self.held:
            equipment.count_lock(section, +1)

    def release(self, sections: Iterable[str], equipment: Equipment) -> None:
        for section in set(sections).intersection(self.held):
            if self.locked:
                equipment.count_lock(section, -1)
            self.held = tuple(other for other in self.held if other != section)
            self.signal_wanted, self.free_since = False, None

    def follow_train(self, may_be_open: bool, equipment: Equipment, now: float) -> None:
        route = self.route
        way = (*route.sections, *route.blocks_to_prove_free[:1])
        for index, section in enumerate(way):
            # Only occupancy in running order counts, so a lone flicker releases nothing.
            if (index == 0 or way[index - 1] in self.trodden) and equipment.occupied(section):
                self.trodden.add(section)
        if self.clear_at is not None and now >= self.clear_at:
            self.clear_at = None
        # Calling-on is held by hand until the train is seen to pass, whatever the circuit reads.
        self.calling_on &= not equipment.axles[way[0]]
        self.signal_wanted &= may_be_open
        if not self.fleeting:
            self._release_behind_train(way, equipment, now)
        elif not self.signal_wanted and self._has_stayed(may_be_open, equipment, now):
            self.signal_wanted, self.free_since = True, None
            self.trodden.clear()

    def _release_behind_train(self, way: tuple[str, ...], equipment: Equipment, now: float) -> None:
        """A section unlocks after the train has gone on to the next one and it has stayed free."""
        while self.held and (section := self.held[0]) in self.trodden:
            if equipment.has(section, Fault.NO_RELEASE):
                return
            is_destination = section == way[-1]
            if is_destination and (len(way) > 1 or not equipment.occupied(self.route.approach)):
                self.release([section], equipment)
            elif not self._has_stayed(not equipment.occupied(section), equipment, now):
                return
            elif is_destination or way[way.index(section) + 1] in self.trodden:
                self.release([section], equipment)
            else:
                self.trodden.discard(section)
                self.free_since = None

    def _has_stayed(self, is_free: bool, equipment: Equipment, now: float) -> bool:
        if not is_free:
            self.free_since = None
            return False
        self.free_since = now if self.free_since is None else self.free_since
        return now - self.free_since >= equipment.line.timers.section_release

"""One route's life in a station interlocking: set, locked, signalled, released."""

from dataclasses import dataclass, field

from peregon.line.routes.route import Route
from peregon.simulator.equipment import Equipment


@dataclass(slots=True, eq=False)
class Locking:
    route: Route
    locked: bool = False  # False while its switches are moving
    signal_wanted: bool = True
    released: int = 0  # how many sections, from the start
    cancel_at: float | None = None
    trodden: set[str] = field(default_factory=set)  # sections that the train has reached
    free_since: float | None = None  # of the first section still locked

    @property
    def held(self) -> tuple[str, ...]:
        return self.route.sections[self.released :]

    def holds_switch(self, switch: str) -> bool:
        return not self.route.held_by.get(switch, frozenset()).isdisjoint(self.held)

    def lock(self, equipment: Equipment) -> None:
        self.locked = True
        for section in self.route.sections:
            equipment.count_lock(section, +1)

    def release(self, count: int, equipment: Equipment) -> None:
        for section in self.held[:count] if self.locked else ():
            equipment.count_lock(section, -1)
        self.released += count
        self.free_since = None

    def release_behind_train(self, equipment: Equipment, now: float) -> None:
        """A section unlocks after the train has gone on to the next one and it has stayed free."""
        route = self.route
        way = (*route.sections, *route.blocks_to_prove_free[:1])
        for index in range(self.released, len(way)):
            # Only occupancy in running order counts, so a lone flicker releases nothing.
            in_order = index == 0 or way[index - 1] in self.trodden
            if in_order and equipment.occupied(way[index]):
                self.trodden.add(way[index])
        while self.held and (section := self.held[0]) in self.trodden:
            is_destination = self.released == len(way) - 1
            if is_destination and (self.released or not equipment.occupied(route.approach)):
                self.release(1, equipment)
            elif equipment.occupied(section):
                self.free_since = None
                return
            else:
                self.free_since = now if self.free_since is None else self.free_since
                if now - self.free_since < equipment.line.timers.section_release:
                    return
                if not is_destination and way[self.released + 1] not in self.trodden:
                    self.trodden.discard(section)
                    self.free_since = None
                    return
                self.release(1, equipment)

"""The line file's own word on a derived route: leaving it out, or changing what it locks."""

from collections.abc import Mapping

from peregon.line.file.items import BadItem, switch_position
from peregon.line.file.schema import AmendmentEntry, ExclusionEntry
from peregon.line.model import Line
from peregon.line.names import NameNotFound, find
from peregon.line.objects import Position
from peregon.line.routes.route import Fouling, Route


class Amender:
    """Raises BadItem or NameNotFound. `switch_ids` is by name, for the routes' whole area."""

    def __init__(self, routes: list[Route], switch_ids: Mapping[str, str], line: Line) -> None:
        self._routes, self._switch_ids, self._line = routes, switch_ids, line

    def meant(self, entry: ExclusionEntry) -> list[Route]:
        line = self._line
        by_name = {line.signals[route.start].name: route.start for route in self._routes}
        start = by_name[find(entry.start, by_name, "signal")]
        ends: dict[str, list[Route]] = {}
        for route in self._routes:
            kind = "shunting" if route.is_shunting else "train"
            if route.start == start and entry.kind in (None, kind):
                for button in route.buttons:
                    named = line.signals.get(button) or line.sections.get(button)
                    if named and named.station:
                        ends.setdefault(named.name, []).append(route)
        routes = ends[find(entry.to, ends, f"route from {entry.start} to")]
        over = dict(map(self._position, entry.over))
        if routes := [route for route in routes if over.items() <= route.switches.items()]:
            return routes
        raise NameNotFound(f"no route from {entry.start} to {entry.to} runs over those switches")

    def amend(self, entry: AmendmentEntry) -> None:
        routes = self.meant(entry)
        if entry.main and len(routes) > 1:
            raise BadItem(f"{len(routes)} routes fit; say with 'over' which is the main one")
        for route in routes:
            self._change_locks(route, entry)
            for other in self._routes if entry.main else ():
                if (other.start, other.end, other.kind) == (route.start, route.end, route.kind):
                    other.variant = other is not route

    def _change_locks(self, route: Route, entry: AmendmentEntry) -> None:
        flank, held_by = dict(route.flank), dict(route.held_by)
        for name in entry.unlock:
            switch = self._switch_ids[find(name, self._switch_ids, "switch")]
            if flank.pop(switch, None) is None:
                raise BadItem(f"{name} is no flank switch of route {route.name}")
            del held_by[switch]
        for switch, position in map(self._position, entry.lock):
            if switch in route.switches:
                name = self._line.switches[switch].name
                raise BadItem(f"route {route.name} runs over switch {name}, and locks it already")
            # Nothing says which part it guards, so it is held until the train has passed all.
            flank[switch], held_by[switch] = position, frozenset(route.sections)
        route.flank, route.held_by = flank, held_by
        area = self._line.area_of[route.station]
        sections = {s.name: s.id for s in self._line.sections.values() if s.station in area}
        for name in entry.free:
            section = sections[find(name, sections, "section")]
            if section not in route.sections:
                route.fouling += tuple(
                    Fouling(section, beside) for beside in route.sections[-2:-1] or route.sections
                )

    def _position(self, text: str) -> tuple[str, Position]:
        name, lying = switch_position(text)
        return self._switch_ids[find(name, self._switch_ids, "switch")], lying

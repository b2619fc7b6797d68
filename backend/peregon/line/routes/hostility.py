"""Which routes of an interlocking exclude each other, and for how long."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from peregon.line.model import Line
from peregon.line.objects import Position
from peregon.line.routes.route import Route, RouteKind

Clash = tuple[Route, Route, frozenset[str]]


def mark_hostile_routes(routes: Sequence[Route], line: Line) -> None:
    """Fill in `hostile` for the routes of one interlocking."""
    table = _Table(routes)
    for rule in (_fouling_clashes, _opposing_receptions):
        for route, other, sections in rule(routes, line):
            if route is not other:
                known = table.special[route.id]
                known[other.id] = known.get(other.id, frozenset()) | sections
    for route in routes:
        route.hostile = _Hostile(route, table)


class _Table:
    def __init__(self, routes: Sequence[Route]) -> None:
        self.routes = {route.id: route for route in routes}
        self.special: dict[str, dict[str, frozenset[str]]] = defaultdict(dict)
        self.needing: dict[tuple[str, Position], set[str]] = defaultdict(set)
        self.running_over: dict[str, set[str]] = defaultdict(set)
        self.shunting_onto: dict[str, set[str]] = defaultdict(set)
        for route in routes:
            for lie in route.positions.items():
                self.needing[lie].add(route.id)
            for section in route.sections:
                users = self.shunting_onto if _shunts_onto(route, section) else self.running_over
                users[section].add(route.id)


class _Hostile(Mapping[str, frozenset[str]]):
    """Worked out when asked for: a large station has half a million pairs, and few ever meet."""

    def __init__(self, route: Route, table: _Table) -> None:
        self._route, self._table = route, table
        self._known: dict[str, frozenset[str]] = {}

    @cached_property
    def _ids(self) -> frozenset[str]:
        route, table = self._route, self._table
        groups = [set(table.special.get(route.id, ()))]
        for switch, position in route.positions.items():
            groups += [table.needing[switch, other] for other in Position if other is not position]
        for section in route.sections:
            groups.append(table.running_over[section])
            if not _shunts_onto(route, section):
                groups.append(table.shunting_onto[section])
        return frozenset[str]().union(*groups) - {route.id}

    def __contains__(self, other_id: object) -> bool:
        return other_id in self._ids

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._ids))

    def __len__(self) -> int:
        return len(self._ids)

    def __getitem__(self, other_id: str) -> frozenset[str]:
        if other_id not in self._ids:
            raise KeyError(other_id)
        if other_id not in self._known:
            route, other = self._route, self._table.routes[other_id]
            special = self._table.special.get(route.id, {}).get(other_id, frozenset())
            self._known[other_id] = special.union(
                *_switch_clashes(route, other), _shared_sections(route, other)
            )
        return self._known[other_id]


def _switch_clashes(route: Route, other: Route) -> Iterator[frozenset[str]]:
    needed = other.positions
    for switch, position in route.positions.items():
        if needed.get(switch, position) is not position:
            yield route.held_by[switch]


def _shared_sections(route: Route, other: Route) -> Iterator[str]:
    for section in set(route.sections).intersection(other.sections):
        if not (_shunts_onto(route, section) and _shunts_onto(other, section)):
            yield section


def _shunts_onto(route: Route, section: str) -> bool:
    """Two shunting moves may meet on a station track, unlike on a section of a throat."""
    return route.is_shunting and route.ends_on_track and route.sections[-1] == section


def _fouling_clashes(routes: Sequence[Route], _: Line) -> Iterator[Clash]:
    users = _by_section(routes)
    for route in routes:
        for fouling in route.fouling:
            for other in users.get(fouling.section, ()):
                if not fouling.unless or fouling.unless not in other.positions.items():
                    yield route, other, frozenset({fouling.beside})
                    yield other, route, frozenset({fouling.section})


def _opposing_receptions(routes: Sequence[Route], line: Line) -> Iterator[Clash]:
    receptions = [
        route
        for route in routes
        if route.kind is RouteKind.RECEPTION
        and not line.stations[route.station].simultaneous_reception
    ]
    for route in receptions:
        for other in receptions:
            if line.signals[route.start].direction is not line.signals[other.start].direction:
                yield route, other, frozenset(route.sections)


def _by_section(routes: Sequence[Route]) -> dict[str, list[Route]]:
    users = defaultdict(list)
    for route in routes:
        for section in route.sections:
            users[section].append(route)
    return users

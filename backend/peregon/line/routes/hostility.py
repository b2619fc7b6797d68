"""Which routes of a station exclude each other, and for how long."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from peregon.line.model import Line
from peregon.line.routes.route import Route, RouteKind

Clash = tuple[Route, Route, frozenset[str]]


def mark_hostile_routes(routes: Sequence[Route], line: Line) -> None:
    """Fill in `hostile` for the routes of one station."""
    for rule in (_switch_clashes, _shared_sections, _fouling_clashes, _opposing_receptions):
        for route, other, sections in rule(routes, line):
            if route is not other:
                known = route.hostile.get(other.id)
                route.hostile[other.id] = known | sections if known else sections


def _switch_clashes(routes: Sequence[Route], _: Line) -> Iterator[Clash]:
    users = defaultdict(list)
    for route in routes:
        for switch, position in route.positions.items():
            users[switch].append((route, position))
    for switch, needs in users.items():
        for route, position in needs:
            held_by = route.held_by[switch]
            yield from ((route, other, held_by) for other, at in needs if at is not position)


def _shared_sections(routes: Sequence[Route], _: Line) -> Iterator[Clash]:
    for section, users in _by_section(routes).items():
        shared = frozenset({section})
        for route in users:
            for other in users:
                if not (_shunts_onto(route, section) and _shunts_onto(other, section)):
                    yield route, other, shared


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

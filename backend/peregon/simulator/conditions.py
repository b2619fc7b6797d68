"""What a station interlocking proves before it sets a route, and while its signal is clear."""

from collections.abc import Container

from peregon.line.model import Line
from peregon.line.routes.route import Route, RouteKind
from peregon.simulator.equipment import Equipment
from peregon.simulator.locking import Locking


def obstacle(route: Route, equipment: Equipment, own: Container[str] = ()) -> str | None:
    """`own` are the sections under the train that is passing its signal."""
    line = equipment.line
    fouling = [
        foul.section
        for foul in route.fouling
        if not foul.unless
        or route.positions.get(foul.unless[0], equipment.detected(foul.unless[0]))
        is not foul.unless[1]
    ]
    for section in (*route.sections_to_prove_free, *fouling, *route.blocks_to_prove_free):
        if equipment.occupied(section) and section not in own:
            return f"section {line.sections[section].name} is occupied"
    for switch in route.held_by:
        if equipment.extra(switch, "local"):
            return f"switch {line.switches[switch].name} is under local control"
    if route.line_track is None:
        return None
    if equipment.directions[route.line_track] is not route.direction:
        return "the line is set for the opposite direction"
    if equipment.extra(route.line_track, "consent") is False:
        return "the next station has not consented"
    if route.next_signal and equipment.red_is_out(route.next_signal):
        return "the first block signal's red lamp is out"
    return None


def conflicts(route: Route, other: Locking, line: Line) -> bool:
    shared = set(route.sections).intersection(other.held)
    if all(r.is_shunting and r.ends_on_track for r in (route, other.route)):
        shared -= {route.sections[-1]} & {other.route.sections[-1]}
    if shared or route is other.route:
        return True
    return (
        route.kind is other.route.kind is RouteKind.RECEPTION
        and not line.stations[route.station].simultaneous_reception
        and line.signals[route.start].direction is not line.signals[other.route.start].direction
    )

"""What a command is about: its ids checked against the line, and the post that carries it out."""

from collections.abc import Mapping
from typing import Any

from peregon.line.model import Line
from peregon.line.names import NameNotFound, find
from peregon.line.objects import FieldObject
from peregon.line.routes.route import Route
from peregon.protocol.commands import (
    CancelRoute,
    ChangeDirection,
    ClearSignal,
    CloseSignal,
    FieldCommand,
    SetRoute,
    ThrowSwitch,
)


def resolve(command: FieldCommand, line: Line) -> FieldCommand:
    """The same command with exact ids. Raises NameNotFound."""
    match command:
        case SetRoute():
            route = _route_meant(command, line)
            return SetRoute(route=route.id, start=route.start, end=route.end)
        case CancelRoute():
            exact = {"route": exact_id(command.route, line.routes, "route")}
        case ClearSignal() | CloseSignal():
            exact = {"signal": exact_id(command.signal, line.signals, "signal")}
        case ThrowSwitch():
            exact = {"switch": exact_id(command.switch, line.switches, "switch")}
        case ChangeDirection():
            exact = {"line_track": exact_id(command.line_track, line.line_tracks, "line track")}
    return command.model_copy(update=exact)


def exact_id(typed: str, known: Mapping[str, Any], what: str) -> str:
    return typed if typed in known else find(typed, known, what)


def _route_meant(command: SetRoute, line: Line) -> Route:
    if command.route:
        routes = [line.routes[exact_id(command.route, line.routes, "route")]]
    else:
        routes = line.routes_from[exact_id(command.start or "", line.signals, "signal")]
    if command.start:
        start = exact_id(command.start, line.signals, "signal")
        routes = [route for route in routes if route.start == start]
    if command.end:
        end = exact_id(command.end, line.objects, "object")
        routes = [route for route in routes if end in route.buttons]
        routes.sort(key=lambda route: (route.end != end, route.is_shunting, route.variant))
    if not routes:
        which = f"route '{command.route}' does not lead" if command.route else "no route leads"
        raise NameNotFound(f"{which} from '{command.start}' to '{command.end}'")
    return routes[0]


def subject_of(command: FieldCommand) -> str:
    match command:
        case SetRoute() | CancelRoute():
            return command.route or ""
        case ClearSignal() | CloseSignal():
            return command.signal
        case ThrowSwitch():
            return command.switch
        case ChangeDirection():
            return command.line_track


def object_of(command: FieldCommand, line: Line) -> FieldObject:
    """The object whose post gets the command. For a route, that is its signal."""
    subject = subject_of(command)
    is_route = isinstance(command, SetRoute | CancelRoute)
    return line.objects[line.routes[subject].start if is_route else subject]

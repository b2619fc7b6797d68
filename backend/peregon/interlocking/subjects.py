"""What a command is about: its ids checked against the line, and the post that carries it out."""

from collections.abc import Mapping
from typing import Any

from peregon.interlocking.picture import Picture
from peregon.line.model import Line
from peregon.line.names import NameNotFound, find
from peregon.line.objects import FieldObject
from peregon.line.routes.route import Route
from peregon.protocol import commands
from peregon.protocol.commands import FieldCommand, SetRoute


def resolve(command: FieldCommand, line: Line, picture: Picture) -> FieldCommand:
    """The same command with exact ids. Raises NameNotFound."""
    exact: dict[str, Any] = exact_ids(command, line)
    match command:
        case SetRoute():
            route = _route_meant(command, line)
            exact = {"route": route.id, "start": route.start, "end": route.end}
        case commands.ArtificialRelease():
            sections = dict.fromkeys(
                exact_id(s, line.sections, "section") for s in command.sections
            )
            if len({line.sections[section].station for section in sections}) > 1:
                raise NameNotFound("the sections must all belong to one station")
            exact = {"sections": tuple(sections)}
        case commands.CallingOn():
            routes = [r for r in line.routes_from[exact["signal"]] if not r.is_shunting]
            if command.route is None:
                lying = (route.id for route in routes if picture.lies_for(route.switches.items()))
                exact["route"] = next(lying, None)
            elif line.routes[exact["route"]] not in routes:
                raise NameNotFound(f"'{command.route}' is no train route from '{command.signal}'")
    return command.model_copy(update=exact)


def exact_ids(command: commands.Command, line: Line) -> dict[str, str]:
    """A field's name says what kind of thing it must name."""
    known: dict[str, tuple[Mapping[str, Any], str]] = {
        "route": (line.routes, "route"),
        "reception": (line.routes, "route"),
        "departure": (line.routes, "route"),
        "signal": (line.signals, "signal"),
        "switch": (line.switches, "switch"),
        "line_track": (line.line_tracks, "line track"),
        "crossing": (line.crossings, "level crossing"),
        "group": (line.local_groups, "group for local control"),
        "station": (line.stations, "station"),
        "post": (line.posts, "post"),
        "object": (line.objects, "object"),
    }
    return {
        name: exact_id(typed, *known[name]) for name, typed in command if name in known and typed
    }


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
    """What a command in flight reserves."""
    match command:
        case SetRoute() | commands.CancelRoute():
            return command.route or ""
        case commands.CallingOn():
            return command.route or command.signal
        case commands.ClearSignal() | commands.CloseSignal() | commands.SetFleeting():
            return command.signal
        case commands.ThrowSwitch() | commands.AuxiliaryThrow():
            return command.switch
        case commands.ChangeDirection() | commands.EmergencyDirection() | commands.ClearLine():
            return command.line_track
        case commands.SetLocalControl():
            return command.group
        case commands.ArtificialRelease():
            return command.sections[0]
        case commands.WorkCrossing():
            return command.crossing


def object_of(command: FieldCommand, line: Line) -> FieldObject:
    """The object whose post gets the command. For a route, that is its signal."""
    subject = subject_of(command)
    if isinstance(command, commands.SetLocalControl):
        return line.switches[line.local_groups[subject].switches[0]]
    return line.objects[line.routes[subject].start if getattr(command, "route", None) else subject]

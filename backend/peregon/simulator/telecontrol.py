"""Takes a command to the part of the field that carries it out."""

from collections.abc import Mapping
from typing import TypeVar

from peregon.line.objects import ControlMode, Direction, FieldObject, LineTrack
from peregon.line.routes.route import Route
from peregon.protocol import commands
from peregon.protocol.training import Fault
from peregon.simulator.equipment import Equipment
from peregon.simulator.faults import Faults
from peregon.simulator.interlocking import Refused, StationInterlocking

Thing = TypeVar("Thing", bound=FieldObject)


class Telecontrol:
    """`post` is None for a command given at the station itself."""

    def __init__(
        self,
        equipment: Equipment,
        stations: dict[str, StationInterlocking],
        faults: Faults,
        post: str | None,
    ) -> None:
        self._equipment, self._line = equipment, equipment.line
        self._stations, self._faults, self._post = stations, faults, post

    def execute(self, command: commands.FieldCommand, now: float) -> None:
        line = self._line
        match command:
            case commands.SetRoute():
                route = self._route(command.route)
                self._station(route.start, line.signals).set_route(route, now)
            case commands.CancelRoute():
                route = self._route(command.route)
                self._station(route.start, line.signals).cancel_route(route, now)
            case commands.CallingOn():
                route = self._route(command.route)
                self._station(route.start, line.signals).call_on(route)
            case commands.ClearSignal():
                self._station(command.signal, line.signals).clear_signal(command.signal)
            case commands.CloseSignal():
                self._station(command.signal, line.signals).close_signal(command.signal)
            case commands.SetFleeting():
                station = self._station(command.signal, line.signals)
                station.set_fleeting(command.signal, command.enabled)
            case commands.ThrowSwitch() | commands.AuxiliaryThrow():
                station = self._station(command.switch, line.switches)
                if self._post and self._equipment.extra(command.switch, "local"):
                    raise Refused("the switch is under local control")
                auxiliary = isinstance(command, commands.AuxiliaryThrow)
                station.throw_switch(command.switch, command.position, now, auxiliary=auxiliary)
            case commands.SetLocalControl():
                if (group := line.local_groups.get(command.group)) is None:
                    raise Refused("there is no such group")
                station = self._station(group.switches[0], line.switches)
                station.set_local_control(group, command.enabled)
            case commands.ArtificialRelease():
                station, *_ = [
                    self._station(section, line.sections) for section in command.sections
                ]
                station.release_artificially(command.sections, now)
            case commands.ChangeDirection() | commands.EmergencyDirection():
                emergency = isinstance(command, commands.EmergencyDirection)
                self._turn(
                    self._own(command.line_track, line.line_tracks), command.direction, emergency
                )
            case commands.ClearLine():
                track = self._own(command.line_track, line.line_tracks)
                self._faults.set(track.id, Fault.MISCOUNT, False)
                for block in track.blocks:
                    self._faults.set(block, Fault.FALSE_OCCUPANCY, False)
            case commands.WorkCrossing():
                crossing = self._own(command.crossing, line.crossings)
                self._equipment.note(crossing.id, by_hand=command.closed)

    def _route(self, route_id: str | None) -> Route:
        if route_id not in self._line.routes:
            raise Refused("there is no such route")
        return self._line.routes[route_id]

    def _own(self, object_id: str, among: Mapping[str, Thing]) -> Thing:
        thing = among.get(object_id)
        if thing is None or self._post not in (None, thing.post):
            raise Refused("this post has no such object")
        return thing

    def _station(self, object_id: str, among: Mapping[str, Thing]) -> StationInterlocking:
        station = self._own(object_id, among).station
        if station is None:
            raise Refused("this object is on the open line")
        watched_only = self._line.stations[station].control is ControlMode.MONITORING
        own_panel = watched_only or self._equipment.has(station, Fault.RESERVE_KEY)
        if self._post and own_panel:
            raise Refused("the station is worked from its own panel")
        if not (self._post or own_panel or self._equipment.extra(object_id, "local")):
            raise Refused("the station's own panel is off: turn its key for reserve control first")
        # Whatever the command, its signal may have to change.
        self._equipment.changed.add(object_id)
        return self._stations[station]

    def _turn(self, track: LineTrack, direction: Direction, emergency: bool) -> None:
        equipment = self._equipment
        if equipment.directions[track.id] is direction and not track.semi_automatic:
            return
        if not track.reversible and direction is not track.normal_direction:
            raise Refused("the line is not reversible")
        if not emergency and any(map(equipment.occupied, track.blocks)):
            raise Refused("the line is occupied")
        if any(self._stations[end].sends_onto(track.id) for end in (track.start, track.end) if end):
            raise Refused("a departure is set onto the line")
        equipment.turn(track.id, direction)
        if track.semi_automatic:
            equipment.note(track.id, consent=True)

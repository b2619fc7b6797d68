"""Whether a command is its sender's to give: by role for ever, and by mode and duty for now."""

from peregon.district.desk.control import DISPATCHERS_MODES, OFFICERS_MODES, Control
from peregon.interlocking.situation import Refusals, Situation
from peregon.interlocking.subjects import object_of
from peregon.line.objects import ControlMode
from peregon.line.routes.route import Route
from peregon.protocol import commands
from peregon.protocol.commands import Command, FieldCommand, ResponsibleCommand
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.roles import Principal, Role

_ALARMS = commands.AcknowledgeAlarm | commands.ShelveAlarm
_OFFICERS_OWN = commands.TakeControl | commands.ReturnControl | commands.AskToDepart
_AT_A_STATION = (
    commands.SetRoute
    | commands.SetThroughRoute
    | commands.CancelRoute
    | commands.ClearSignal
    | commands.CloseSignal
    | commands.ThrowSwitch
    | commands.SetFleeting
)
_BLOCKING = commands.Block | commands.Unblock
_LINES_OWN = commands.EmergencyDirection | commands.ClearLine


class Forbidden(Exception):
    """This caller can never give this command."""


def role_may(role: Role, command: Command) -> bool:
    match role:
        case Role.DISPATCHER:
            return not isinstance(command, _OFFICERS_OWN)
        case Role.INTEGRATOR:
            ordinary = commands.ChangeDirection | commands.SetTrainNumber | commands.SetAutomation
            return isinstance(command, _AT_A_STATION | ordinary)
        case Role.DUTY_OFFICER:
            own = _AT_A_STATION | ResponsibleCommand | _BLOCKING | _OFFICERS_OWN | _ALARMS
            return isinstance(command, own) and not isinstance(command, _LINES_OWN)
        case Role.SUPERVISOR:
            return isinstance(command, _ALARMS)
    return False


class Authority:
    def __init__(self, situation: Situation, control: Control) -> None:
        self._situation, self._line, self._control = situation, situation.line, control

    def refusals(self, command: Command, who: Principal) -> Refusals:
        duty = self._control.duty
        not_on_duty = who.role is Role.DISPATCHER and duty["holder"] not in (None, who.name)
        if not_on_duty and not isinstance(command, commands.TakeDuty):
            yield Refusal(Reason.NOT_ON_DUTY, detail=duty["holder"] or "")
        if who.role is Role.INTEGRATOR and duty["integrators_suspended"]:
            yield Refusal(Reason.INTEGRATORS_SUSPENDED)
        if isinstance(command, commands.SetThroughRoute):
            for route in (command.reception, command.departure):
                yield from self.refusals(commands.SetRoute(route=route), who)
        elif isinstance(command, FieldCommand | _BLOCKING):
            yield from self._master(command, who)

    def line_entered_by(self, command: Command) -> tuple[str, str] | None:
        """The station and line track of a command that sends a train away."""
        route = None
        if isinstance(command, commands.SetRoute | commands.CallingOn):
            route = self._line.routes.get(command.route or "")
        elif isinstance(command, commands.SetFleeting) and command.enabled:
            claim = self._situation.standing.from_signal(command.signal)
            route = claim.route if claim else None
        return (route.station, route.line_track) if route and route.line_track else None

    def _master(self, command: FieldCommand | _BLOCKING, who: Principal) -> Refusals:
        thing = (
            self._line.objects[command.object]
            if isinstance(command, _BLOCKING)
            else object_of(command, self._line)
        )
        is_officer = who.role is Role.DUTY_OFFICER
        if thing.station is None:  # the open line is always the dispatcher's
            if is_officer:
                yield Refusal(Reason.NOT_FITTED, thing.id)
            return
        station = self._control.stations[thing.station]
        if station.mode in OFFICERS_MODES and self._runs_into_another_station(command):
            if is_officer:
                yield Refusal(Reason.DISPATCHERS_ROUTE, thing.id)
            return
        zone = self._line.stations[thing.station].zone
        in_zone = bool(zone) and self._in_zone(command, zone)
        officers = station.mode in OFFICERS_MODES or (station.mode in DISPATCHERS_MODES and in_zone)
        nobodys = station.mode in (ControlMode.RESERVE, ControlMode.MONITORING)
        if nobodys or officers != is_officer:
            yield Refusal(Reason.WRONG_MASTER, thing.station, detail=station.mode)
        elif is_officer and (sending := self.line_entered_by(command)):
            # A permission is for one train, so it cannot cover fleeting.
            permitted = () if isinstance(command, commands.SetFleeting) else station.permitted
            if sending[1] not in permitted:
                yield Refusal(Reason.NO_PERMISSION, sending[1])

    def _runs_into_another_station(self, command: Command) -> bool:
        """Between joined stations there is no line to ask permission for."""
        if isinstance(command, commands.SetRoute | commands.CancelRoute | commands.CallingOn):
            route = self._line.routes.get(command.route or "")
        elif isinstance(command, commands.ClearSignal | commands.SetFleeting):
            claim = self._situation.standing.from_signal(command.signal)
            route = claim.route if claim else None
        else:
            return False
        return bool(route and self._line.sections[route.sections[-1]].station != route.station)

    def _in_zone(self, command: Command, zone: frozenset[str]) -> bool:
        line = self._line

        def within(route: Route) -> bool:
            return route.is_shunting and bool(route.switches) and zone.issuperset(route.switches)

        match command:
            case commands.Block() | commands.Unblock():
                return command.object in zone
            case commands.ThrowSwitch() | commands.AuxiliaryThrow():
                return command.switch in zone
            case commands.SetRoute() | commands.CancelRoute():
                return within(line.routes[command.route or ""])
            case commands.ClearSignal() | commands.CloseSignal():
                claim = self._situation.standing.from_signal(command.signal)
                return all(
                    map(within, [claim.route] if claim else line.routes_from[command.signal])
                )
            case commands.ArtificialRelease():
                own = {section for switch in zone for section in line.switches[switch].sections}
                return own.issuperset(command.sections)
        return False

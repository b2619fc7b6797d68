"""What telesignals must show for a command to be done, and how long that may take."""

from peregon.interlocking.situation import Situation
from peregon.line.model import Line
from peregon.protocol import commands
from peregon.protocol.commands import FieldCommand
from peregon.protocol.values import CLOSED_ASPECTS


def field_delay(command: FieldCommand, line: Line) -> float:
    """The time for which the field waits on purpose."""
    timers = line.timers
    match command:
        case commands.CancelRoute():
            shunting = line.routes[command.route].is_shunting
            return timers.cancel_shunting if shunting else timers.cancel_train
        case commands.ArtificialRelease():
            return timers.artificial_release
        case commands.SetRoute():
            sections = line.routes[command.route or ""].sections
            crossings = (crossing for s in sections for crossing in line.crossings_on.get(s, ()))
            return max((crossing.warning_time for crossing in crossings), default=0)
    return 0


def shows_effect(command: FieldCommand, situation: Situation, signal_stays_closed: bool) -> bool:
    line, picture, standing = situation.line, situation.picture, situation.standing
    match command:
        case commands.SetRoute() | commands.CallingOn():
            route = line.routes[command.route or ""]
            return bool(standing.get(route)) and (
                picture.is_open(route.start) or signal_stays_closed
            )
        case commands.CancelRoute():
            route = line.routes[command.route]
            first = route.sections[0]
            presumed = (
                claim.held for claim in standing.presumed(route.station) if claim.route is route
            )
            may_stand = picture.locked(first) is None or any(first in held for held in presumed)
            return not standing.get(route) and not may_stand
        case commands.ClearSignal():
            return picture.is_open(command.signal)
        case commands.CloseSignal():
            return picture.aspect(command.signal) in CLOSED_ASPECTS
        case commands.SetFleeting():
            return picture.flag(command.signal, "fleeting") is command.enabled
        case commands.ThrowSwitch() | commands.AuxiliaryThrow():
            return picture.position(command.switch) is command.position
        case commands.ChangeDirection() | commands.EmergencyDirection():
            track = line.line_tracks[command.line_track]
            consent = not track.semi_automatic or bool(picture.flag(track.id, "consent"))
            return picture.direction(track.id) is command.direction and consent
        case commands.SetLocalControl():
            switches = line.local_groups[command.group].switches
            return all(picture.flag(switch, "local") is command.enabled for switch in switches)
        case commands.ArtificialRelease():
            return all(picture.locked(section) is False for section in command.sections)
        case commands.ClearLine():
            blocks = line.line_tracks[command.line_track].blocks
            return all(picture.occupied(block) is False for block in blocks)
        case commands.WorkCrossing(closed=True):
            return picture.flag(command.crossing, "closed") is True
        case commands.WorkCrossing():
            return picture.flag(command.crossing, "by_hand") is False

"""Puts a command through every rule that applies to it."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from peregon.interlocking import direction_rules as lines
from peregon.interlocking import route_rules as routes
from peregon.interlocking import special_rules as special
from peregon.interlocking import switch_rules as switches
from peregon.interlocking.situation import Refusals, Situation
from peregon.interlocking.subjects import object_of, subject_of
from peregon.line.objects import FieldObject, Signal, SignalKind
from peregon.protocol import commands
from peregon.protocol.commands import FieldCommand
from peregon.protocol.refusals import Reason, Refusal

Subject = TypeVar("Subject")


def post_is_online(thing: FieldObject, situation: Situation) -> Refusals:
    if thing.post not in situation.picture.online:
        yield Refusal(Reason.POST_OFFLINE, thing.post)


def object_takes_commands(thing: FieldObject, _: Situation) -> Refusals:
    if isinstance(thing, Signal) and thing.role is SignalKind.BLOCK:
        yield Refusal(Reason.AUTOMATIC_SIGNAL, thing.id)


TO_SEND = [post_is_online, object_takes_commands]


def check(command: FieldCommand, situation: Situation) -> list[Refusal]:
    """Every reason why a resolved command may not go; none if it may."""
    return list(dict.fromkeys(_refusals(command, situation)))


def _refusals(command: FieldCommand, situation: Situation) -> Refusals:
    line, subject = situation.line, subject_of(command)

    def apply(rules: Iterable[Callable[[Subject, Situation], Refusals]], to: Subject) -> Refusals:
        for rule in rules:
            yield from rule(to, situation)

    yield from apply(TO_SEND, object_of(command, line))
    match command:
        case commands.SetRoute():
            rules = routes.TO_LOCK + routes.TO_SET + routes.TO_PROVE_CLEAR + routes.TO_SIGNAL
            yield from apply(rules, line.routes[subject])
        case commands.CancelRoute():
            yield from apply(routes.TO_COMMAND_STANDING, line.routes[subject])
        case commands.ClearSignal() | commands.SetFleeting():
            claim = situation.standing.from_signal(subject)
            if claim is None:
                yield Refusal(Reason.NO_ROUTE_FROM_SIGNAL, subject)
            elif isinstance(command, commands.ClearSignal):
                rules = routes.TO_CLEAR_AGAIN + routes.TO_PROVE_CLEAR + routes.TO_SIGNAL
                yield from apply(routes.TO_COMMAND_STANDING + rules, claim.route)
            elif command.enabled:
                yield from apply(routes.TO_COMMAND_STANDING + special.TO_FLEET, claim.route)
        case commands.CallingOn() if command.route is None:
            yield Refusal(Reason.NO_ROUTE_LIES, command.signal)
        case commands.CallingOn():
            rules = routes.TO_LOCK + routes.TO_CLEAR_AGAIN + routes.TO_SIGNAL + special.TO_CALL_ON
            yield from apply(rules, line.routes[subject])
        case commands.ThrowSwitch() | commands.AuxiliaryThrow():
            if isinstance(command, commands.ThrowSwitch):
                yield from apply(switches.TO_MOVE, line.switches[subject])
            yield from apply(switches.TO_UNLOCK + switches.TO_USE, line.switches[subject])
        case commands.SetLocalControl(enabled=True):
            for switch in line.local_groups[subject].switches:
                yield from apply(switches.TO_UNLOCK + switches.TO_USE, line.switches[switch])
        case commands.ChangeDirection():
            yield from apply(
                lines.TO_TURN + lines.TO_PROVE_FREE + lines.TO_WORK, line.line_tracks[subject]
            )
        case commands.EmergencyDirection() | commands.ClearLine():
            own = lines.TO_RESET if isinstance(command, commands.ClearLine) else lines.TO_TURN
            yield from apply(own + lines.TO_TAKE_AS_FREE + lines.TO_WORK, line.line_tracks[subject])
        case commands.ArtificialRelease():
            for section in command.sections:
                yield from apply(special.TO_RELEASE, line.sections[section])
        case commands.WorkCrossing(closed=False):
            yield from apply(special.TO_OPEN_CROSSING, line.crossings[subject])

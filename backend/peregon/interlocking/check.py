"""Puts a command through every rule that applies to it."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from peregon.interlocking import direction_rules, route_rules, switch_rules
from peregon.interlocking.situation import Refusals, Situation
from peregon.interlocking.subjects import object_of, subject_of
from peregon.line.objects import FieldObject, Signal, SignalKind
from peregon.protocol.commands import (
    CancelRoute,
    ChangeDirection,
    ClearSignal,
    FieldCommand,
    SetRoute,
    ThrowSwitch,
)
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
        case SetRoute():
            yield from apply(route_rules.TO_SET + route_rules.TO_SIGNAL, line.routes[subject])
        case CancelRoute():
            yield from apply(route_rules.TO_COMMAND_STANDING, line.routes[subject])
        case ClearSignal():
            if claim := situation.standing.from_signal(subject):
                yield from apply(route_rules.TO_COMMAND_STANDING, claim.route)
                yield from apply(route_rules.TO_CLEAR_AGAIN + route_rules.TO_SIGNAL, claim.route)
            else:
                yield Refusal(Reason.NO_ROUTE_FROM_SIGNAL, subject)
        case ThrowSwitch():
            yield from apply(switch_rules.TO_MOVE + switch_rules.TO_USE, line.switches[subject])
        case ChangeDirection():
            yield from apply(direction_rules.TO_TURN, line.line_tracks[subject])

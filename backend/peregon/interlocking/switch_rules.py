"""When a switch may move, by its own command or for a route."""

from peregon.interlocking.picture import Occupancy
from peregon.interlocking.situation import Refusals, Situation
from peregon.line.objects import Switch
from peregon.protocol.refusals import Reason, Refusal


def switch_is_free(switch: Switch, situation: Situation) -> Refusals:
    """Both ends of a pair move, so both must be free."""
    for section in switch.sections:
        match situation.picture.occupancy(section):
            case Occupancy.OCCUPIED | Occupancy.JUST_FREED:
                yield Refusal(Reason.SWITCH_OCCUPIED, switch.id, detail=section)
            case Occupancy.UNKNOWN:
                yield Refusal(Reason.STATE_UNKNOWN, section)


def switch_sections_are_unlocked(switch: Switch, situation: Situation) -> Refusals:
    for section in switch.sections:
        match situation.picture.locked(section):
            case True:
                yield Refusal(Reason.SWITCH_LOCKED, switch.id)
            case None:
                yield Refusal(Reason.STATE_UNKNOWN, section)


def switch_guards_no_flank(switch: Switch, situation: Situation) -> Refusals:
    """A flank switch is locked with its route although its own section is not."""
    if any(claim.holds_switch(switch.id) for claim in situation.claims(switch.station or "")):
        yield Refusal(Reason.SWITCH_LOCKED, switch.id)


def switch_is_not_reserved(switch: Switch, situation: Situation) -> Refusals:
    for route in situation.being_set(switch.station or ""):
        locks_its_section = not set(route.sections).isdisjoint(switch.sections)
        if switch.id in route.held_by or locks_its_section:
            yield Refusal(Reason.ROUTE_BEING_SET, switch.id, route.id)


def switch_is_connected(switch: Switch, situation: Situation) -> Refusals:
    yield from situation.prove_not(switch.id, "disconnected", Reason.SWITCH_DISCONNECTED)


def switch_is_known(switch: Switch, situation: Situation) -> Refusals:
    """An undetected switch may be thrown by its own command: that is how it is recovered."""
    if situation.picture.values[switch.id]["position"] is None:
        yield Refusal(Reason.STATE_UNKNOWN, switch.id)


def switch_is_not_worked_locally(switch: Switch, situation: Situation) -> Refusals:
    yield from situation.prove_not(switch.id, "local", Reason.LOCAL_CONTROL)
    for group in situation.line.local_groups.values():
        if switch.id in group.switches and situation.commands_for(group.id):
            yield Refusal(Reason.COMMAND_IN_FLIGHT, switch.id)


def switch_is_not_blocked(switch: Switch, situation: Situation) -> Refusals:
    yield from situation.prove_unblocked(switch.id)


def switch_is_not_being_thrown(switch: Switch, situation: Situation) -> Refusals:
    if situation.commands_for(switch.id):
        yield Refusal(Reason.COMMAND_IN_FLIGHT, switch.id)


TO_MOVE = [switch_is_free]
TO_UNLOCK = [
    switch_sections_are_unlocked,
    switch_guards_no_flank,
    switch_is_not_reserved,
    switch_is_connected,
    switch_is_not_blocked,
]
TO_USE = [switch_is_known, switch_is_not_worked_locally, switch_is_not_being_thrown]

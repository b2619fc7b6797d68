"""When a route may be set, cancelled, or have its signal cleared again."""

from peregon.interlocking import switch_rules
from peregon.interlocking.situation import Refusals, Situation
from peregon.line.routes.route import Route
from peregon.protocol.commands import (
    ArtificialRelease,
    AuxiliaryThrow,
    CancelRoute,
    ClearSignal,
    ThrowSwitch,
)
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.values import Aspect, Detection


def route_sections_are_free(route: Route, situation: Situation) -> Refusals:
    for section in route.sections_to_prove_free:
        yield from situation.prove_free(section)


def shunting_destination_is_known(route: Route, situation: Situation) -> Refusals:
    if route.may_end_occupied and situation.picture.occupied(route.sections[-1]) is None:
        yield Refusal(Reason.STATE_UNKNOWN, route.sections[-1])


def fouling_sections_are_free(route: Route, situation: Situation) -> Refusals:
    for fouling in route.fouling:
        if fouling.unless:
            switch, leads_away = fouling.unless
            if route.positions.get(switch, situation.picture.position(switch)) is leads_away:
                continue
        yield from situation.prove_free(fouling.section, Reason.FOULING_OCCUPIED)


def switches_are_detected(route: Route, situation: Situation) -> Refusals:
    # A switch that a compatible route is moving right now counts too: it may never arrive.
    for switch in route.positions:
        if situation.picture.values[switch]["position"] == Detection.UNDETECTED:
            yield Refusal(Reason.SWITCH_UNDETECTED, switch)


def switches_can_be_used(route: Route, situation: Situation) -> Refusals:
    for switch in route.positions:
        for rule in switch_rules.TO_USE:
            yield from rule(situation.line.switches[switch], situation)


def no_track_is_protected(route: Route, situation: Situation) -> Refusals:
    for section in (route.approach, *route.sections):
        if situation.line.sections[section].station:
            yield from situation.prove_not(section, "protected", Reason.TRACK_PROTECTED)


def no_artificial_release_is_running(route: Route, situation: Situation) -> Refusals:
    for section in route.sections:
        yield from situation.prove_not(section, "releasing", Reason.RELEASE_RUNNING)
    for command in situation.all_in_flight():
        if isinstance(command, ArtificialRelease) and set(command.sections) & set(route.sections):
            yield Refusal(Reason.RELEASE_RUNNING, command.sections[0])


def nothing_is_blocked(route: Route, situation: Situation) -> Refusals:
    for object_id in (
        situation.line.objects_of(route) if situation.blocks or situation.closed else ()
    ):
        yield from situation.prove_unblocked(object_id)


def no_shunter_can_reach_the_track(route: Route, situation: Situation) -> Refusals:
    """Local control in the far throat can send wagons towards an arriving train."""
    if route.ends_on_track and not route.is_shunting:
        beside = set(situation.line.plan.neighbours(route.sections[-1]))
        for group in situation.line.local_groups.values():
            for switch in (situation.line.switches[switch] for switch in group.switches):
                if beside.intersection(switch.sections):
                    yield from switch_rules.switch_is_not_worked_locally(switch, situation)


def next_station_has_consented(route: Route, situation: Situation) -> Refusals:
    track = situation.line.line_tracks.get(route.line_track or "")
    if track and track.semi_automatic and not situation.picture.flag(track.id, "consent"):
        yield Refusal(Reason.NO_CONSENT, track.id)


def first_block_signal_can_show_red(route: Route, situation: Situation) -> Refusals:
    signal, picture = route.next_signal, situation.picture
    is_dark = route.line_track and signal and picture.aspect(signal) == Aspect.DARK
    if signal and is_dark and picture.flag(signal, "red_failed"):
        yield Refusal(Reason.RED_LAMP_OUT, signal)


def line_is_set_for_departure(route: Route, situation: Situation) -> Refusals:
    if route.line_track:
        direction = situation.picture.direction(route.line_track)
        if direction is not route.direction:
            reason = Reason.WRONG_DIRECTION if direction else Reason.STATE_UNKNOWN
            yield Refusal(reason, route.line_track)


def line_is_not_being_turned(route: Route, situation: Situation) -> Refusals:
    if route.line_track and situation.commands_for(route.line_track):
        yield Refusal(Reason.COMMAND_IN_FLIGHT, route.line_track)


def first_blocks_are_free(route: Route, situation: Situation) -> Refusals:
    for block in route.blocks_to_prove_free:
        yield from situation.prove_free(block, Reason.BLOCK_OCCUPIED)


def key_staff_is_in_place(route: Route, situation: Situation) -> Refusals:
    if route.line_track:
        yield from situation.prove_not(route.line_track, "staff_out", Reason.STAFF_OUT)


def signal_is_closed(route: Route, situation: Situation) -> Refusals:
    if situation.picture.aspect(route.start) is None:
        yield Refusal(Reason.STATE_UNKNOWN, route.start)
    elif situation.picture.is_open(route.start):
        yield Refusal(Reason.SIGNAL_OPEN, route.start)


def route_is_not_set_yet(route: Route, situation: Situation) -> Refusals:
    if situation.standing.get(route) or situation.commands_for(route.id):
        yield Refusal(Reason.ROUTE_ALREADY_SET, route.start, route.id)


def no_hostile_route_stands(route: Route, situation: Situation) -> Refusals:
    for claim in situation.claims(route.station):
        if not claim.keeps_out(route):
            continue
        if claim.presumed:
            in_the_way = claim.held & claim.route.hostile[route.id]
            yield Refusal(Reason.SECTION_LOCKED, min(in_the_way))
        else:
            yield Refusal(Reason.HOSTILE_ROUTE, claim.route.start, claim.route.id)


def no_hostile_route_is_being_set(route: Route, situation: Situation) -> Refusals:
    for other in situation.being_set(route.station):
        if other.id in route.hostile:
            yield Refusal(Reason.HOSTILE_ROUTE, other.start, other.id)


def route_sections_are_unlocked(route: Route, situation: Situation) -> Refusals:
    """A section that a known route holds is judged by that route's hostility instead."""
    explained = {s for claim in situation.standing.at[route.station].values() for s in claim.held}
    for section in route.sections:
        locked = situation.picture.locked(section)
        if locked is None:
            yield Refusal(Reason.STATE_UNKNOWN, section)
        elif locked and section not in explained:
            yield Refusal(Reason.SECTION_LOCKED, section)


def switches_can_be_thrown(route: Route, situation: Situation) -> Refusals:
    for switch, position in route.positions.items():
        if situation.picture.position(switch) not in (position, None):
            for rule in switch_rules.TO_MOVE + switch_rules.TO_UNLOCK:
                yield from rule(situation.line.switches[switch], situation)


def nothing_is_moving_in_its_sections(route: Route, situation: Situation) -> Refusals:
    """A switch off the path can still lie in a section that the route would lock."""
    moving = [
        switch
        for other in situation.being_set(route.station)
        if other is not route
        for switch in situation.picture.not_in_position(other.positions)
    ]
    moving += [
        command.switch
        for command in situation.all_in_flight()
        if isinstance(command, ThrowSwitch | AuxiliaryThrow)
    ]
    for switch in moving:
        sections = situation.line.switches[switch].sections
        if switch not in route.held_by and not set(sections).isdisjoint(route.sections):
            yield Refusal(Reason.COMMAND_IN_FLIGHT, switch)


def switches_lie_for_it(route: Route, situation: Situation) -> Refusals:
    for switch, position in route.positions.items():
        if situation.picture.position(switch) not in (position, None):
            yield Refusal(Reason.SWITCH_OUT_OF_POSITION, switch)


def route_stands(route: Route, situation: Situation) -> Refusals:
    if situation.standing.get(route):
        return
    # A route locked before this centre first heard from the post can be cancelled all the same.
    whole = set(route.sections_to_prove_free)
    presumed = situation.standing.presumed(route.station)
    if not any(claim.route is route and claim.held >= whole for claim in presumed):
        being_set = route in situation.being_set(route.station)
        reason = Reason.ROUTE_BEING_SET if being_set else Reason.ROUTE_NOT_SET
        yield Refusal(reason, route.start, route.id)


def route_is_not_entered(route: Route, situation: Situation) -> Refusals:
    claim = situation.standing.get(route)
    occupied = any(situation.picture.occupied(s) for s in route.sections_to_prove_free)
    if claim.is_entered(situation.picture) if claim else occupied:
        yield Refusal(Reason.ROUTE_IN_USE, route.start, route.id)


def route_is_not_being_cancelled(route: Route, situation: Situation) -> Refusals:
    if any(isinstance(command, CancelRoute) for command in situation.commands_for(route.id)):
        yield Refusal(Reason.COMMAND_IN_FLIGHT, route.start, route.id)


def signal_is_not_being_cleared(route: Route, situation: Situation) -> Refusals:
    if any(isinstance(command, ClearSignal) for command in situation.commands_for(route.start)):
        yield Refusal(Reason.COMMAND_IN_FLIGHT, route.start, route.id)


TO_SET = [route_is_not_set_yet, switches_can_be_thrown]
TO_LOCK = [
    no_hostile_route_stands,
    no_hostile_route_is_being_set,
    route_sections_are_unlocked,
    nothing_is_moving_in_its_sections,
]
# Calling-on does without these.
TO_PROVE_CLEAR = [
    route_sections_are_free,
    shunting_destination_is_known,
    fouling_sections_are_free,
    first_blocks_are_free,
    first_block_signal_can_show_red,
]
TO_SIGNAL = [
    switches_are_detected,
    switches_can_be_used,
    nothing_is_blocked,
    no_track_is_protected,
    no_shunter_can_reach_the_track,
    no_artificial_release_is_running,
    line_is_set_for_departure,
    line_is_not_being_turned,
    next_station_has_consented,
    key_staff_is_in_place,
    signal_is_closed,
]
TO_CLEAR_AGAIN = [switches_lie_for_it, signal_is_not_being_cleared]
TO_COMMAND_STANDING = [route_stands, route_is_not_entered, route_is_not_being_cancelled]

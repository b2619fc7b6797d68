"""Rules for fleeting, calling-on, artificial release and level crossings."""

from peregon.interlocking.situation import Refusals, Situation
from peregon.line.objects import LevelCrossing, Section, SignalKind
from peregon.line.routes.route import Route
from peregon.protocol.refusals import Reason, Refusal


def _is_on_right_line_of_double(route: Route, situation: Situation) -> bool:
    line = situation.line
    track = line.track_of(route.end if route.line_track else route.approach)
    direction = route.direction or line.plan.before_signal[route.start].direction
    return bool(track and not track.semi_automatic and track.normal_direction is direction)


def route_is_straight_on_a_double_line(route: Route, situation: Situation) -> Refusals:
    straight = not (route.is_shunting or route.variant or route.diverging_speed)
    if not (straight and _is_on_right_line_of_double(route, situation)):
        yield Refusal(Reason.NOT_FITTED, route.start, route.id)


def signal_has_calling_on(route: Route, situation: Situation) -> Refusals:
    is_exit = situation.line.signals[route.start].role is SignalKind.EXIT
    if route.is_shunting or (
        (is_exit or route.line_track) and not _is_on_right_line_of_double(route, situation)
    ):
        yield Refusal(Reason.NOT_FITTED, route.start)


def crossings_are_closed(route: Route, situation: Situation) -> Refusals:
    for section in route.sections:
        for crossing in situation.line.crossings_on.get(section, ()):
            if not situation.picture.flag(crossing.id, "closed"):
                yield Refusal(Reason.CROSSING_OPEN, crossing.id)


def route_is_whole_and_at_rest(route: Route, situation: Situation) -> Refusals:
    claim = situation.standing.get(route)
    if claim and len(claim.held) < len(route.sections):
        yield Refusal(Reason.ROUTE_IN_USE, route.start, route.id)
    elif situation.commands_for(route.id):
        yield Refusal(Reason.COMMAND_IN_FLIGHT, route.start, route.id)


def section_is_locked(section: Section, situation: Situation) -> Refusals:
    locked = situation.picture.locked(section.id)
    if not locked:
        yield Refusal(
            Reason.STATE_UNKNOWN if locked is None else Reason.SECTION_NOT_LOCKED, section.id
        )


def section_is_not_being_released(section: Section, situation: Situation) -> Refusals:
    yield from situation.prove_not(section.id, "releasing", Reason.RELEASE_RUNNING)


def no_signal_leads_over_it(section: Section, situation: Situation) -> Refusals:
    for claim in situation.standing.at.get(section.station or "", {}).values():
        signal = claim.route.start
        opening = situation.commands_for(signal) or situation.commands_for(claim.route.id)
        if section.id in claim.held and (situation.picture.is_open(signal) or opening):
            yield Refusal(Reason.SIGNAL_OPEN, signal, claim.route.id)


def no_route_runs_over_it(crossing: LevelCrossing, situation: Situation) -> Refusals:
    for claim in situation.standing.at.get(crossing.station or "", {}).values():
        if crossing.section in claim.held:
            yield Refusal(Reason.CROSSING_IN_USE, crossing.id, claim.route.id)


TO_FLEET = [route_is_straight_on_a_double_line]
TO_CALL_ON = [signal_has_calling_on, crossings_are_closed, route_is_whole_and_at_rest]
TO_RELEASE = [section_is_locked, section_is_not_being_released, no_signal_leads_over_it]
TO_OPEN_CROSSING = [no_route_runs_over_it]

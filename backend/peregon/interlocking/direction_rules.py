"""When a line track's direction may change."""

from peregon.interlocking.situation import Refusals, Situation
from peregon.line.objects import LineTrack
from peregon.protocol.refusals import Reason, Refusal


def line_is_reversible(track: LineTrack, situation: Situation) -> Refusals:
    if not track.reversible:
        yield Refusal(Reason.NOT_REVERSIBLE, track.id)


def direction_is_known(track: LineTrack, situation: Situation) -> Refusals:
    if situation.picture.direction(track.id) is None:
        yield Refusal(Reason.STATE_UNKNOWN, track.id)


def line_is_free(track: LineTrack, situation: Situation) -> Refusals:
    for block in track.blocks:
        yield from situation.prove_free(block, Reason.BLOCK_OCCUPIED)


def no_departure_stands(track: LineTrack, situation: Situation) -> Refusals:
    for station in filter(None, (track.start, track.end)):
        for claim in situation.claims(station):
            route = claim.route
            if route.line_track != track.id or route.sections[-1] not in claim.held:
                continue
            if claim.presumed:
                yield Refusal(Reason.SECTION_LOCKED, route.sections[-1])
            else:
                yield Refusal(Reason.DEPARTURE_SET, route.start, route.id)


def no_departure_is_being_set(track: LineTrack, situation: Situation) -> Refusals:
    for station in filter(None, (track.start, track.end)):
        for route in situation.being_set(station):
            if route.line_track == track.id:
                yield Refusal(Reason.DEPARTURE_SET, route.start, route.id)


def both_ends_are_known(track: LineTrack, situation: Situation) -> Refusals:
    """A silent station may have a departure set."""
    for block in dict.fromkeys((track.blocks[0], track.blocks[-1])):
        for section in situation.line.plan.neighbours(block):
            if situation.line.sections[section].station and (
                situation.picture.locked(section) is None
            ):
                yield Refusal(Reason.STATE_UNKNOWN, section)


def staff_is_in_place(track: LineTrack, situation: Situation) -> Refusals:
    yield from situation.prove_not(track.id, "staff_out", Reason.STAFF_OUT)


def no_change_is_in_flight(track: LineTrack, situation: Situation) -> Refusals:
    if situation.commands_for(track.id):
        yield Refusal(Reason.COMMAND_IN_FLIGHT, track.id)


def no_train_is_on_the_line(track: LineTrack, situation: Situation) -> Refusals:
    """Where the track circuits are set aside, the train numbers are still a witness."""
    for block in track.blocks:
        if number := situation.train_on(block):
            yield Refusal(Reason.TRAIN_ON_LINE, track.id, detail=number)


def line_counts_axles(track: LineTrack, _: Situation) -> Refusals:
    if not track.semi_automatic:
        yield Refusal(Reason.NOT_FITTED, track.id)


TO_TURN = [line_is_reversible]
TO_PROVE_FREE = [line_is_free]
TO_TAKE_AS_FREE = [no_train_is_on_the_line]
TO_RESET = [line_counts_axles]
TO_WORK = [
    direction_is_known,
    no_departure_stands,
    no_departure_is_being_set,
    both_ends_are_known,
    staff_is_in_place,
    no_change_is_in_flight,
]

"""Makes a new train of an occupancy that no known train explains."""

from peregon.district.tracking.moves import Moves
from peregon.district.tracking.paths import turned_round, ways_out
from peregon.district.tracking.roster import Roster
from peregon.district.tracking.train import Train
from peregon.interlocking.situation import Situation
from peregon.line.plan import NodeKind, Step


def place_newcomer(
    train: Train, section: str, towards: str | None, roster: Roster, situation: Situation
) -> None:
    """Put it on a section, facing the way that the evidence suggests."""
    line, picture, moves = situation.line, situation.picture, Moves(situation, roster)
    track = line.track_of(section)
    direction = track and picture.direction(track.id)

    def clues(step: Step) -> tuple[bool, ...]:
        in_throat = section not in line.station_tracks
        return (
            any(out.section == towards for out in ways_out(step, picture)),
            bool(direction and step.direction is direction)
            or (in_throat and moves.has_route(step)),
            step.reverse.node.kind is NodeKind.BOUNDARY or step is line.track_ends.get(section),
        )

    entrances = line.plan.entrances(section) or line.plan.steps_in[section]
    entrance = max(entrances, key=lambda step: (clues(step), moves.is_passable(step)))
    roster.faulty.discard(section)
    roster.place(train, entrance, None)
    if any(clues(entrance)):
        roster.learn_heading(train)
    else:
        train.direction = None


def spread_over_strays(
    train: Train, time: float | None, roster: Roster, situation: Situation
) -> None:
    picture = situation.picture
    roster.advance_over_strays(train, time)
    while behind := [
        step
        for step in ways_out(turned_round(train.entrances[:1], picture)[0], picture)
        if step.section in roster.strays
    ]:
        roster.extend_tail(train, turned_round(behind[:1], picture)[0])

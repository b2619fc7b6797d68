"""Gives missing trains back their place after a silent post, a restart or a long loss of shunt."""

from peregon.district.tracking.moves import Moves
from peregon.district.tracking.paths import way_ahead
from peregon.district.tracking.roster import Roster
from peregon.district.tracking.train import Train
from peregon.interlocking.situation import Situation
from peregon.line.plan import NodeKind, Step

_FASTEST = 45.0  # m/s
_SLACK = 3000.0  # m
_BRIEF = 60.0  # after a gap this short, the moves within it are timed well enough for the graph


def reunite(roster: Roster, situation: Situation, now: float, *, past_unknown: bool) -> None:
    """Each train takes the first unexplained occupancy on its way; trains keep their order.

    While a post is silent no route can be set there, so a train can only have gone where the
    switches still lead. `past_unknown` lets it be found beyond sections that are still unknown.
    """
    missing = [train for train in roster.trains.values() if train.missing]
    for train in missing:
        _choose_track(train, missing, roster, situation)
    ways = {train: _way(train, roster, situation, now, past_unknown) for train in missing}
    last_seen = {section: train for train in missing for section in train.sections}
    moves = Moves(situation, roster)

    def precedence(train: Train) -> tuple[int, bool]:
        """The hindmost goes first; of two that stood side by side, the one that had a route."""
        trains_ahead = len({last_seen.get(step.section, train) for step in ways[train]})
        onward = ways[train][len(train.entrances) :]
        return trains_ahead, bool(onward) and moves.has_route(onward[0])

    for train in sorted(missing, key=precedence, reverse=True):
        way = ways[train]
        found = next((i for i, step in enumerate(way) if step.section in roster.strays), None)
        if found is None and roster.is_unexplained(train.head.section):
            found = len(train.entrances) - 1  # it may still be inside a faulty section
        if found is None:
            if _has_left(way, situation):
                if now - train.seen_at <= _BRIEF:  # it has passed every station on that way
                    _move(train, way, len(way) - 1, roster, now)
                roster.remove(train)
            continue
        reach = found + 1
        while (
            reach < len(way)
            and way[reach].section in roster.strays
            # Where another train was, the rest of the occupancy may be that train's.
            and all(last_seen.get(s.section, train) is train for s in way[found : reach + 1])
        ):
            reach += 1
        _move(train, way[:reach], found, roster, now)


def _choose_track(train: Train, missing: list[Train], roster: Roster, situation: Situation) -> None:
    """A train that was reported at a station, on no named track, takes an occupied one."""
    station, taken = train.any_track_at, {t.head.section for t in missing if not t.any_track_at}
    if not (station and train.direction and train.visit):
        return
    steps = situation.line.receiving_steps(station, train.direction)
    found = [s for s in steps if s.section in roster.strays and s.section not in taken]
    leads_out = (s for s in steps if any(o.direction for o in way_ahead(s, situation.picture)))
    if all(situation.picture.occupied(step.section) is not None for step in steps):
        step = next(iter(found), None) or next(leads_out, train.head)
        train.entrances, train.visit.track, train.any_track_at = [step], step.section, None


def _way(
    train: Train, roster: Roster, situation: Situation, now: float, past_unknown: bool
) -> list[Step]:
    picture = situation.picture
    way = list(train.entrances)
    if not past_unknown and any(picture.occupied(section) is None for section in train.sections):
        return way
    reach = (now - train.seen_at) * _FASTEST + _SLACK
    for step in way_ahead(train.head, picture) if train.heading_known else ():
        track = situation.line.track_of(step.section)
        opposed = track and picture.direction(track.id) not in (step.direction, None)
        unknown = picture.occupied(step.section) is None and not past_unknown
        # Two crossovers can lead back into a section, but no route does.
        taken = step.section in roster.on or any(step.section == s.section for s in way)
        if reach < 0 or opposed or unknown or taken:
            break
        way.append(step)
        reach -= situation.line.sections[step.section].length
    return way


def _has_left(way: list[Step], situation: Situation) -> bool:
    return way[-1].node.kind is NodeKind.BOUNDARY and all(
        situation.picture.occupied(step.section) is False for step in way
    )


def _move(train: Train, way: list[Step], tail: int, roster: Roster, now: float) -> None:
    time = (train.seen_at + now) / 2 if now - train.seen_at <= _BRIEF else None
    known = len(train.entrances)
    # A train behind may already have been found on sections that this one has passed.
    followers = {s.section: roster.on[s.section] for s in way if s.section in roster.on}
    train.entrances, train.missing = way[:known], False
    for step in way[known:]:
        roster.advance(train, step, time)
    for _ in range(tail):
        roster.drop_tail(train, time)
    roster.on |= followers
    for section in train.sections:
        roster.claim(train, section)
    train.seen_at = now

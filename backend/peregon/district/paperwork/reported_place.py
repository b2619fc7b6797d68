"""Puts an unseen train where a spoken report says it is, so that tracking finds it again."""

from collections.abc import Iterable

from peregon.district.tracking.tracker import FORGET_LOST_AFTER, Tracker
from peregon.district.tracking.train import Thread, Train
from peregon.graph.events import Event
from peregon.graph.itinerary import Leg, legs_from
from peregon.graph.visit import Visit
from peregon.interlocking.situation import Situation
from peregon.interlocking.subjects import exact_id
from peregon.line.model import Line
from peregon.line.norms import leading_number
from peregon.line.objects import Direction
from peregon.line.plan import Step

_STILL_THERE = 8 * FORGET_LOST_AFTER  # an older report says nothing of where a train is now


def track_for(typed: str | None, station: str, beside: Iterable[Event], line: Line) -> str:
    """The track given, or that of the train's other event there; empty if nobody said."""
    if typed is None:
        return next((event.track for event in beside if event.station == station), "")
    tracks = line.tracks_by_name(station)
    return tracks[exact_id(typed, tracks, f"track at {line.stations[station].name} named")]


def place_as_reported(
    thread: Thread, event: Event, tracker: Tracker, situation: Situation, now: float
) -> None:
    """`event` is the thread's latest. A train that the track circuits show stays where it is."""
    roster, line, picture = tracker.roster, situation.line, situation.picture
    train = roster.trains.get(thread.id)
    if train and not train.missing:
        if train.visit and train.visit.station == event.station:  # so it is not recorded twice
            train.visit.arrived = True
            train.visit = train.visit if event.kind == "arrival" else None
        return
    if train is None:
        namesake = any(other.number == thread.number for other in roster.trains.values())
        unseen = line.stations[event.station].post not in picture.online
        if namesake or not unseen or now - event.time > _STILL_THERE:
            return
    direction = (train and train.direction) or (
        Direction.ODD if leading_number(thread.number) % 2 else Direction.EVEN
    )
    run = train.run if train else tracker.numbering.run_of(thread)
    call = run and run.call_at(event.station, event.time)
    legs = [leg for leg in legs_from(event.station, line) if leg.direction is direction]
    onward = call.onward if call and call.onward else next(iter(legs), None)
    step = _on_track(event, direction, situation) if event.kind == "arrival" else _on(onward, line)
    if step is None:
        return
    train = train or Train(
        thread.id, [], thread.number, thread.category, thread.provisional, run, card=thread.card
    )
    train.line = line
    train.entrances, train.direction, train.heading_known = [step], direction, True
    train.missing, train.seen_at, train.marks, train.visit = True, event.time, [], None
    train.any_track_at = event.station if event.kind == "arrival" and not event.track else None
    if event.kind == "arrival":
        train.visit = Visit(event.station, step.section, 0, rests_at=event.time, arrived=True)
    roster.trains[train.id] = train


def _on(leg: Leg | None, line: Line) -> Step | None:
    if leg is None:
        return None
    return line.block_step(leg.track.blocks_towards(leg.direction)[0], leg.direction)


def _on_track(event: Event, direction: Direction, situation: Situation) -> Step | None:
    return next(
        (
            step
            for step in situation.line.receiving_steps(event.station, direction)
            if event.track in ("", step.section)
        ),
        None,
    )

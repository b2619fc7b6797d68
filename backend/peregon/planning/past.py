"""What trains have just done. An interval may still be running from it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from peregon.district.tracking.train import Train
from peregon.graph.itinerary import Leg
from peregon.line.model import Line

_STATIONS_KEPT = 4


class Past(NamedTuple):
    """A train at a station. It is sent to the planner's process, so it names its line by id."""

    station: str
    came_by: str | None
    arrival: float | None
    departure: float | None


def past_of(train: Train, entry: Leg | None, line: Line) -> tuple[Past, ...]:
    """At the station where it is, or which it has last left."""
    here, visit = line.sections[train.head.section].station, train.visit
    if not (station := entry.track.sender(entry.direction) if entry else here):
        return ()
    # From a copy, since a visit gives each of its events only once.
    closing = replace(visit).closing_events() if visit else []
    events = (train.last_event, *train.new_events, *closing)
    times = {event.kind: event.time for event in events if event and event.station == station}
    legs = [*(call.onward for call in train.run.calls), train.run.entry] if train.run else []
    if train.direction:
        legs += (Leg(track, train.direction) for track in line.line_tracks_at[station])
    came = (leg.track.id for leg in legs if leg and leg.to == station and leg.on_right_line)
    arrival, departure = (times.get(kind, times.get("pass")) for kind in ("arrival", "departure"))
    return (Past(station, next(came, None), arrival, departure),)


def recalled(earlier: Iterable[Past], latest: Iterable[Past]) -> tuple[Past, ...]:
    """The district keeps only a train's last event, so the planner adds up what it is told."""
    known = {past.station: past for past in earlier}
    for past in latest:
        old = known.pop(past.station, past)
        known[past.station] = past._replace(
            arrival=past.arrival or old.arrival, departure=past.departure or old.departure
        )
    return tuple(known.values())[-_STATIONS_KEPT:]

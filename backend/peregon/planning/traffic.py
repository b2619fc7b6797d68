"""What the planner is told of a district at one moment: plain data, for another process."""

from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple

from peregon.district.automation.berths import onward_legs
from peregon.district.automation.outlook import outlook_of
from peregon.district.automation.plan import key_of
from peregon.district.district import District
from peregon.district.tracking.numbering import LATEST
from peregon.district.tracking.train import Train
from peregon.graph.itinerary import Leg
from peregon.graph.runs import Run
from peregon.line.norms import Category
from peregon.line.objects import Direction, Position
from peregon.planning.past import Past, past_of
from peregon.protocol.papers.marks import BARS_ROUTES
from peregon.protocol.plan import Pin
from peregon.protocol.times import to_seconds
from peregon.traction.performance import Performance
from peregon.traction.stock import train_of

HORIZON = 4 * 3600
MOST_TRAINS = 150
OVERRUN = 600.0  # seconds more that late work, or a silence, is taken to last
_SILENT_AFTER = 60.0  # seconds; a link that drops for a moment must not move a meet
Way = tuple[str, Direction]  # a line track, and the direction on it


class Booked(NamedTuple):
    station: str
    onward: Way | None
    arrival: float | None = None
    departure: float | None = None
    track: str | None = None


@dataclass(frozen=True, slots=True)
class Whereabouts:
    sections: tuple[str, ...]  # tail first
    since: float  # when its head came into the last
    stands: bool  # on a station track
    routes: tuple[str, ...]  # that it is in or has been given
    locked: frozenset[str]  # their sections that still are


@dataclass(frozen=True, slots=True)
class Journey:
    key: str
    train: str | None
    number: str
    category: Category
    performance: Performance
    entry: Way | None  # the line by which it comes to its first call
    calls: tuple[Booked, ...]
    not_before: float  # it enters the district, or moves on
    place: Whereabouts | None = None
    past: tuple[Past, ...] = ()  # oldest first; given only where the line file states intervals

    def boards_at(self, call: Booked) -> bool:
        return self.category.carries_passengers and (call.departure or 0) > (call.arrival or 0)

    @property
    def timing_points(self) -> list[Booked]:
        """Its delay is the mean over these: its passenger stops and its last station."""
        return [c for c in self.calls if c.departure and (c is self.calls[-1] or self.boards_at(c))]


class Window(NamedTuple):
    sections: tuple[str, ...]
    start: float
    end: float
    speed: float = 0  # km/h; 0 is closed


@dataclass(frozen=True, slots=True)
class Traffic:
    now: float
    journeys: tuple[Journey, ...]
    windows: tuple[Window, ...]
    blocked: frozenset[str]  # switches and signals
    pins: tuple[Pin, ...]
    others: tuple[tuple[str, str], ...]  # key and number of trains that go nowhere
    jammed: frozenset[tuple[str, Position]] = frozenset()  # what switches may not manage
    silent: tuple[str, ...] = ()  # stations at which no route can be set


def traffic_of(district: District, now: float) -> Traffic:
    line, tracker = district.line, district.tracker
    journeys, others = [], []
    for train in tracker.roster.trains.values():
        if journey := _under_way(train, district, now):
            journeys.append(journey)
        else:
            others.append((key_of(train), train.number))
    for run in district.schedule.runs_between(now - HORIZON, now + HORIZON):
        due = tracker.numbering.due(run)
        is_awaited = now - LATEST < due < now + HORIZON and not tracker.numbering.has_run(run.id)
        if run.entry and is_awaited and len(journeys) < MOST_TRAINS:
            # The later it is without a word, the longer it is likely to stay away.
            entering = due if due > now else now + 30 + (now - due) / 2
            journeys.append(_journey(run, entering))
    moving = {section for j in journeys if j.place for section in j.place.sections}
    windows = [
        Window((section,), now, inf)
        for section in line.station_tracks
        if section not in moving and district.situation.picture.occupied(section)
    ]
    blocks = district.situation.blocks
    for thing in blocks:
        if track := line.line_tracks.get(thing):
            windows.append(Window(track.blocks, now, inf))
        elif thing in line.sections:
            windows.append(Window((thing,), now, inf))
    for mark in district.paperwork.marks.live.values():
        if mark["kind"] in (*BARS_ROUTES, "restriction"):
            end = to_seconds(mark["planned_end"]) if mark["planned_end"] else inf
            span = to_seconds(mark["start"]), end if end > now else now + OVERRUN
            windows.append(Window(tuple(mark["sections"]), *span, mark.get("speed", 0)))
    pins = tuple(district.autodispatcher.pins)
    lying = district.situation.picture.position
    jammed = ((s, at) for s in district.setter.shunned for at in Position if lying(s) is not at)
    return Traffic(
        now,
        tuple(journeys),
        tuple(windows),
        frozenset(blocks),
        pins,
        tuple(others),
        frozenset(jammed),
        _silent_stations(district, now),
    )


def _silent_stations(district: District, now: float) -> tuple[str, ...]:
    """One whose post is out of service is worked by hand, and so holds no train."""
    posts = {
        post
        for post, view in district.bulletin.told("posts").items()
        if view["in_service"] and not view["online"]
        if now - to_seconds(view["since"]) >= _SILENT_AFTER
    }
    return tuple(s.id for s in district.line.stations.values() if s.post in posts)


def _way(leg: Leg | None) -> Way | None:
    return (leg.track.id, leg.direction) if leg else None


def _journey(run: Run, entering: float) -> Journey:
    calls = tuple(
        Booked(c.station, _way(c.onward), c.arrival, c.departure, c.track) for c in run.calls
    )
    return Journey(
        run.id, None, run.number, run.category, run.performance, _way(run.entry), calls, entering
    )


def _under_way(train: Train, district: District, now: float) -> Journey | None:
    line, situation = district.line, district.situation
    if not (train.heading_known and train.direction) or line.signal_to_signal:
        return None
    track = line.track_of(train.head.section)
    entry = Leg(track, train.head.direction) if track and train.head.direction else None
    station = entry.to if entry else line.sections[train.head.section].station
    calls: list[Booked] = []
    while station and all(call.station != station for call in calls):
        legs = onward_legs(train, station, situation, now)
        onward = legs[0] if len(legs) == 1 else None
        call = train.run and train.run.call_at(station, now)
        booked = (call.arrival, call.departure, call.track) if call else ()
        calls.append(Booked(station, _way(onward), *booked))
        station = onward.to if onward else None
    until = district.tracker.numbering.expected.get(key_of(train), now)
    place = _whereabouts(train, district)
    identity = key_of(train), train.id, train.number, train.category, _performance(train, district)
    past = past_of(train, entry, line) if line.intervals else ()
    return Journey(*identity, _way(entry), tuple(calls), max(until, now), place, past)


def _performance(train: Train, district: District) -> Performance:
    found = train.performance
    if train.category in district.line.trains:
        length = found.length if train.run or "length" in (train.card or ()) else None
        mass = train.card.get("mass") if train.card else None
        found = train_of(train.category, district.line, length, mass)
    if train.provisional:
        return replace(found, length=train.room_needed(district.schedule.longest_train))
    return found


def _whereabouts(train: Train, district: District) -> Whereabouts:
    line, situation, head = district.line, district.situation, train.head
    claims = situation.standing.at.get(line.sections[head.section].station or "", {}).values()
    own = [(c.route, c.held) for c in claims if head.section in c.held and head in c.route.steps]
    for route in outlook_of(train, situation).routes:
        own.append((route, frozenset(route.sections)))
    since = train.marks[-1][1] if train.marks else train.seen_at
    visit = train.visit
    stands = bool(visit and visit.track == head.section and (visit.arrived or not visit.rests_at))
    locked = frozenset[str]().union(*(held for _, held in own))
    return Whereabouts(tuple(train.sections), since, stands, tuple(r.id for r, _ in own), locked)

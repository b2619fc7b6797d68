"""How far a train is signalled, and the first station signal that will stop it."""

from dataclasses import dataclass

from peregon.district.tracking.train import Train
from peregon.interlocking.situation import Situation
from peregon.line.objects import LineTrack, Signal, SignalKind
from peregon.line.routes.route import Route


@dataclass(slots=True)
class Outlook:
    train: Train
    signal: Signal | None = None  # the first one that has no route for it
    blocks_away: int = 0
    queued: bool = False  # another train is between it and that signal
    line_track: LineTrack | None = None  # the line that it is on, or is signalled onto
    track: str | None = None  # the station track that it is on, or is signalled onto
    route: Route | None = None  # the last route on its way
    unconfirmed: bool = False  # a route on its way is still being set, and may fail
    stuck_at: Route | None = None  # locked for it, with the signal closed
    routes: tuple[Route, ...] = ()  # all on its way


def outlook_of(train: Train, situation: Situation) -> Outlook:
    line, picture = situation.line, situation.picture
    outlook = Outlook(train)
    step, section, seen = train.head, None, set()
    while step not in seen:  # a track may come round to where it began
        seen.add(step)
        if step.section != section:
            entering, section = section is not None, step.section
            outlook.queued |= entering and picture.occupied(section) is not False
            if step.direction:
                outlook.line_track = line.track_of(section)
                outlook.blocks_away += 1
            elif section in line.station_tracks:
                outlook.track, outlook.line_track = section, None
        signal = step.signal
        if signal and signal.governs_trains and signal.role is not SignalKind.BLOCK:
            route = None if outlook.queued else _route_from(signal, outlook, situation)
            if route is None:
                outlook.signal = signal
                return outlook
            outlook.route, outlook.routes = route, (*outlook.routes, route)
            step, section = route.steps[-1], route.sections[-1]
            if route.ends_on_track:
                outlook.track, outlook.line_track = section, None
            continue
        turn = step.follow(picture.position)
        if turn is None:
            break
        step = turn.step
    return outlook


def _route_from(signal: Signal, outlook: Outlook, situation: Situation) -> Route | None:
    for route in situation.being_set(signal.station or ""):
        if route.start == signal.id and not route.is_shunting:
            outlook.unconfirmed = True
            return route
    claim = situation.standing.from_signal(signal.id)
    if not claim or claim.route.is_shunting or claim.is_entered(situation.picture):
        return None
    if not situation.picture.is_open(signal.id):
        outlook.stuck_at = outlook.stuck_at or claim.route
    return claim.route

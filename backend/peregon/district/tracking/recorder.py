"""Turns a train's movements into events on the executed graph."""

from peregon.district.tracking.paths import steps_within
from peregon.district.tracking.train import Train
from peregon.graph.events import Event
from peregon.graph.visit import Visit
from peregon.interlocking.situation import Situation
from peregon.line.objects import Section
from peregon.traction.performance import KMH, SPEED_ON_YELLOW

_MARKS_KEPT = 8
_SPEED_BASE = 8.0  # seconds; over less, the timing of frames spoils a speed


class Recorder:
    """`time` is None for a move that nobody saw. The graph then has a gap, not a guess."""

    def __init__(self, situation: Situation) -> None:
        self._situation, self._line = situation, situation.line

    def head_entered(self, train: Train, behind: str | None, time: float | None) -> None:
        section, visit = self._line.sections[train.head.section], train.visit
        if visit and visit.track == section.id:
            visit.leaving_at = None
            return
        if visit and visit.track == behind:
            visit.leaving_at = time
        if visit and (visit.station != section.station or self._is_away(train, behind)):
            self.close_visit(train)
        if section.id in self._line.station_tracks:
            self._enter_track(train, section, time)
        if time is None:
            train.marks.clear()
        else:
            metres = sum(s.length for s in steps_within(train.head, self._situation.picture))
            train.marks = [*train.marks[-_MARKS_KEPT:], (section.id, time, metres)]

    def head_fell_back(self, train: Train, section: str) -> None:
        """The section ahead was never really occupied, or has lost its shunt."""
        train.marks = [mark for mark in train.marks if mark[0] != section]
        visit = train.visit
        if visit and visit.track == train.head.section:
            visit.leaving_at = None
        elif visit and visit.track == section and not visit.arrived:
            train.visit = None

    def tail_moved(self, train: Train, time: float | None) -> None:
        visit = train.visit
        if visit and visit.track == train.entrances[0].section:
            visit.inside_at = time

    def close_visit(self, train: Train) -> None:
        if train.visit:
            self._record(train, train.visit.closing_events())
            train.visit = None

    def tick(self, train: Train, now: float) -> bool:
        """Notice an arrival, or a delay that grows while the train stands. True on a change."""
        visit, delay = train.visit, train.delay
        if not visit or train.missing:
            return False
        events = visit.arrival(now)
        self._record(train, events)
        call = train.run and train.run.call_at(visit.station, now)
        if call and visit.arrived and not visit.leaving_at and now > call.departure + 60:
            train.delay = int((now - call.departure) // 60)
        return bool(events) or train.delay != delay

    def _is_away(self, train: Train, behind: str | None) -> bool:
        """With no block line to come to, a train has left once no station track lies ahead."""
        if not (self._line.signal_to_signal and train.visit) or behind == train.visit.track:
            return False
        steps = [train.head]
        for step in steps:
            if step.section in self._line.station_tracks:
                return False
            onward = (turn.step for turn in step.turns if turn.step not in steps)
            steps += (
                s for s in onward if self._line.sections[s.section].station == train.visit.station
            )
        return True

    def _enter_track(self, train: Train, track: Section, time: float | None) -> None:
        if train.visit and train.visit.arrived:  # shunted, or moved on to the next yard
            train.visit.track, train.visit.leaving_at = track.id, None
            return
        performance = train.performance
        call = train.run and train.run.call_at(track.station or "", time or train.seen_at)
        at_platform = bool(call and call.stops and train.category.carries_passengers)
        stop = performance.stopping_point(track.length, at_platform)
        starting_time = performance.time_from_rest(track.length - stop)
        train.visit = Visit(track.station or "", track.id, starting_time)
        if time is not None:
            limit = self._speed_limit(track)
            speed = min(self._speed(train, time) or limit, performance.top_speed)
            train.visit.rests_at = time + performance.time_to_stop(stop, speed, limit)

    def _speed_limit(self, track: Section) -> float:
        for claim in self._situation.standing.at[track.station or ""].values():
            if claim.route.sections[-1] == track.id and claim.route.diverging_speed:
                return min(claim.route.diverging_speed * KMH, SPEED_ON_YELLOW)
        return SPEED_ON_YELLOW

    def _speed(self, train: Train, now: float) -> float | None:
        distance = 0.0
        for _, time, metres in reversed(train.marks):
            distance += metres
            if now - time >= _SPEED_BASE:
                return distance / (now - time)
        return None

    def _record(self, train: Train, events: list[Event]) -> None:
        for event in events:
            train.new_events.append(event)
            train.recorded = True
            if call := train.run and train.run.call_at(event.station, event.time):
                planned = call.arrival if event.kind == "arrival" else call.departure
                train.delay = round((event.time - planned) / 60)

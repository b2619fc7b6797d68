"""Follows trains from one track circuit to the next."""

from peregon.district.ids import Ids
from peregon.district.tracking.numbering import Numbering
from peregon.district.tracking.paths import steps_within, turned_round, ways_out
from peregon.district.tracking.reunion import reunite
from peregon.district.tracking.roster import Roster
from peregon.district.tracking.train import Thread, Train
from peregon.graph.schedule import Schedule
from peregon.interlocking.situation import Situation
from peregon.line.plan import NodeKind, Step

FORGET_LOST_AFTER = 30 * 60


class Tracker:
    def __init__(self, situation: Situation, schedule: Schedule, ids: Ids) -> None:
        self._situation, self._schedule, self._ids = situation, schedule, ids
        self._line, self._picture = situation.line, situation.picture
        self._doubt = situation.line.timers.section_release
        self.roster = Roster(situation)
        self.numbering = Numbering(situation.line, schedule)
        self._just_left: dict[str, tuple[Train, Step, float]] = {}

    def restore(self, thread: Thread, now: float) -> None:
        """`now` is the last moment at which the centre was watching."""
        self.numbering.remember(thread)
        if thread.tracking:
            train = Train.from_thread(thread, self._line, self._schedule)
            train.seen_at = train.seen_at if thread.tracking.get("missing") else now
            self.roster.trains[train.id] = train
            if not train.entrances:
                self.roster.remove(train)

    def observe(self, before: dict[str, bool | None], now: float) -> None:
        """`before` holds the old occupancy of each section whose occupancy has just changed."""
        roster = self.roster
        occupied = [section for section in before if self._picture.occupied(section)]
        for section in occupied:
            self._picture.just_freed.pop(section, None)
            if section not in roster.on:
                roster.strays[section] = now
        if None in before.values():
            reunite(roster, self._situation, now, past_unknown=False)
        # One frame may carry a train over several sections, in any order.
        while any(s in roster.strays and self._join(s, before[s], now) for s in occupied):
            pass
        for section in occupied:
            if section in roster.strays:
                self._notice_movement(section, now)
        for section in before:
            if not self._picture.occupied(section):
                self._vacate(section, now)

    def tick(self, now: float) -> None:
        roster, just_freed = self.roster, self._picture.just_freed
        for section in [section for section, until in just_freed.items() if until <= now]:
            del just_freed[section]
        if believed := [s for s, since in roster.strays.items() if now - since >= self._doubt]:
            reunite(roster, self._situation, now, past_unknown=True)
            for section in believed:
                if section in roster.strays:
                    self._discover(section, now)
        for train in list(roster.trains.values()):
            if now - train.seen_at >= self._doubt and self._reads_free(train):
                self._vanish(train, now)
            elif roster.recorder.tick(train, now):
                roster.touch(train)

    def renumber(self, train: Train, number: str, now: float) -> None:
        self.numbering.assign(train, number, now)
        self.roster.touch(train)
        station = self._line.sections[train.head.section].station
        call = train.run and station and train.run.call_at(station, now)
        if call and call.onward and not train.heading_known and not train.missing:
            signal = steps_within(train.head, self._picture)[-1].signal
            if not signal or signal.direction is not call.onward.direction:
                self.roster.turn_round(train)
            self.roster.learn_heading(train)

    def _reads_free(self, train: Train) -> bool:
        return all(self._picture.occupied(step.section) is False for step in train.entrances)

    def _join(self, section: str, was: bool | None, now: float) -> bool:
        """Give a newly occupied section to the train that best explains it."""
        roster = self.roster
        if section in self._just_left:
            train, entrance, left_at = self._just_left.pop(section)
            still_behind = train.entrances[0] in ways_out(entrance, self._picture)
            if still_behind and now - left_at < self._doubt and not train.missing:
                roster.extend_tail(train, entrance)
                return True
        near = (roster.on.get(other) for other in self._line.plan.neighbours(section))
        moves = [move for t in dict.fromkeys(near) if t for move in self._moves(t, section)]
        if not moves:
            return False
        _, train, step, backwards = max(moves, key=lambda move: move[0])
        if backwards and train.heading_known and not self._has_route(step):
            if was is not None:
                return False
            # Its tail was under a silent post all along.
            roster.extend_tail(train, turned_round([step], self._picture)[0])
            return True
        if backwards:
            roster.turn_round(train)
        self._advance(train, step, now)
        return True

    def _moves(
        self, train: Train, section: str
    ) -> list[tuple[tuple[bool, ...], Train, Step, bool]]:
        """The ways in which a train could have come into a section, each with its likelihood."""
        ends = ((train.head, False), (turned_round(train.entrances[:1], self._picture)[0], True))
        return [
            ((self._has_route(step), not back, self._is_passable(step)), train, step, back)
            for end, back in ends
            for step in ways_out(end, self._picture)
            if step.section == section
        ]

    def _has_route(self, step: Step) -> bool:
        claims = self._situation.standing.at.get(self._line.sections[step.section].station or "")
        return any(
            step.section in claim.held and step in claim.route.steps
            for claim in (claims or {}).values()
        )

    def _is_passable(self, step: Step) -> bool:
        return bool(ways_out(step, self._picture))

    def _advance(self, train: Train, step: Step, now: float) -> None:
        self.roster.advance(train, step, now)
        self.roster.learn_heading(train)
        self._trim(train, now)

    def _vacate(self, section: str, now: float) -> None:
        self.roster.strays.pop(section, None)
        if train := self.roster.on.get(section):
            if self._picture.occupied(section) is False:
                self._picture.just_freed[section] = now + self._doubt
            self._trim(train, now)

    def _trim(self, train: Train, now: float) -> None:
        """Take the train off the sections at its ends that no longer show it."""
        roster, occupied = self.roster, self._picture.occupied
        train.seen_at = now
        if not any(map(occupied, train.sections)):
            self._slip_into_stray(train, now)
        while len(train.entrances) > 1 and not occupied(train.entrances[0].section):
            tail = roster.drop_tail(train, now)
            self._just_left[tail.section] = train, tail, now
        while len(train.entrances) > 1 and not occupied(train.head.section):
            roster.drop_head(train)
        if occupied(train.head.section) is None:
            roster.lose(train)

    def _slip_into_stray(self, train: Train, now: float) -> None:
        """It has left its sections, and one beside them is occupied: it set back with no route."""
        for section in self.roster.strays:
            for _, _, step, backwards in self._moves(train, section):
                if backwards:
                    self.roster.turn_round(train)
                self.roster.advance(train, step, now)
                self.roster.advance_over_strays(train, now)
                return

    def _vanish(self, train: Train, now: float) -> None:
        roster = self.roster
        if train.missing:
            if now - train.seen_at > FORGET_LOST_AFTER:
                roster.remove(train)
            return
        beside = (roster.on.get(s) for s in self._line.plan.neighbours(train.head.section))
        double = next((t for t in beside if t and t.provisional and not t.recorded), None)
        if train.head.node.kind is NodeKind.BOUNDARY or (train.provisional and not double):
            roster.remove(train)
        elif double:  # what was taken for a new train is this one
            roster.strays |= dict.fromkeys(double.sections, now)
            roster.remove(double)
            self._trim(train, now)
        else:
            roster.lose(train)

    def _notice_movement(self, section: str, now: float) -> None:
        """Two neighbours occupied one after the other are a train, without waiting."""
        for earlier in self._line.plan.neighbours(section):
            if self.roster.strays.get(earlier, now) < now:
                reunite(self.roster, self._situation, now, past_unknown=True)
                if earlier in self.roster.strays:
                    self._discover(earlier, now, towards=section)
                return

    def _discover(self, section: str, now: float, towards: str | None = None) -> None:
        roster, since = self.roster, self.roster.strays[section]
        entrances = self._line.plan.entrances(section) or self._line.plan.steps_in[section]
        track = self._line.track_of(section)
        direction = track and self._picture.direction(track.id)

        def clues(step: Step) -> tuple[bool, ...]:
            return (
                any(out.section == towards for out in ways_out(step, self._picture)),
                bool(direction and step.direction is direction) or self._has_route(step),
                step.reverse.node.kind is NodeKind.BOUNDARY,
            )

        entrance = max(entrances, key=lambda step: (clues(step), self._is_passable(step)))
        train = Train(self._ids.next("t", now), [], seen_at=now)
        roster.place(train, entrance, None)
        if any(clues(entrance)):
            roster.learn_heading(train)
        else:
            train.direction = None
        others = [other for other in roster.trains.values() if other is not train]
        self.numbering.identify(train, others, since)
        roster.advance_over_strays(train, now if towards else None)
        while behind := [
            step
            for step in ways_out(turned_round(train.entrances[:1], self._picture)[0], self._picture)
            if step.section in roster.strays
        ]:
            roster.extend_tail(train, turned_round(behind[:1], self._picture)[0])

"""Follows trains from one track circuit to the next."""

from peregon.district.ids import Ids
from peregon.district.tracking.discovery import place_newcomer, spread_over_strays
from peregon.district.tracking.moves import Move, Moves
from peregon.district.tracking.numbering import Numbering
from peregon.district.tracking.paths import steps_within, turned_round, ways_out
from peregon.district.tracking.reunion import reunite
from peregon.district.tracking.roster import Incident, Roster
from peregon.district.tracking.sightings import Sightings
from peregon.district.tracking.train import Thread, Train
from peregon.graph.schedule import Schedule
from peregon.interlocking.picture import Occupancy
from peregon.interlocking.situation import Situation
from peregon.line.plan import NodeKind, Step

FORGET_LOST_AFTER = 30 * 60
_AT_REST_AFTER = 240.0  # seconds in front of an entry signal


class Tracker:
    def __init__(self, situation: Situation, schedule: Schedule, ids: Ids) -> None:
        self._situation, self._schedule, self._ids = situation, schedule, ids
        self._line, self._picture = situation.line, situation.picture
        self._doubt = situation.line.timers.section_release
        self.roster = Roster(situation)
        self.numbering = Numbering(situation.line, schedule)
        self.sightings = Sightings(situation)
        self._moves = Moves(situation, self.roster)
        self._from_nowhere: set[str] = set()  # last went from free to occupied with no train near
        self._fell_back: dict[str, float] = {}
        self._just_left: dict[str, tuple[Train, Step, float]] = {}
        self._behind: dict[str, Train] = {}  # blocks that became occupied just behind a train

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
            if section in roster.on and before[section] is False:
                roster.incidents.append(Incident("loss_of_shunt", section, roster.on[section]))
            elif section not in roster.on and section not in roster.faulty:
                roster.strays[section] = now
                self.sightings.note(section, now)
                (self._from_nowhere.discard if before[section] is None else self._from_nowhere.add)(
                    section
                )
        if None in before.values():
            reunite(roster, self._situation, now, past_unknown=False)
            # The rest of a train may lie under a post that came back sooner.
            beside = (other for s in occupied for other in self._line.plan.neighbours(s))
            for other in [s for s in beside if s in roster.strays and s not in before]:
                if other in roster.strays and other not in self._from_nowhere:
                    self._join(other, None, now)
        # One frame may carry a train over several sections, in any order.
        while any(s in roster.strays and self._join(s, before[s], now) for s in occupied):
            pass
        for section in occupied:
            if section in roster.strays:
                self._notice_movement(section, now)
        for section in before:
            if not self._picture.occupied(section):
                self._vacate(section, now)
        self.sightings.review(roster.strays)

    def tick(self, now: float) -> None:
        roster, just_freed = self.roster, self._picture.just_freed
        for section in [section for section, until in just_freed.items() if until <= now]:
            del just_freed[section]
        for section in [s for s, since in self._fell_back.items() if now - since >= self._doubt]:
            del self._fell_back[section]
            roster.incidents.append(Incident("false_occupancy", section))
        if believed := [s for s in roster.strays if now - self._stray_since(s) >= self._doubt]:
            reunite(roster, self._situation, now, past_unknown=True)
            for section in believed:
                if section in roster.strays:
                    self._believe(section, now)
            self.sightings.review(roster.strays)
        for train in list(roster.trains.values()):
            if now - train.seen_at >= self._doubt and self._reads_free(train):
                self._vanish(train, now)
                continue
            if roster.recorder.tick(train, now):
                roster.touch(train)
            if len(train.entrances) > 1 and not train.missing:
                self._shed_stuck_tail(train, now)

    def falsely_occupied(self) -> set[str]:
        """With the tracks on which something has appeared from nowhere and is still unnamed."""
        unexplained = {
            train.head.section
            for train in self.roster.trains.values()
            if train.provisional and not train.heading_known and not train.missing
        }
        return self.roster.faulty | (unexplained & self._from_nowhere)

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

    def _stray_since(self, section: str) -> float:
        latest = self.roster.strays[section]
        return latest if section in self._from_nowhere else self.sightings.since(section, latest)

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
                if was is False:
                    roster.incidents.append(Incident("loss_of_shunt", section, train))
                return True
        move = self._moves.likeliest_into(section)
        if move is None:
            return False
        train, first = move.train, move.steps[0]
        if move.backwards and train.heading_known and not self._moves.has_route(first):
            if was is None:  # its tail was under a silent post all along
                roster.extend_tail(train, turned_round([first], self._picture)[0])
            return was is None
        # Beyond a train that stands at a closed signal, one section alone is likelier a fault.
        stands = train.visit.arrived if train.visit else now - train.seen_at > _AT_REST_AFTER
        held = not move.backwards and self._moves.closed_signal_at_end(train.head, now)
        if stands and held and train.heading_known and len(move.steps) == 1:
            return False
        self._make(move, now)
        if self._fell_back.pop(section, None):
            roster.incidents.append(Incident("loss_of_shunt", section, train))
            roster.advance_over_strays(train, now)  # its head went on while it was unseen
        self._trim(train, now)
        return True

    def _make(self, move: Move, now: float) -> None:
        roster, train = self.roster, move.train
        if move.backwards:
            roster.turn_round(train)
        for step in move.steps:
            if signal := self._moves.closed_signal_at_end(train.head, now):
                roster.incidents.append(Incident("signal_passed", signal.id, train))
            roster.advance(train, step, now)
        roster.learn_heading(train)

    def _vacate(self, section: str, now: float) -> None:
        roster, is_free = self.roster, self._picture.occupied(section) is False
        if roster.strays.pop(section, None) and is_free and section in self._from_nowhere:
            roster.incidents.append(Incident("false_occupancy", section))
        if is_free and (section in roster.on or section in roster.faulty):
            self._picture.just_freed[section] = now + self._doubt
            roster.faulty.discard(section)
        if train := roster.on.get(section):
            self._trim(train, now)

    def _trim(self, train: Train, now: float) -> None:
        """Take the train off the sections at its ends that no longer show it."""
        roster, occupied = self.roster, self._picture.occupied
        train.seen_at = now
        shown = [s for s in train.sections if occupied(s) and s not in roster.faulty]
        last_is_faulty = train.head.section in roster.faulty
        # It has left its sections, and one beside them is occupied: it must be there.
        if not shown and not last_is_faulty and (move := next(self._moves.of(train), None)):
            self._make(move, now)
            roster.advance_over_strays(train, now)
        while len(train.entrances) > 1 and self._tail_has_left(train):
            tail = roster.drop_tail(train, now)
            self._just_left[tail.section] = train, tail, now
        while len(train.entrances) > 1 and not occupied(train.head.section):
            if occupied(train.head.section) is False:
                self._fell_back[train.head.section] = now
            roster.drop_head(train)
        if occupied(train.head.section) is None:
            roster.lose(train)

    def _tail_has_left(self, train: Train) -> bool:
        """A faulty section is left once a sound one ahead of it has been."""
        sections, occupied = train.sections, self._picture.occupied
        if sections[0] not in self.roster.faulty:
            return not occupied(sections[0])
        sound = next((s for s in sections[:-1] if s not in self.roster.faulty), None)
        return sound is not None and not occupied(sound)

    def _shed_stuck_tail(self, train: Train, now: float) -> None:
        """A circuit that stays occupied behind a train is faulty, not part of it."""
        sections, visit = train.sections, train.visit
        gaps = (i for i, s in enumerate(sections) if self._picture.occupancy(s) is Occupancy.FREE)
        behind = next(gaps, 0)
        if visit and visit.arrived and visit.track == sections[-1] and train.run:
            fits = self._line.sections[visit.track].length >= train.performance.length
            behind = len(sections) - 1 if fits else behind
        for _ in range(behind):
            section = self.roster.drop_tail(train, None).section
            if self._picture.occupied(section):
                self.roster.faulty.add(section)
        if behind:
            self._trim(train, now)

    def _vanish(self, train: Train, now: float) -> None:
        roster = self.roster
        if train.missing:
            if now - train.seen_at > FORGET_LOST_AFTER:
                roster.remove(train)
            return
        if self._has_set_back(train, now):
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
            if not self._is_beside_unknown(train.head.section):
                roster.incidents.append(Incident("loss_of_shunt", train.head.section, train))
            roster.lose(train)

    def _has_set_back(self, train: Train, now: float) -> bool:
        """The block behind it seemed faulty, until its own read free."""
        for section in self._line.plan.neighbours(train.entrances[0].section):
            if self._behind.get(section) is train and self.roster.is_unexplained(section):
                self.roster.faulty.discard(section)
                self.roster.strays[section] = now
                self._trim(train, now)
                return not self._reads_free(train)
        return False

    def _is_beside_unknown(self, section: str) -> bool:
        return None in map(self._picture.occupied, self._line.plan.neighbours(section))

    def _believe(self, section: str, now: float) -> None:
        """A train comes over a boundary, out of the unknown, or is put on a station track."""
        at_boundary = any(
            s.node.kind is NodeKind.BOUNDARY for s in self._line.plan.steps_in[section]
        )
        could_come = (
            at_boundary
            or section in self._line.track_ends
            or self._is_beside_unknown(section)
            or section not in self._from_nowhere
        )
        if could_come or section in self._line.station_tracks:
            self._discover(section, now)
        else:
            del self.roster.strays[section]
            self.roster.faulty.add(section)
            self._behind.pop(section, None)
            for beside in self._line.plan.neighbours(section):
                train = self.roster.on.get(beside)
                if train and self._line.track_of(beside) and self._line.track_of(section):
                    ahead = (step.section for step in ways_out(train.head, self._picture))
                    if section not in ahead:
                        self._behind[section] = train

    def _notice_movement(self, section: str, now: float) -> None:
        """Two neighbours occupied one after the other are a train, without waiting."""
        roster = self.roster
        for earlier in self._line.plan.neighbours(section):
            if roster.is_unexplained(earlier) and roster.strays.get(earlier, 0) < now:
                reunite(roster, self._situation, now, past_unknown=True)
                if roster.is_unexplained(earlier) and section in roster.strays:
                    self._discover(earlier, now, towards=section)
                return

    def _discover(self, section: str, now: float, towards: str | None = None) -> None:
        roster = self.roster
        since = self._stray_since(section) if section in roster.strays else now
        train, others = (
            Train(self._ids.next("t", now), [], seen_at=now, line=self._line),
            list(roster.trains.values()),
        )
        place_newcomer(train, section, towards, roster, self._situation)
        self.numbering.identify(train, others, since)
        spread_over_strays(train, now if towards else None, roster, self._situation)

"""One district, live. An input and its time go in; an outcome comes out."""

from peregon.district.alarms.watch import Watch
from peregon.district.automation.autodispatcher import Autodispatcher
from peregon.district.automation.route_setter import RouteSetter
from peregon.district.borders.borders import Borders
from peregon.district.bulletin import Bulletin
from peregon.district.desk.clerk import Clerk
from peregon.district.desk.control import Control
from peregon.district.desk.desk import Desk
from peregon.district.ids import Ids
from peregon.district.outcome import Entry, Outcome
from peregon.district.paperwork.paperwork import Paperwork
from peregon.district.past import Past, restore_locks, restore_orders
from peregon.district.publisher import Publisher
from peregon.district.tracking.tracker import Tracker
from peregon.graph.schedule import Schedule
from peregon.interlocking.situation import Situation
from peregon.line.model import Line
from peregon.protocol.borders import Word
from peregon.protocol.commands import Command, SetPostService
from peregon.protocol.frames import Frame, Result, Telesignal
from peregon.protocol.roles import Principal
from peregon.protocol.state import State
from peregon.protocol.values import CLOSED_ASPECTS, UNITS, Values

AUTOMATION_PERIOD = 2.0


class District:
    def __init__(
        self,
        line: Line,
        schedule: Schedule,
        now: float,
        *,
        speed: float = 1,
        automatic: bool = False,
        past: Past | None = None,
    ) -> None:
        """`automatic` switches route setting on at every station of a district with no past."""
        self.line, self.schedule = line, schedule
        self.situation = situation = Situation.unknown(line)
        ids, self.control = Ids(), Control(situation)
        self.tracker = Tracker(situation, schedule, ids)
        situation.train_on = self.tracker.roster.number_on
        self.autodispatcher = Autodispatcher(situation, self.tracker)
        self.setter = RouteSetter(
            situation, self.tracker.roster, schedule.longest_train, self.autodispatcher
        )
        self.watch = Watch(situation, self.tracker)
        clerk = Clerk(situation, self.control, self.tracker, self.setter.holds, self.watch.alarms)
        self.desk = Desk(situation, self.control, clerk, self.setter, ids)
        self.bulletin = Bulletin(past.state["seq"] if past else 0)
        self.paperwork = Paperwork(situation, self.control, self.tracker, self.bulletin, ids)
        self.borders = Borders(situation, self.tracker, self.bulletin)
        self._last_seq: dict[str, int] = {}  # of the posts that are in step
        self._automation_due = now
        self.has_store = True  # without it, automation gives no command
        self._publisher = Publisher(
            situation,
            self.bulletin,
            self.control,
            self.desk,
            self.tracker,
            self.setter,
            self.watch,
            self.paperwork,
            self.autodispatcher,
            self.borders,
        )
        self.set_speed(speed)
        for station in self.control.stations.values():
            station.automatic = automatic and not past
        if past:
            self._restore(past)
            self.autodispatcher.restore(past.memory.get("planning", {}), now)
        opening = Outcome(now, [Entry("start", None, {})])
        for object_id, values in situation.picture.values.items():
            self.bulletin.set("objects", object_id, values)
        for post in line.posts:
            self._publisher.post(post, now, starting=True)
        self.opening = self._publisher.close_desk_work(opening, None, list(line.stations))

    def state(self, now: float) -> State:
        return self.bulletin.state(now)

    def set_speed(self, speed: float) -> None:
        """Links and people keep to real time, so their allowances grow with the clock's speed."""
        self.desk.speed = self.watch.objects.speed = self.autodispatcher.speed = speed

    def receive(self, post: str, frame: Frame, now: float, author: str | None = None) -> Outcome:
        """`frame` has been through `read_frame`."""
        body = frame.model_dump(mode="json", exclude_none=True) | {"post": post}
        outcome = Outcome(now, [Entry(frame.type, author, body)])
        if isinstance(frame, Result):
            self.desk.orders.answer(post, frame)
        elif post not in self.control.out_of_service:
            outcome.wants_refresh = not self._take_telesignal(post, frame, outcome)
        return self._publisher.close(outcome)

    def lose_post(self, post: str, cause: str, now: float) -> Outcome:
        if post not in self._last_seq:
            return Outcome(now)
        outcome = Outcome(now, [Entry("post_lost", None, {"post": post, "cause": cause})])
        self._forget(post, outcome)
        return self._publisher.close(outcome)

    def hear(self, neighbour: str, word: Word | None, answering: bool, now: float) -> Outcome:
        """A neighbouring district's last word, and whether it is still there to stand by it."""
        if not self.borders.hear(neighbour, word, answering, now):
            return Outcome(now)
        body = {"district": neighbour, "answering": answering, "word": word}
        return self._publisher.close(Outcome(now, [Entry("neighbour", None, body)]))

    def submit(self, command: Command, who: Principal, now: float) -> Outcome:
        """The command's record is the outcome's first. Raises Forbidden or NameNotFound."""
        outcome = Outcome(now)
        self.desk.submit(command, who, outcome)
        self.autodispatcher.disturbances += 1
        for post in self.line.posts if isinstance(command, SetPostService) else ():
            if post in self.control.out_of_service:
                self._forget(post, outcome)
            self._publisher.post(post, now, starting=True)
        return self._publisher.close_desk_work(outcome, who.name)

    def confirm(self, command_id: str, who: Principal, now: float) -> Outcome:
        """Raises Forbidden or NotWaiting, and so does `withdraw`."""
        self.desk.confirm(command_id, who, outcome := Outcome(now))
        return self._publisher.close_desk_work(outcome, who.name)

    def withdraw(self, command_id: str, who: Principal, now: float) -> Outcome:
        self.desk.withdraw(command_id, who, outcome := Outcome(now))
        return self._publisher.close(outcome)

    def close_paperwork(self, outcome: Outcome, by: str | None) -> Outcome:
        """Ends an input that `paperwork` has written into an outcome."""
        self.autodispatcher.disturbances += bool(by and outcome.entries)
        return self._publisher.close_desk_work(outcome, by)

    def follow_timetable(self, outcome: Outcome) -> None:
        """After `schedule` has been revised: trains take their new paths, and screens ask again."""
        roster = self.tracker.roster
        for train in roster.trains.values():
            if train.run:
                train.run = self.schedule.run(train.run.id) or train.run
                roster.touch(train)
        self.setter.berths.longest_train = self.schedule.longest_train
        self.bulletin.revise("timetable", outcome.time)

    def tick(self, now: float) -> Outcome:
        outcome = Outcome(now)
        for command in self.desk.orders.expire(now):
            self.watch.traffic.report_no_effect(command, now)
            self.setter.note_failure(command, now)
        self.paperwork.marks.tick(outcome)
        self.tracker.tick(now)
        self.borders.review(now)
        self.watch.tick(now)
        self.desk.tick(outcome)
        if now >= self._automation_due and self.has_store:
            self._automation_due = now + AUTOMATION_PERIOD
            for command in self.setter.commands(now):
                self.desk.submit(command, None, outcome)
        return (
            self._publisher.close_desk_work(outcome, None)
            if outcome.commands
            else self._publisher.close(outcome)
        )

    def _take_telesignal(self, post: str, frame: Telesignal, outcome: Outcome) -> bool:
        """False if the frame cannot be used until the post sends a full one."""
        last, now, picture = self._last_seq.get(post), outcome.time, self.situation.picture
        if not frame.full:
            if last is not None and frame.seq <= last:
                return True
            if last is None or frame.seq > last + 1:
                self._forget(post, outcome)
                return False
        self._last_seq[post] = frame.seq
        if post not in picture.online:
            picture.online.add(post)
            self.autodispatcher.disturbances += 1  # trains may be waiting out its silence
            self._publisher.post(post, now)
        if frame.time:
            self.watch.note_clock(post, frame.time.timestamp() - now, now)
        if frame.full or frame.contradictions is not None:
            self.watch.note_contradictions(post, frame.contradictions or {}, now)
        if before := picture.update(frame.objects, post if frame.full else None):
            self._observe(before, outcome)
            self.desk.orders.observe(post)
        return True

    def _forget(self, post: str, outcome: Outcome) -> None:
        self._last_seq.pop(post, None)
        self.situation.picture.online.discard(post)
        self.desk.lose_post(post)
        self._publisher.post(post, outcome.time)
        self._observe(self.situation.picture.forget(post), outcome)

    def _observe(self, before: dict[str, Values], outcome: Outcome) -> None:
        picture, standing, now = self.situation.picture, self.situation.standing, outcome.time
        by_station: dict[str, list[str]] = {}
        occupancy = {}
        for object_id, old in before.items():
            new = picture.values[object_id]
            self.bulletin.set("objects", object_id, new)
            if station := self.line.objects[object_id].station:
                by_station.setdefault(station, []).append(object_id)
            if old.get("occupied") != new.get("occupied"):
                occupancy[object_id] = old["occupied"]
            if new.get("aspect") in CLOSED_ASPECTS and old["aspect"] not in CLOSED_ASPECTS:
                picture.closed_at[object_id] = now
            for name in UNITS:
                if new.get(name) not in (None, old.get(name)):
                    outcome.measurements.append((object_id, name, new[name]))
        for station, changed in by_station.items():
            stood = set(standing.at[station])
            standing.observe(station, changed, self.situation.being_set(station))
            for route in stood - standing.at[station].keys():
                self.bulletin.set("routes", route, None)
            self._publisher.station(station, None, outcome)
        if occupancy:
            self.tracker.observe(occupancy, now)
            if self.tracker.numbering.newcomers:
                self.borders.receive(now)
        # The field unlocks a section only once it has proved it free, so our doubt can end.
        for object_id, old in before.items():
            if old.get("locked") and picture.locked(object_id) is False:
                picture.just_freed.pop(object_id, None)
        self.watch.objects.observe(before, now)

    def _restore(self, past: Past) -> None:
        objects, roster, memory = self.line.objects, self.tracker.roster, past.memory
        self.control.restore(past.state, memory.get("seasonal", []))
        self.setter.holds.until = {
            i: at for i, at in memory.get("holds", {}).items() if i in objects
        }
        roster.faulty = {section for section in memory.get("faulty", ()) if section in objects}
        self.paperwork.marks.restore(past.state.get("marks", {}))
        self.paperwork.orders.restore(past.state.get("orders", {}), memory.get("last_order", 0))
        self.paperwork.handovers.offered = memory.get("handover")
        self.tracker.numbering.cards = memory.get("cards", {})
        self.tracker.numbering.expected = memory.get("expected", {})
        sightings = memory.get("sightings", {}).items()
        self.tracker.sightings.first = {i: at for i, at in sightings if i in self.line.line_tracks}
        self.borders.restore(memory.get("borders", {}))
        restore_locks(past.state, self.situation)
        restore_orders(past.state, self.situation, self.desk.orders)
        for thread in past.threads:
            self.tracker.restore(thread, past.time)
        roster.changed |= roster.trains
        for alarm_id, alarm in past.state["alarms"].items():
            if alarm["post"] in self.line.posts and alarm["object"] in (None, *objects):
                self.watch.alarms.listed[alarm_id] = alarm
                self.watch.alarms.changed.add(alarm_id)

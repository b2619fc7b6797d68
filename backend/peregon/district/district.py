"""One district, live. An input and its time go in; an outcome comes out."""

from dataclasses import dataclass, field
from typing import Any

from peregon.district.automation.route_setter import RouteSetter
from peregon.district.bulletin import Bulletin
from peregon.district.desk import Desk
from peregon.district.ids import Ids
from peregon.district.orders import Order
from peregon.district.outcome import Entry, Outcome
from peregon.district.tracking.tracker import Tracker
from peregon.district.tracking.train import Thread
from peregon.district.views import command_view, standing_view, thread_view, train_view
from peregon.graph.schedule import Schedule
from peregon.interlocking.situation import Situation
from peregon.interlocking.standing import Claim
from peregon.interlocking.subjects import resolve
from peregon.line.model import Line
from peregon.line.names import NameNotFound
from peregon.protocol.commands import COMMANDS, Command, FieldCommand, Status
from peregon.protocol.frames import Frame, Result, Telesignal
from peregon.protocol.state import PostView, State, StationView
from peregon.protocol.times import to_seconds, to_text
from peregon.protocol.values import Values

AUTOMATION_PERIOD = 2.0


@dataclass(frozen=True, slots=True)
class Past:
    """What the store kept of a district, to carry on from."""

    time: float
    state: State
    threads: list[Thread] = field(default_factory=list)  # recent ones, oldest first
    memory: dict[str, Any] = field(default_factory=dict)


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
        self.situation = Situation.unknown(line)
        ids = Ids()
        self.tracker = Tracker(self.situation, schedule, ids)
        self.setter = RouteSetter(self.situation, self.tracker.roster, schedule.longest_train)
        self.desk = Desk(self.situation, self.tracker, self.setter, ids, speed)
        self.bulletin = Bulletin(past.state["seq"] if past else 0)
        self._last_seq: dict[str, int] = {}  # of the posts that are in step
        self._automation_due = now
        self._memory: dict[str, Any] = {}
        if past:
            self._restore(past)
        elif automatic:
            self.setter.stations = set(line.stations)
        for object_id, values in self.situation.picture.values.items():
            self.bulletin.set("objects", object_id, values)
        for post in line.posts:
            self.bulletin.set("posts", post, PostView(online=False, since=to_text(now)))
        for station in line.stations:
            self._tell_station(station)
        self.opening = self._close(Outcome(now, [Entry("start", None, {})]))

    def state(self, now: float) -> State:
        return self.bulletin.state(now)

    def receive(self, post: str, frame: Frame, now: float, author: str | None = None) -> Outcome:
        """`frame` has been through `read_frame`."""
        body = frame.model_dump(mode="json", exclude_none=True) | {"post": post}
        outcome = Outcome(now, [Entry(frame.type, author, body)])
        if isinstance(frame, Result):
            self.desk.orders.answer(post, frame)
        else:
            outcome.wants_refresh = not self._take_telesignal(post, frame, now)
        return self._close(outcome)

    def lose_post(self, post: str, cause: str, now: float) -> Outcome:
        if post not in self._last_seq:
            return Outcome(now)
        self._forget(post, now)
        return self._close(Outcome(now, [Entry("post_lost", None, {"post": post, "cause": cause})]))

    def submit(self, command: Command, author: str, now: float) -> Outcome:
        """The command's record is the outcome's first. Raises NameNotFound."""
        outcome = Outcome(now)
        self.desk.submit(command, author, outcome)
        for station in self.line.stations if command.type == "set_automation" else ():
            self._tell_station(station)
        return self._close(outcome)

    def tick(self, now: float) -> Outcome:
        outcome = Outcome(now)
        self.desk.orders.tick(now)
        self.tracker.tick(now)
        if now >= self._automation_due:
            self._automation_due = now + AUTOMATION_PERIOD
            for command in self.setter.commands(now):
                self.desk.submit(command, None, outcome)
        return self._close(outcome)

    def _take_telesignal(self, post: str, frame: Telesignal, now: float) -> bool:
        """False if the frame cannot be used until the post sends a full one."""
        last = self._last_seq.get(post)
        if not frame.full:
            if last is not None and frame.seq <= last:
                return True
            if last is None or frame.seq > last + 1:
                self._forget(post, now)
                return False
        self._last_seq[post] = frame.seq
        self._set_online(post, True, now)
        picture = self.situation.picture
        before = picture.update(frame.objects, self.line.posts[post] if frame.full else ())
        if before:
            self._observe(before, now)
            self.desk.orders.observe(post)
        return True

    def _forget(self, post: str, now: float) -> None:
        self._last_seq.pop(post, None)
        self._set_online(post, False, now)
        self._observe(self.situation.picture.update({}, self.line.posts[post]), now)

    def _set_online(self, post: str, online: bool, now: float) -> None:
        posts = self.situation.picture.online
        if online != (post in posts):
            (posts.add if online else posts.discard)(post)
            self.bulletin.set("posts", post, PostView(online=online, since=to_text(now)))

    def _observe(self, before: dict[str, Values], now: float) -> None:
        picture = self.situation.picture
        by_station: dict[str, list[str]] = {}
        occupancy = {}
        for object_id, old in before.items():
            new = picture.values[object_id]
            self.bulletin.set("objects", object_id, new)
            if station := self.line.objects[object_id].station:
                by_station.setdefault(station, []).append(object_id)
            if old.get("occupied") != new.get("occupied"):
                occupancy[object_id] = old["occupied"]
        for station, changed in by_station.items():
            standing = set(self.situation.standing.at[station])
            self.situation.standing.observe(station, changed, self.situation.being_set(station))
            for route in standing - self.situation.standing.at[station].keys():
                self.bulletin.set("routes", route, None)
            self._tell_station(station)
        if occupancy:
            self.tracker.observe(occupancy, now)
        # The field unlocks a section only once it has proved it free, so our doubt can end.
        for object_id, old in before.items():
            if old.get("locked") and picture.locked(object_id) is False:
                picture.just_freed.pop(object_id, None)

    def _tell_station(self, station: str) -> None:
        automatic = station in self.setter.stations
        self.bulletin.set("stations", station, StationView(mode="dispatcher", automatic=automatic))
        for route, claim in self.situation.standing.at[station].items():
            self.bulletin.set("routes", route, standing_view(claim, self.situation.picture))

    def _close(self, outcome: Outcome) -> Outcome:
        """Gather what the input changed."""
        bulletin, orders, roster = self.bulletin, self.desk.orders, self.tracker.roster
        while orders.changed:
            order = orders.changed.pop(next(iter(orders.changed)))
            view = command_view(order, self.line)
            bulletin.set("commands", order.id, view)
            if not order.status.in_flight:
                del bulletin.told("commands")[order.id]
            if view not in outcome.commands:
                outcome.commands.append(view)
        while roster.changed:
            train = roster.changed.pop(next(iter(roster.changed)))
            told = bulletin.told("trains").get(train.id)
            thread = train.take_thread(self.line)
            outcome.threads.append(thread)
            renumbered = told and told["number"] != train.number and train.recorded
            if thread.new_events or renumbered:
                bulletin.announce("threads", train.id, thread_view(thread))
            bulletin.set(
                "trains", train.id, None if train.gone else train_view(train, self.situation)
            )
        if self.setter.holds.until != self._memory.get("holds", {}):
            outcome.memory = self._memory = {"holds": dict(self.setter.holds.until)}
        outcome.changes = bulletin.publish(outcome.time)
        if outcome.changes and not outcome.entries:
            outcome.entries.append(Entry("timer", None, {}))
        return outcome

    def _restore(self, past: Past) -> None:
        """Whatever the line file no longer has is let go."""
        line, state = self.line, past.state
        self.setter.stations = {
            station
            for station, view in state["stations"].items()
            if view["automatic"] and station in line.stations
        }
        holds = past.memory.get("holds", {})
        self.setter.holds.until = {held: at for held, at in holds.items() if held in line.objects}
        for route_id, standing in state["routes"].items():
            if route := line.routes.get(route_id):
                held = frozenset(standing["sections"]).intersection(route.sections)
                self.situation.standing.at[route.station][route_id] = Claim(route, held)
        for thread in past.threads:
            self.tracker.restore(thread, past.time)
        for train in self.tracker.roster.trains.values():
            self.tracker.roster.touch(train)
        # These are never sent again, but keep their reservations: the field may be obeying them.
        for view in state["commands"].values():
            command = COMMANDS.validate_python(view["command"])
            assert isinstance(command, FieldCommand)
            time, deadline = to_seconds(view["time"]), to_seconds(view["deadline"] or view["time"])
            order = Order(view["id"], command, view["author"], view["station"], time)
            order.status, order.deadline = Status(view["status"]), deadline
            try:
                self.desk.orders.open(order, resolve(command, line))
            except NameNotFound:
                order.status = Status.TIMED_OUT
                self.desk.orders.changed[order.id] = order

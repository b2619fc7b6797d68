"""Gathers what an input has changed in a district, for the screens and for the store."""

from typing import Any

from peregon.district.alarms.watch import Watch
from peregon.district.automation.autodispatcher import Autodispatcher
from peregon.district.automation.route_setter import RouteSetter
from peregon.district.borders.borders import Borders
from peregon.district.bulletin import Bulletin
from peregon.district.desk.control import Control
from peregon.district.desk.desk import Desk
from peregon.district.outcome import Entry, Outcome
from peregon.district.paperwork.paperwork import Paperwork
from peregon.district.tracking.tracker import Tracker
from peregon.district.views import command_view, standing_view, thread_view, train_view
from peregon.interlocking.situation import Situation
from peregon.protocol.state import PostView
from peregon.protocol.times import to_text


class Publisher:
    def __init__(
        self,
        situation: Situation,
        bulletin: Bulletin,
        control: Control,
        desk: Desk,
        tracker: Tracker,
        setter: RouteSetter,
        watch: Watch,
        paperwork: Paperwork,
        autodispatcher: Autodispatcher,
        borders: Borders | None = None,
    ) -> None:
        self._autodispatcher, self._borders = autodispatcher, borders
        self._situation, self._line, self.bulletin = situation, situation.line, bulletin
        self._control, self._desk, self._tracker = control, desk, tracker
        self._setter, self._watch, self._paperwork = setter, watch, paperwork
        self._memory: dict[str, Any] = {}

    def post(self, post: str, now: float, *, starting: bool = False) -> None:
        online = post in self._situation.picture.online
        in_service = post not in self._control.out_of_service
        told = self.bulletin.told("posts").get(post)
        since = told["since"] if told and told["online"] == online else to_text(now)
        self.bulletin.set(
            "posts", post, PostView(online=online, since=since, in_service=in_service)
        )
        self._watch.note_link(post, in_service and not online, now, starting=starting)

    def station(self, station: str, by: str | None, outcome: Outcome) -> None:
        previous = self._control.review_mode(station, by, outcome.time)
        view = self._control.stations[station].view()
        if previous:
            body = {"station": station, "previous": previous, "mode": view["mode"]}
            outcome.entries.append(Entry("handover", by, body))
        if view != self.bulletin.told("stations").get(station):
            self.bulletin.set("stations", station, view)
            self._setter.stations = self._control.automatic_stations
        for route, claim in self._situation.standing.at[station].items():
            self.bulletin.set("routes", route, standing_view(claim, self._situation.picture))

    def close_desk_work(
        self, outcome: Outcome, by: str | None, stations: list[str] | None = None
    ) -> Outcome:
        bulletin, blocks = self.bulletin, self._situation.blocks
        for station in stations or filter(None, (record["station"] for record in outcome.commands)):
            self.station(station, by, outcome)
        for object_id in {*blocks, *bulletin.told("blocks")}:
            bulletin.set("blocks", object_id, blocks.get(object_id))
        self._paperwork.handovers.lapse(outcome)
        for name, value in self._control.duty.items():
            bulletin.keep("duty", name, value)
        return self.close(outcome)

    def close(self, outcome: Outcome) -> Outcome:
        bulletin, orders, roster = self.bulletin, self._desk.orders, self._tracker.roster
        while orders.changed:
            order = orders.changed.pop(next(iter(orders.changed)))
            view = command_view(order, self._line)
            bulletin.set("commands", order.id, view)
            if order.status.is_final:
                del bulletin.told("commands")[order.id]
            if view not in outcome.commands:
                outcome.commands.append(view)
        while roster.changed:
            train = roster.changed.pop(next(iter(roster.changed)))
            told = bulletin.told("trains").get(train.id)
            thread = train.take_thread(self._line)
            outcome.threads.append(thread)
            renumbered = told and told["number"] != train.number and train.recorded
            if thread.new_events or renumbered:
                bulletin.announce(
                    "threads", train.id, thread_view(thread, train.run, train.last_event)
                )
                train.last_event = (train.last_event, *thread.new_events)[-1]
            now_shown = None if train.gone else train_view(train, self._situation)
            bulletin.set("trains", train.id, now_shown)
        self._watch.traffic.report_incidents(outcome.time)
        alarms = self._watch.alarms
        for alarm_id in sorted(alarms.changed):
            bulletin.set("alarms", alarm_id, alarms.listed.get(alarm_id))
        alarms.changed.clear()
        if (memory := self._worth_remembering()) != self._memory:
            outcome.memory = self._memory = memory
        outcome.changes = bulletin.publish(outcome.time)
        if outcome.changes and not outcome.entries:
            outcome.entries.append(Entry("timer", None, {}))
        return outcome

    def _worth_remembering(self) -> dict[str, Any]:
        return {
            "holds": dict(self._setter.holds.until),
            "faulty": sorted(self._tracker.roster.faulty),
            "seasonal": sorted(self._control.seasonal),
            "last_order": self._paperwork.orders.last_number,
            "handover": self._paperwork.handovers.offered,
            "planning": self._autodispatcher.memory,
            "expected": self._tracker.numbering.expected,
            "cards": self._tracker.numbering.cards,
            "sightings": self._tracker.sightings.first,
            "borders": self._borders.memory if self._borders else {},
        }

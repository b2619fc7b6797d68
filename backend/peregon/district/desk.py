"""Takes commands: checks each one, and either carries it out or sends it to its post."""

from datetime import UTC, datetime

from peregon.district.automation.route_setter import RouteSetter
from peregon.district.ids import Ids
from peregon.district.orders import Order, OrderBook
from peregon.district.outcome import Entry, Outcome
from peregon.district.tracking.tracker import Tracker
from peregon.district.views import command_view
from peregon.interlocking.check import check
from peregon.interlocking.situation import Situation
from peregon.interlocking.subjects import exact_id, object_of, resolve
from peregon.line.objects import LineTrack
from peregon.protocol.commands import (
    Command,
    FieldCommand,
    SetAutomation,
    SetTrainNumber,
    Status,
)
from peregon.protocol.frames import Telecontrol
from peregon.protocol.refusals import Reason, Refusal


class Desk:
    def __init__(
        self, situation: Situation, tracker: Tracker, setter: RouteSetter, ids: Ids, speed: float
    ) -> None:
        self._situation, self._line = situation, situation.line
        self._tracker, self._setter, self._ids = tracker, setter, ids
        # A link is no quicker when the district's clock runs fast.
        self._expiry = self._line.timers.command_expiry * max(speed, 1)
        self.orders = OrderBook(situation)

    def resolve(self, command: Command) -> Command:
        """The same command with exact ids. Raises NameNotFound."""
        match command:
            case SetTrainNumber():
                exact_id(command.train, self._tracker.roster.trains, "train")
                return command.model_copy(update={"number": command.number.upper()})
            case SetAutomation():
                station = exact_id(command.station, self._line.stations, "station")
                return command.model_copy(update={"station": station})
        return resolve(command, self._line)

    def stations_of(self, command: Command) -> list[str]:
        """The stations that a resolved command touches: both ends, for anything on a line."""
        match command:
            case SetAutomation():
                return [command.station]
            case SetTrainNumber():
                thing = self._line.objects[self._tracker.roster.trains[command.train].head.section]
            case _:
                thing = object_of(command, self._line)
        track = self._line.line_tracks.get(getattr(thing, "line_track", None) or thing.id)
        if isinstance(track, LineTrack):
            return [station for station in (track.start, track.end) if station]
        return [thing.station] if thing.station else []

    def check(self, command: Command) -> list[Refusal]:
        match command:
            case SetAutomation():
                return []
            case SetTrainNumber():
                return [
                    Refusal(Reason.NUMBER_IN_USE, other.head.section, detail=command.number)
                    for other in self._tracker.roster.trains.values()
                    if other.number == command.number
                    and other.id != command.train
                    and not other.missing
                ]
        return check(command, self._situation)

    def submit(self, command: Command, author: str | None, outcome: Outcome) -> None:
        now = outcome.time
        command = self.resolve(command)
        station = next(iter(self.stations_of(command)), None)
        order = Order(self._ids.next("c", now), command, author, station, now)
        order.refusals = self.check(command)
        if order.refusals:
            order.status = Status.REFUSED
        elif isinstance(command, FieldCommand):
            self._send(order, command, outcome)
        else:
            self._carry_out(command, now)
            order.status = Status.DONE
        view = command_view(order, self._line)
        outcome.entries.append(Entry("command", author, dict(view)))
        outcome.commands.append(view)

    def _send(self, order: Order, command: FieldCommand, outcome: Outcome) -> None:
        expires = order.time + self._expiry
        order.deadline = expires + self.orders.time_allowed(command)
        self.orders.open(order, command)
        telecontrol = Telecontrol(
            id=order.id, expires=datetime.fromtimestamp(expires, UTC), command=command
        )
        outcome.telecontrols.append((object_of(command, self._line).post, telecontrol))
        if order.author is not None:
            self._setter.holds.note(command, order.time)

    def _carry_out(self, command: SetTrainNumber | SetAutomation, now: float) -> None:
        if isinstance(command, SetTrainNumber):
            roster = self._tracker.roster
            for other in list(roster.trains.values()):
                if other.number == command.number and other.id != command.train:
                    roster.remove(other)  # a lost train, now found by hand
            self._tracker.renumber(roster.trains[command.train], command.number, now)
        elif command.enabled:
            self._setter.stations.add(command.station)
            self._setter.holds.lift(command.station)
        else:
            self._setter.stations.discard(command.station)

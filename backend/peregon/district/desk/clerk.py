"""The commands that the centre carries out itself, with no word to the field."""

from peregon.district.alarms.register import AlarmRegister
from peregon.district.automation.holds import Holds
from peregon.district.desk.control import OFFICERS_MODES, Control
from peregon.district.tracking.tracker import Tracker
from peregon.interlocking.situation import Refusals, Situation
from peregon.interlocking.subjects import exact_id, exact_ids
from peregon.line.names import NameNotFound
from peregon.line.objects import ControlMode
from peregon.protocol import commands
from peregon.protocol.commands import DeskCommand
from peregon.protocol.papers.corrections import CorrectionView
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.state import BlockView
from peregon.protocol.times import to_text

_CAN_BE_BLOCKED = ("section", "switch", "signal", "line_track")
_CAN_BE_OFFERED = (ControlMode.DISPATCHER, ControlMode.COMBINED)


class Clerk:
    def __init__(
        self,
        situation: Situation,
        control: Control,
        tracker: Tracker,
        holds: Holds,
        alarms: AlarmRegister,
    ) -> None:
        self._situation, self._line, self._control = situation, situation.line, control
        self._tracker, self._holds, self._alarms = tracker, holds, alarms

    def resolve(self, command: DeskCommand) -> DeskCommand:
        """The same command with exact ids. Raises NameNotFound."""
        line = self._line
        command = command.model_copy(update=exact_ids(command, line))
        match command:
            case commands.SetTrainNumber():
                train = exact_id(command.train, self._tracker.roster.trains, "train")
                return command.model_copy(update={"train": train, "number": command.number.upper()})
            case commands.AcknowledgeAlarm() | commands.ShelveAlarm():
                alarm = exact_id(command.alarm, self._alarms.listed, "alarm")
                return command.model_copy(update={"alarm": alarm})
            case commands.SetThroughRoute():
                first, second = line.routes[command.reception], line.routes[command.departure]
                if first.next_signal != second.start or first.is_shunting or second.is_shunting:
                    raise NameNotFound(f"no train runs from '{first.id}' on into '{second.id}'")
            case commands.AskToDepart() | commands.PermitDeparture():
                if command.station not in line.stations_beside(command.line_track):
                    raise NameNotFound(f"'{command.line_track}' does not join '{command.station}'")
            case commands.Block():
                thing = line.objects[command.object]
                if thing.kind not in _CAN_BE_BLOCKED or (
                    thing.kind == "signal" and not thing.station
                ):
                    raise NameNotFound(
                        "only a section, switch, station signal or line can be blocked"
                    )
        return command

    def stations_of(self, command: DeskCommand) -> list[str]:
        """Empty for a command about the whole district."""
        line = self._line
        match command:
            case commands.SetTrainNumber():
                return line.stations_beside(self._tracker.roster.trains[command.train].head.section)
            case commands.SetThroughRoute():
                return [line.routes[command.reception].station]
            case commands.Block() | commands.Unblock():
                return line.stations_beside(command.object)
            case commands.SetPostService():
                return [s.id for s in line.stations.values() if s.post == command.post]
            case commands.AcknowledgeAlarm() | commands.ShelveAlarm():
                about = self._alarms.listed[command.alarm]["object"]
                return line.stations_beside(about) if about in line.objects else []
        return [station] if (station := getattr(command, "station", None)) else []

    def refusals(self, command: DeskCommand) -> Refusals:
        station = self._control.stations.get(getattr(command, "station", ""))
        match command:
            case commands.SetTrainNumber():
                for other in self._tracker.roster.trains.values():
                    if (
                        other.number == command.number
                        and other.id != command.train
                        and not other.missing
                    ):
                        yield Refusal(Reason.NUMBER_IN_USE, other.head.section, detail=other.number)
            case commands.Block():
                # A block must not seem to protect what a train is still signalled over.
                for route in self._situation.signalled_over(command.object):
                    yield Refusal(Reason.ROUTE_ALREADY_SET, route.start, route.id)
            case commands.TakeControl() if station and not station.offered:
                yield Refusal(Reason.NOT_OFFERED, command.station)
            case commands.OfferControl() if station and station.mode not in _CAN_BE_OFFERED:
                yield Refusal(Reason.WRONG_MODE, command.station, detail=station.mode)
            case commands.ReturnControl() if station and station.mode is not ControlMode.SEASONAL:
                yield Refusal(Reason.WRONG_MODE, command.station, detail=station.mode)
            case commands.AskToDepart() | commands.PermitDeparture():
                if station and station.mode not in OFFICERS_MODES:
                    yield Refusal(Reason.WRONG_MODE, command.station, detail=station.mode)

    def carry_out(self, command: DeskCommand, author: str, now: float) -> None:
        control, duty = self._control, self._control.duty
        match command:
            case commands.SetTrainNumber():
                roster = self._tracker.roster
                for other in list(roster.trains.values()):
                    if other.number == command.number and other.id != command.train:
                        roster.remove(other)  # a lost train, now found by hand
                train = roster.trains[command.train]
                if train.recorded:
                    made = CorrectionView(by=author, time=to_text(now), type="renumber", reason="")
                    made["former"] = train.identity
                    train.corrections += (made,)
                self._tracker.renumber(train, command.number, now)
            case commands.SetAutomation():
                control.stations[command.station].automatic = command.enabled
                self._holds.lift(command.station)
            case commands.Block():
                block = BlockView(reason=command.reason, by=author, time=to_text(now))
                self._situation.blocks[command.object] = block
            case commands.Unblock():
                self._situation.blocks.pop(command.object, None)
            case commands.OfferControl():
                control.stations[command.station].offered = command.offered
            case commands.TakeControl():
                control.seasonal.add(command.station)
            case commands.ReturnControl():
                control.seasonal.discard(command.station)
            case commands.AskToDepart():
                control.stations[command.station].asked.add(command.line_track)
            case commands.PermitDeparture():
                station = control.stations[command.station]
                station.asked.discard(command.line_track)
                permitted = station.permitted
                (permitted.add if command.permitted else permitted.discard)(command.line_track)
            case commands.TakeDuty() if duty["holder"] != author:
                duty["holder"], duty["since"] = author, to_text(now)
            case commands.LeaveDuty():
                duty["holder"] = duty["since"] = None
            case commands.SuspendIntegrators():
                duty["integrators_suspended"] = command.suspended
            case commands.SetPostService():
                out = control.out_of_service
                (out.discard if command.in_service else out.add)(command.post)
            case commands.AcknowledgeAlarm():
                self._alarms.acknowledge(command.alarm, author, now)
            case commands.ShelveAlarm():
                self._alarms.shelve(command.alarm, command.minutes * 60, now)

"""Carries out an instructor's actions on the simulated railway."""

from collections.abc import Callable

from peregon.line.names import NameNotFound, find
from peregon.protocol.commands import ChangeDirection, OrdinaryCommand
from peregon.protocol.training import (
    POST_FAULTS,
    Action,
    AddTrain,
    Break,
    Breakage,
    CannotDo,
    DelayTrain,
    Mend,
    RemoveTrain,
    SetSpeed,
    TrainingView,
    TurnTrain,
    WorkLocally,
)
from peregon.simulator import placing
from peregon.simulator.faults import possible_faults
from peregon.simulator.interlocking import Refused
from peregon.simulator.neighbours import extra_run
from peregon.simulator.railway import Railway
from peregon.simulator.train import Train

_DUE_WITHIN = 2 * 3600


class Instructor:
    def __init__(self, railway: Railway, speed: float, set_speed: Callable[[float], None]) -> None:
        self._railway, self._line = railway, railway.line
        self.speed, self._set_speed = speed, set_speed
        faults = {thing.id: possible_faults(thing) for thing in self._line.objects.values()}
        self._possible = {object_id: some for object_id, some in faults.items() if some}

    def view(self) -> TrainingView:
        broken = sorted(self._railway.equipment.faults)
        return TrainingView(
            speed=self.speed,
            broken=[Breakage(object=object_id, fault=fault) for object_id, fault in broken],
            possible=self._possible,
            trains=self._numbers(),
            boundaries=[
                t.id for t in self._line.line_tracks.values() if extra_run("1", t, self._line, 0)
            ]
            + list(placing.ways_in(self._line)),
        )

    def act(self, action: Action) -> None:
        """Raises CannotDo."""
        try:
            match action:
                case Break() | Mend():
                    self._set_fault(action)
                case AddTrain():
                    self._add_train(action)
                case TurnTrain():
                    placing.turn_round(self._running(action.number), self._railway.equipment)
                case RemoveTrain():
                    railway = self._railway
                    placing.take_off(self._running(action.number), railway.equipment, railway.now)
                case DelayTrain():
                    self._delay(action)
                case SetSpeed():
                    self.speed = action.speed
                    self._set_speed(action.speed)
                case WorkLocally():
                    self._work(action.command)
        except (NameNotFound, Refused) as error:
            raise CannotDo(str(error)) from error

    def _set_fault(self, action: Break | Mend) -> None:
        if action.fault in POST_FAULTS:
            target = find(action.object, self._line.posts, "post")
        else:
            target = find(action.object, self._line.objects, "object")
            if action.fault not in self._possible.get(target, ()):
                raise CannotDo(f"'{target}' cannot have the fault {action.fault}")
        self._railway.faults.set(target, action.fault, isinstance(action, Break))

    def _add_train(self, action: AddTrain) -> None:
        railway = self._railway
        ends = placing.ways_in(self._line)
        entry = find(action.line_track, [*self._line.line_tracks, *ends], "line track")
        if action.number in self._numbers():
            raise CannotDo(f"train {action.number} is already running or due")
        if entry in ends:
            railway.trains.append(
                placing.put_on(action.number, entry, railway.equipment, railway.now)
            )
            return
        track = self._line.line_tracks[entry]
        run = extra_run(action.number, track, self._line, railway.now)
        if run is None:
            raise CannotDo(f"no way leads in over {track.name} and out at another boundary")
        railway.neighbours.waiting.insert(0, run)

    def _running(self, number: str) -> Train:
        trains = {train.run.number: train for train in self._railway.trains if train.pieces}
        return trains[find(number, trains, "running train numbered")]

    def _delay(self, action: DelayTrain) -> None:
        railway, seconds = self._railway, action.minutes * 60
        number = find(action.number, self._numbers(), "train running or due numbered")
        for train in railway.trains:
            if train.run.number == number:
                train.held_until = railway.now + seconds
                return
        railway.neighbours.delays[number] = seconds

    def _work(self, command: OrdinaryCommand) -> None:
        if isinstance(command, ChangeDirection):
            raise CannotDo("a line's direction is the dispatcher's to change")
        self._railway.execute(command, None)

    def _numbers(self) -> list[str]:
        railway = self._railway
        soon = railway.schedule.runs_between(railway.now, railway.now + _DUE_WITHIN)
        runs = [train.run for train in railway.trains] + railway.neighbours.waiting
        runs += [run for run in soon if run.enters_at >= railway.now and run.entry]
        return list(dict.fromkeys(run.number for run in runs))

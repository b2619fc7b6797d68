"""The districts beyond the boundaries, which hand over trains as the timetable says."""

from collections import deque

from peregon.graph.schedule import Run, Schedule
from peregon.simulator.equipment import Equipment
from peregon.simulator.train import Happening, Piece, Train
from peregon.traction.performance import KMH, SHORT_OF_SIGNAL

_LOOK_AHEAD = 600.0


class Neighbours:
    def __init__(self, equipment: Equipment, schedule: Schedule, now: float) -> None:
        self._equipment, self._schedule = equipment, schedule
        self.booked_until = now
        self.waiting: list[Run] = []  # in order of their times

    def hand_over(self, now: float) -> list[Train]:
        if now >= self.booked_until:
            start, self.booked_until = self.booked_until, now + _LOOK_AHEAD
            self.waiting += [
                run
                for run in self._schedule.runs_between(start, self.booked_until)
                if start <= run.enters_at < self.booked_until and run.entry and run.calls[-1].onward
            ]
        trains = []
        for run in [run for run in self.waiting if run.enters_at <= now]:
            if train := self._admit(run, now):
                self.waiting.remove(run)
                trains.append(train)
        return trains

    def _admit(self, run: Run, now: float) -> Train | None:
        equipment, entry = self._equipment, run.entry
        assert entry
        blocks = entry.track.blocks_towards(entry.direction)
        if equipment.directions[entry.track.id] is not entry.direction or any(
            equipment.axles[block] or equipment.occupied(block) for block in blocks[:2]
        ):
            return None
        step, performance = equipment.line.block_step(blocks[0], entry.direction), run.performance
        can_stop = performance.speed_to_reach(0, step.length - SHORT_OF_SIGNAL)
        speed = min(performance.top_speed, step.speed * KMH, can_stop)
        equipment.count_train(step.section, +1)
        entered = Happening(run.number, "entered", None, now)
        return Train(run, deque([Piece(step, 0)]), speed, happenings=[entered])

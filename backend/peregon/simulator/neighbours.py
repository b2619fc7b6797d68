"""The districts beyond the boundaries, which hand over trains as the timetable says."""

from collections import deque

from peregon.graph.itinerary import Call, Leg, legs_from
from peregon.graph.schedule import Run, Schedule
from peregon.line.model import Line
from peregon.line.objects import Direction, LineTrack
from peregon.simulator.equipment import Equipment
from peregon.simulator.train import Happening, Piece, Train
from peregon.traction.performance import KMH, SHORT_OF_SIGNAL
from peregon.traction.profile import profile_over
from peregon.traction.stock import train_of

_LOOK_AHEAD = 600.0
_JUST_MISSED = 900.0  # a train put into the timetable this long after its time still comes
_OFFER = 30.0  # how long a single line must stand free and towards us before a train is sent


EXTRA = "extra"


def extra_run(number: str, track: LineTrack, line: Line, now: float) -> Run | None:
    """A train that is in no timetable: in over `track`, and straight on to a boundary."""
    entry = next((Leg(track, way) for way in Direction if not track.sender(way)), None)
    calls: list[Call] = []
    leg = entry if entry and entry.on_right_line else None
    while leg and leg.to and len(calls) <= len(line.stations):
        station, direction = leg.to, leg.direction
        leg = next((on for on in legs_from(station, line) if on.direction is direction), None)
        calls.append(Call(station, now, now, onward=leg))
    if leg is None or leg.to:
        return None
    category = line.numbers.category(number)
    run_id = f"{EXTRA} {number} {track.id}"
    return Run(run_id, number, category, train_of(category, line), tuple(calls), entry, now)


def _runs_through(run: Run) -> bool:
    return bool(run.entry and run.calls[-1].onward and not run.cancelled)


class Neighbours:
    def __init__(self, equipment: Equipment, schedule: Schedule, now: float) -> None:
        self._equipment, self._schedule = equipment, schedule
        self.booked_until = now
        self.waiting: list[Run] = []  # in order of their times
        self.delays: dict[str, float] = {}  # seconds, by train number
        self._open_since: dict[str, float] = {}
        self._revision = schedule.revision
        self._sent = {run.id: run.enters_at for run in self._due(now - _JUST_MISSED, now)}

    def hand_over(self, now: float) -> list[Train]:
        if self._revision != self._schedule.revision:
            self._rebook(now)
        if now >= self.booked_until:
            start, self.booked_until = self.booked_until, now + _LOOK_AHEAD
            self.waiting += self._due(start, self.booked_until)
            self._sent = {run: at for run, at in self._sent.items() if at >= now - _JUST_MISSED}
        trains = []
        for run in [run for run in self.waiting if self._is_offered(run, now)]:
            if train := self._admit(run, now):
                self.waiting.remove(run)
                self._sent[run.id] = run.enters_at
                self.delays.pop(run.number, None)
                trains.append(train)
        return trains

    def _due(self, start: float, end: float) -> list[Run]:
        runs = self._schedule.runs_between(start, end)
        return [run for run in runs if start <= run.enters_at < end and _runs_through(run)]

    def _rebook(self, now: float) -> None:
        """Trains that have not come yet follow the revised timetable."""
        self._revision = self._schedule.revision
        extras = [run for run in self.waiting if run.id.startswith(EXTRA)]
        revised = filter(None, (self._schedule.run(run.id) for run in self.waiting))
        runs = {r.id: r for r in revised if _runs_through(r) and r.enters_at < self.booked_until}
        for run in self._due(now - _JUST_MISSED, self.booked_until):
            if self._sent.get(run.id) != run.enters_at:
                runs[run.id] = run
        self.waiting = sorted([*extras, *runs.values()], key=lambda run: run.enters_at)

    def _is_offered(self, run: Run, now: float) -> bool:
        due = run.enters_at + self.delays.get(run.number, 0)
        return due <= now + (_OFFER if run.entry and run.entry.track.single else 0)

    def _admit(self, run: Run, now: float) -> Train | None:
        equipment, entry = self._equipment, run.entry
        assert entry
        blocks = entry.track.blocks_towards(entry.direction)
        if equipment.directions[entry.track.id] is not entry.direction or any(
            equipment.axles[block] or equipment.occupied(block)
            for block in (blocks if entry.track.single else blocks[:2])
        ):
            self._open_since.pop(entry.track.id, None)
            return None
        if entry.track.single:
            if now - self._open_since.setdefault(entry.track.id, now) < _OFFER:
                return None
            del self._open_since[entry.track.id]
        step, performance = equipment.line.block_step(blocks[0], entry.direction), run.performance
        profile, room = profile_over([step], equipment.line), step.length - SHORT_OF_SIGNAL
        gradient = profile.ahead(0, room, performance.length) if profile else 0
        can_stop = performance.speed_to_reach(0, room, gradient)
        speed = min(performance.top_speed, step.speed * KMH, can_stop)
        equipment.count_train(step.section, +1)
        entered = Happening(run.number, "entered", None, now)
        return Train(run, deque([Piece(step, 0)]), speed, happenings=[entered])

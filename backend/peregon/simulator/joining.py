"""Joins the railways of neighbouring districts, so that a train runs from one into the other."""

from collections import deque
from collections.abc import Collection
from dataclasses import replace

from peregon.graph.runs import Run
from peregon.line.borders import Border, borders_of, far_side
from peregon.simulator.neighbours import Neighbours, extra_run
from peregon.simulator.railway import Railway
from peregon.simulator.train import Happening, Piece, Train

_WITHIN = 6 * 3600  # of its time there, a train still runs to the next district's timetable


class _Joint:
    """One track over a boundary, in one direction."""

    def __init__(self, sender: Railway, out: Border, receiver: Railway, into: Border) -> None:
        self._sender, self._out, self._receiver, self.into = sender, out, receiver, into
        self._over = {train for train in self._near() if _to_go(train) < 0}

    def let_in(self, now: float) -> list[Train]:
        near, entering = self._near(), []
        self._over.intersection_update(near)
        equipment, inwards = self._receiver.equipment, self.into.outwards.opposite
        for train in near:
            if train in self._over:
                continue
            if _to_go(train) < 0:
                self._over.add(train)
                entering += self._carry_on(train, now)
            elif equipment.directions[self.into.track.id] is not inwards or any(
                equipment.axles[block] for block in self.into.blocks[-2:]
            ):
                train.held_until = max(train.held_until, self._sender.now + 3)
        return entering

    def _near(self) -> list[Train]:
        last = self._sender.line.block_step(self._out.blocks[-1], self._out.outwards)
        return [t for t in self._sender.trains if t.pieces and t.pieces[-1].step is last]

    def _carry_on(self, train: Train, now: float) -> list[Train]:
        railway, track, number = self._receiver, self.into.track, train.run.number
        runs = railway.schedule.runs_between(now - _WITHIN, now + _WITHIN)
        booked = (r for r in runs if r.number == number and r.entry and r.entry.track is track)
        run = min(booked, key=lambda run: abs(run.enters_at - now), default=None)
        if not (run := run or extra_run(number, track, railway.line, now)):
            return []
        step = railway.line.block_step(self.into.blocks[-1], self.into.outwards.opposite)
        railway.equipment.count_train(step.section, +1)
        entered = Happening(number, "entered", None, now)
        run = replace(run, performance=train.run.performance)
        return [Train(run, deque([Piece(step, 0)]), train.speed, happenings=[entered])]


def _to_go(train: Train) -> float:
    head = train.pieces[-1]
    return head.start + head.step.length - train.odometer


class _RealNeighbours(Neighbours):
    """On a joined track trains come from the other railway, and not out of the timetable."""

    def __init__(self, railway: Railway, joints: list[_Joint]) -> None:
        self._joints, before = joints, railway.neighbours
        super().__init__(railway.equipment, railway.schedule, railway.now)
        self.booked_until, self.delays = before.booked_until, before.delays
        self.waiting = [run for run in before.waiting if not self._is_joined(run)]

    def hand_over(self, now: float) -> list[Train]:
        return super().hand_over(now) + [t for joint in self._joints for t in joint.let_in(now)]

    def _due(self, start: float, end: float) -> list[Run]:
        return [run for run in super()._due(start, end) if not self._is_joined(run)]

    def _is_joined(self, run: Run) -> bool:
        return any(run.entry and run.entry.track is joint.into.track for joint in self._joints)


def join(railways: Collection[Railway]) -> None:
    """They must then be stepped by one clock."""
    by_id = {railway.line.id: railway for railway in railways}
    for railway in railways:
        joints = [
            _Joint(other, far, railway, border)
            for border in borders_of(railway.line)
            if (other := by_id.get(border.neighbour))
            and (far := far_side(border, railway.line, other.line))
        ]
        if joints:
            railway.neighbours = _RealNeighbours(railway, joints)

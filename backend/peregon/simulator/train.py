"""A train with a length, a speed and a driver."""

from collections import deque
from dataclasses import dataclass, field
from itertools import islice
from math import inf

from peregon.graph.schedule import Run
from peregon.line.plan import NodeKind, Step
from peregon.protocol.training import Fault
from peregon.simulator.driver import (
    ON_SIGHT,
    limit_at,
    look_ahead,
    next_signal_is_clear,
    stands_at_empty_block,
)
from peregon.simulator.equipment import Equipment
from peregon.traction.performance import CRAWL, KMH
from peregon.traction.profile import Profile, profile_over

BRAKE_RELEASE = 60.0  # the shortest stop at a station
EMERGENCY = 1.6  # times the service braking
_THERE = 0.3  # metres; this close to a stopping place, the train has reached it
_STEPS_KNOWN = 24  # ahead, whose gradients the driver has in mind


@dataclass(frozen=True, slots=True)
class Happening:
    """What a train really did: the truth that the executed graph is measured against."""

    number: str
    kind: str  # arrival, departure, pass; entered, left; derailed
    station: str | None
    time: float


@dataclass(slots=True)
class Piece:
    """A step under the train. `start` is the odometer's reading as the head came onto it."""

    step: Step
    start: float
    turnout_speed: float = inf  # of the switch at its start, in m/s


@dataclass(slots=True)
class Stay:
    """A train on a station track. Places are odometer readings."""

    station: str
    axis: float
    end: float
    platform: float | None = None  # where it has yet to stop for passengers
    not_before: float = 0
    passed_at: float | None = None
    stopped: bool = False
    left_at: float | None = None


@dataclass(slots=True, eq=False)
class Train:
    run: Run
    pieces: deque[Piece]  # tail first
    speed: float
    odometer: float = 0
    caution: float = inf
    stay: Stay | None = None
    wait_until: float = 0
    held_until: float = 0  # by the instructor
    stood_for: float = 0  # seconds at a red block signal
    overran: str | None = None  # it stands beyond this signal until the fault is mended
    happenings: list[Happening] = field(default_factory=list)
    _known: tuple[Piece, Profile | None] | None = None  # the profile, while its head is on a piece

    def spans(self) -> list[tuple[Step, float, float]]:
        """The metres of each step that the train stands on."""
        tail = self.odometer - self.run.performance.length
        return [
            (p.step, max(tail - p.start, 0), min(self.odometer - p.start, p.step.length))
            for p in self.pieces
        ]

    def drive(self, seconds: float, now: float, equipment: Equipment) -> None:
        if now < self.wait_until:
            return
        performance, head = self.run.performance, self.pieces[-1]
        if ON_SIGHT < self.caution < inf and next_signal_is_clear(head.step, equipment):
            self.caution = inf
        if not stands_at_empty_block(head.step, equipment):
            self.stood_for = 0
        elif not self.speed:
            self.stood_for += seconds
        if self.overran and not equipment.has(self.overran, Fault.OVERRUN):
            self.overran = None
        allowed = min(performance.top_speed, self.caution)
        if self.overran or now < self.held_until:
            allowed = max(self.speed - performance.braking * seconds, 0)
        for piece in self.pieces:
            allowed = min(allowed, equipment.restrictions.speed_on(piece.step), piece.turnout_speed)
        fastest = self.speed + performance.acceleration * seconds
        braking, sight = performance.braking, performance.braking_distance(fastest)
        profile = self._profile(equipment) if equipment.line.gradients else None
        if profile or performance.haul:
            fastest, braking, sight = self._under_load(seconds, profile)
        to_end = head.start + head.step.length - self.odometer
        targets = look_ahead(
            head.step,
            to_end,
            sight,
            equipment,
            on_sight=self.caution == ON_SIGHT,
            may_pass=self.stood_for >= BRAKE_RELEASE,
        )
        if self.stay and self.stay.platform is not None:
            targets.append((self.stay.platform - self.odometer, 0))
        room = inf
        for distance, limit in targets:
            if limit < fastest:
                left = distance - self.speed * seconds
                gradient = profile.ahead(self.odometer, left, performance.length) if profile else 0
                allowed = min(
                    allowed,
                    max(performance.speed_to_reach(limit, left, gradient), _crawl(distance)),
                )
                room = min(room, distance) if limit == 0 else room
        slowest = max(self.speed - braking * EMERGENCY * seconds, 0)
        speed = max(min(fastest, allowed), slowest)
        distance = (self.speed + speed) / 2 * seconds
        if distance >= room - _THERE and slowest < 1.5:
            speed, distance = 0, max(min(distance, room), 0)
        self._change_speed(speed, now, seconds)
        if distance:
            self._advance(distance, now, equipment)

    def _profile(self, equipment: Equipment) -> Profile | None:
        """Under the train and ahead of it, by the odometer."""
        head = self.pieces[-1]
        if not self._known or self._known[0] is not head:
            ahead = islice(head.step.onward(equipment.positions.__getitem__), _STEPS_KNOWN)
            steps = [*(piece.step for piece in self.pieces), *ahead]
            self._known = head, profile_over(steps, equipment.line, self.pieces[0].start)
        return self._known[1]

    def _under_load(self, seconds: float, profile: Profile | None) -> tuple[float, float, float]:
        """The speed that it can reach, the braking that it has, and how far the driver looks."""
        train = self.run.performance
        gradient = profile.under(self.odometer, train.length) if profile else 0
        helped = min(CRAWL, self.speed + train.acceleration * seconds)
        fastest = max(self.speed + train.acceleration_at(self.speed, gradient) * seconds, helped)
        braking = train.braking_on(gradient)
        weakest = train.braking_on(profile.lowest) if profile else braking
        return fastest, braking, fastest * fastest / (2 * weakest)

    def _change_speed(self, speed: float, now: float, seconds: float) -> None:
        was, self.speed, stay = self.speed, speed, self.stay
        if not stay or self.odometer > stay.end or bool(was) == bool(speed):
            return
        if speed:
            stay.left_at = now - seconds
        else:
            if not stay.stopped:
                self._note("arrival", stay.station, now)
            stay.stopped, stay.platform = True, None
            self.wait_until = max(now + BRAKE_RELEASE, stay.not_before)

    def _advance(self, distance: float, now: float, equipment: Equipment) -> None:
        self.odometer += distance
        length = self.run.performance.length
        while self.odometer > (end := self.pieces[-1].start + self.pieces[-1].step.length):
            if not self._cross(end, now, equipment):
                break
        stay = self.stay
        if stay and stay.passed_at is None and self.odometer - length / 2 >= stay.axis:
            stay.passed_at = now
        while self.pieces and (
            self.odometer - length >= self.pieces[0].start + self.pieces[0].step.length
        ):
            equipment.count_train(self.pieces.popleft().step.section, -1)
        if not self.pieces:
            self._note("left", None, now)

    def _cross(self, at: float, now: float, equipment: Equipment) -> bool:
        """Take the head over the next node. False where there is no track beyond."""
        step = self.pieces[-1].step
        turn = step.follow(equipment.positions.__getitem__)
        if turn is None:
            if step.node.kind is not NodeKind.BOUNDARY:
                self._note("derailed", step.node.station, now)
                self.odometer, self.speed, self.wait_until = at, 0, inf
            return False
        signal = step.signal if step.signal and step.signal.governs_trains else None
        if signal or step.direction:
            limit = limit_at(step, equipment)
            self.caution, self.stood_for = limit or ON_SIGHT, 0
            if signal and not limit and equipment.has(signal.id, Fault.OVERRUN):
                self.overran = signal.id
        self.pieces.append(Piece(turn.step, at, turn.way.speed * KMH))
        equipment.count_train(turn.step.section, +1)
        if turn.step.section != step.section:
            self._enter_section(turn.step, at, now, equipment)
        return True

    def _enter_section(self, step: Step, at: float, now: float, equipment: Equipment) -> None:
        section, stay = equipment.line.sections[step.section], self.stay
        if stay and section.station != stay.station:
            if stay.stopped:
                self._note("departure", stay.station, stay.left_at or now)
            else:
                self._note("pass", stay.station, stay.passed_at or now)
            self.stay = stay = None
        if section.id in equipment.line.station_tracks and not (stay and stay.stopped):
            self.stay = Stay(section.station or "", at + section.length / 2, at + section.length)
            call = self.run.call_at(self.stay.station, now)
            if call and call.stops and self.run.category.carries_passengers:
                self.stay.platform = at + self.run.performance.stopping_point(section.length, True)
                self.stay.not_before = call.departure

    def _note(self, kind: str, station: str | None, time: float) -> None:
        self.happenings.append(Happening(self.run.number, kind, station, time))


def _crawl(distance: float) -> float:
    """A driver closes up at walking pace, where the braking curve alone would never arrive."""
    return 0.8 if distance > _THERE else 0

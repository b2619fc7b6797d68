"""The ways in which a train could have come into a newly occupied section."""

from collections.abc import Iterator
from dataclasses import dataclass

from peregon.district.tracking.paths import steps_within, turned_round, ways_out
from peregon.district.tracking.roster import Roster
from peregon.district.tracking.train import Train
from peregon.interlocking.situation import Situation
from peregon.line.objects import Signal
from peregon.line.plan import Step
from peregon.protocol.values import CLOSED_ASPECTS

_MOST_UNSEEN = 3  # sections that a train may cross unseen, because they already read occupied
_JUST_CLOSED = 15.0  # a signal closes as the train passes, and may be reported first


@dataclass(frozen=True, slots=True)
class Move:
    train: Train
    steps: tuple[Step, ...]
    backwards: bool


class Moves:
    def __init__(self, situation: Situation, roster: Roster) -> None:
        self._situation, self._roster = situation, roster
        self._line, self._picture = situation.line, situation.picture

    def likeliest_into(self, section: str) -> Move | None:
        near = {section}
        for _ in range(_MOST_UNSEEN + 1):
            through = [s for s in near if s == section or self._roster.is_unexplained(s)]
            near.update(other for s in through for other in self._line.plan.neighbours(s))
        trains = dict.fromkeys(self._roster.on.get(other) for other in sorted(near))
        moves = (move for train in trains if train for move in self.of(train))
        into = [move for move in moves if move.steps[-1].section == section]
        return max(into, key=self._likelihood, default=None)

    def of(self, train: Train) -> Iterator[Move]:
        """Its moves into sections that read occupied and hold no train, forward ones first."""
        ways: list[tuple[Step, ...]] = [(step,) for step in ways_out(train.head, self._picture)]
        while ways:
            way = ways.pop(0)
            if self._roster.is_unexplained(way[-1].section):
                yield Move(train, way, backwards=False)
                if len(way) <= _MOST_UNSEEN:
                    ways += [(*way, step) for step in ways_out(way[-1], self._picture)]
        for step in ways_out(turned_round(train.entrances[:1], self._picture)[0], self._picture):
            if step.section in self._roster.strays:
                yield Move(train, (step,), backwards=True)

    def has_route(self, step: Step) -> bool:
        claims = self._situation.standing.at.get(self._line.sections[step.section].station or "")
        return any(
            step.section in claim.held and step in claim.route.steps
            for claim in (claims or {}).values()
        )

    def is_passable(self, step: Step) -> bool:
        return bool(ways_out(step, self._picture))

    def closed_signal_at_end(self, entrance: Step, now: float) -> Signal | None:
        """A block signal does not count: a train may pass that after stopping."""
        signal = steps_within(entrance, self._picture)[-1].signal
        if not (signal and signal.station and signal.governs_trains):
            return None
        long_closed = now - self._picture.closed_at.get(signal.id, 0) > _JUST_CLOSED
        return signal if long_closed and self._picture.aspect(signal.id) in CLOSED_ASPECTS else None

    def _likelihood(self, move: Move) -> tuple[bool, bool, int, bool]:
        last = move.steps[-1]
        return self.has_route(last), not move.backwards, -len(move.steps), self.is_passable(last)

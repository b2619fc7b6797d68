"""The trains in the district, the sections that each is on, and the moves that change that."""

from typing import Literal, NamedTuple

from peregon.district.tracking.paths import steps_within, turned_round, ways_out
from peregon.district.tracking.recorder import Recorder
from peregon.district.tracking.train import Train
from peregon.interlocking.situation import Situation
from peregon.line.plan import Step


class Incident(NamedTuple):
    """Something momentary that deserves an alarm."""

    kind: Literal["false_occupancy", "loss_of_shunt", "signal_passed"]
    object: str
    train: Train | None = None


class Roster:
    def __init__(self, situation: Situation) -> None:
        self._picture = situation.picture
        self.recorder = Recorder(situation)
        self.trains: dict[str, Train] = {}
        self.on: dict[str, Train] = {}  # by section; a missing train is on none
        self.strays: dict[str, float] = {}  # occupied by no train yet, and since when
        self.faulty: set[str] = set()  # they read occupied, and no train explains it
        self.incidents: list[Incident] = []
        self.changed: dict[str, Train] = {}

    def touch(self, train: Train) -> None:
        self.changed[train.id] = train

    def is_unexplained(self, section: str) -> bool:
        return section in self.strays or (
            section in self.faulty
            and section not in self.on
            and bool(self._picture.occupied(section))
        )

    def number_on(self, section: str) -> str | None:
        """A train that is known only by a faulty circuit, or by no number, is no proof."""
        train = self.on.get(section)
        return (
            train.number if train and not train.provisional and section not in self.faulty else None
        )

    def place(self, train: Train, step: Step, time: float | None) -> None:
        """Put a train that is on no section onto one."""
        self.trains[train.id] = train
        train.entrances, train.missing = [], False
        self.advance(train, step, time)

    def advance(self, train: Train, step: Step, time: float | None) -> None:
        behind = train.head.section if train.entrances else None
        train.entrances.append(step)
        train.direction = step.direction or train.direction
        self.claim(train, step.section)
        self.recorder.head_entered(train, behind, time)

    def advance_over_strays(self, train: Train, time: float | None) -> None:
        while onward := [
            s for s in ways_out(train.head, self._picture) if s.section in self.strays
        ]:
            self.advance(train, onward[0], time)

    def extend_tail(self, train: Train, entrance: Step) -> None:
        train.entrances.insert(0, entrance)
        self.claim(train, entrance.section)

    def claim(self, train: Train, section: str) -> None:
        self.on[section] = train
        self.strays.pop(section, None)
        self.touch(train)

    def drop_tail(self, train: Train, time: float | None) -> Step:
        tail = train.entrances.pop(0)
        self._release(train, tail.section)
        self.recorder.tail_moved(train, time)
        return tail

    def drop_head(self, train: Train) -> None:
        section = train.entrances.pop().section
        self._release(train, section)
        self.recorder.head_fell_back(train, section)

    def turn_round(self, train: Train) -> None:
        train.entrances = turned_round(train.entrances, self._picture)
        train.direction = train.direction and train.direction.opposite
        train.marks.clear()
        self.touch(train)

    def learn_heading(self, train: Train) -> None:
        train.heading_known = True
        signal = steps_within(train.head, self._picture)[-1].signal
        train.direction = (
            train.head.direction or train.direction or (signal.direction if signal else None)
        )

    def lose(self, train: Train) -> None:
        for section in train.sections:
            self._release(train, section)
        train.missing = True

    def remove(self, train: Train) -> None:
        self.lose(train)
        self.recorder.close_visit(train)
        train.gone = True
        self.touch(train)
        self.trains.pop(train.id, None)

    def _release(self, train: Train, section: str) -> None:
        if self.on.get(section) is train:
            del self.on[section]
        self.touch(train)

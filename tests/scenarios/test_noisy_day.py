"""A day on which one section passage in twenty has a loss of shunt or a false flicker."""

import random

from peregon.example import TIMETABLE_FILE
from peregon.formats.timetable_csv import read_timetable
from peregon.graph.schedule import Schedule
from peregon.graph.timetable import DAY
from tests.support.inspector import InspectedRun
from tests.support.lines import line_named


class NoisyRun(InspectedRun):
    def __init__(self, seed):
        line = line_named("demo")
        super().__init__(line, Schedule(line, read_timetable(TIMETABLE_FILE)))
        self.chance, self.glitches = random.Random(seed), []
        self.under, self.locked, self.passages, self.injected = set(), set(), 0, 0

    def inspect(self):
        super().inspect()
        equipment, now = self.railway.equipment, self.railway.now
        under = {piece.step.section for train in self.railway.trains for piece in train.pieces}
        locked = {section for section, count in equipment.locks.items() if count}
        early = (self.locked - locked) & under - self.line.station_tracks
        assert not early, f"{early} unlocked under a train"
        for section in sorted(under - self.under):
            self.passages += 1
            if self.chance.random() < 0.05:
                self.plan_glitch(section, now)
        self.under, self.locked = under, locked
        for glitch in list(self.glitches):
            section, reads, start, end = glitch
            if now >= start:
                equipment.force(section, reads if now < end else None)
            if now >= end:
                self.glitches.remove(glitch)
        if now % 20 == 0:
            self.clear_dropped_signals()

    def plan_glitch(self, section, now):
        """Either the train's own circuit reads free, or one beside it reads occupied."""
        self.injected += 1
        flicker = self.chance.random() < 0.5
        where = self.chance.choice(self.line.plan.neighbours(section)) if flicker else section
        start = now + self.chance.randrange(0, 20)
        self.glitches.append((where, flicker, start, start + self.chance.randint(1, 3)))

    def clear_dropped_signals(self):
        """A flicker closes a signal, and only the dispatcher may clear it again."""
        for train in self.district.tracker.roster.trains.values():
            for reason in train.waiting:
                if reason.reason == "signal_closed":
                    self.command("clear_signal", signal=reason.object)


def test_nothing_unlocks_early_and_the_graph_stays_on_the_right_trains():
    run = NoisyRun(seed=1)

    run.run(DAY - 1)
    run.run_until_empty(at_most=DAY / 4)

    right, missing, invented = run.graph_errors()
    assert run.injected > 0.04 * run.passages
    assert len(right) / (len(right) + max(len(missing), len(invented))) >= 0.995, (
        missing,
        invented,
    )
    assert {kind for kind, _ in run.alarms} >= {"loss_of_shunt", "false_occupancy"}

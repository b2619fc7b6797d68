"""A closed loop with the planner in it, in one process and with no time passing for a round."""

from collections.abc import Callable
from dataclasses import replace
from math import inf

from peregon.cli.closed_loop import ClosedLoop
from peregon.district.district import AUTOMATION_PERIOD
from peregon.district.outcome import Outcome
from peregon.planning.adviser import PERIOD, Adviser
from peregon.planning.worker import answer


class PlannedLoop:
    def __init__(self, loop: ClosedLoop, period: float = PERIOD) -> None:
        self.loop, self.district = loop, loop.district
        self.adviser = Adviser(loop.district, period)

    def run_until(self, end: float, after_step: Callable[[], object] = lambda: None) -> None:
        railway = self.loop.railway
        while railway.now < end:
            if self.adviser.is_at_work and self.adviser.is_due(railway.now):
                self.plan()
            self.loop.run_until(min(end, railway.now + AUTOMATION_PERIOD))
            after_step()

    def plan(self) -> None:
        """With no time limit, so that a busy machine gives the same plan."""
        question = replace(self.adviser.question(self.loop.railway.now), seconds=inf)
        result = answer(question, self.district.line)
        if isinstance(result, str):
            self.adviser.fail(result)
        else:
            self.write(lambda outcome: self.adviser.take(result, question, outcome))

    def write(self, paper: Callable[[Outcome], object], by: str | None = None) -> None:
        paper(outcome := Outcome(self.loop.railway.now))
        self.loop.deliver(self.district.close_paperwork(outcome, by))

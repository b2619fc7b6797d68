"""Runs a district's rounds of planning beside its other work."""

import asyncio
import logging
import time
from collections.abc import Callable
from contextlib import suppress

from peregon.centre.clock import Clock
from peregon.centre.planner_process import PlannerProcess
from peregon.district.district import District
from peregon.district.outcome import Outcome
from peregon.planning.adviser import Adviser
from peregon.planning.words import Failure
from peregon.protocol.papers.base import BadPaper
from peregon.protocol.plan import Pin, PlanningView, Proposal

# All in real seconds.
_GLANCE = 0.1
_AT_EASE = 1.5  # at least, between rounds with no news, however fast the clock runs
_AFTER_FAILURE = 3.0
_WATCHED_FOR = 30.0
_FIRST_ANSWER = 8.0

_BROKEN = Failure(
    "the planner failed; the centre's log has the cause",
    "сбой планировщика; причина записана в системном журнале центра",
)

log = logging.getLogger(__name__)


class Planning:
    def __init__(self, district: District, clock: Clock, record: Callable[[Outcome], None]) -> None:
        self._district, self._clock, self._record = district, clock, record
        self.adviser = Adviser(district)
        self.worker = PlannerProcess(district.line.source)
        self._watched_until = self._rested_at = 0.0
        self._answered = asyncio.Event()  # set once, and replaced

    async def run(self) -> None:
        adviser = self.adviser
        try:
            while True:
                rested = adviser.has_news or time.monotonic() >= self._rested_at
                is_due = self._is_wanted and rested and adviser.is_due(self._clock())
                if is_due and self._district.has_store:
                    await self._round()
                await asyncio.sleep(_AFTER_FAILURE if adviser.failure else _GLANCE)
        finally:
            await self.worker.stop()

    async def view(self) -> PlanningView:
        """Whoever looks first after a quiet spell waits for a fresh forecast."""
        is_old = self._district.has_store and not (self._is_wanted and self.adviser.revision)
        self._watched_until = time.monotonic() + _WATCHED_FOR
        if is_old and (self.adviser.is_due(self._clock()) or not self.adviser.revision):
            with suppress(TimeoutError):
                await asyncio.wait_for(self._answered.wait(), _FIRST_ANSWER)
        return self.adviser.view()

    async def try_out(self, pins: list[Pin]) -> Proposal:
        await self.view()
        question = self.adviser.trial(pins, self._clock())
        answer = await self.worker.ask(question)
        if isinstance(answer, str):
            raise BadPaper(
                f"there is no plan with these pins: {answer}",
                "с такими закреплениями план не найден",
            )
        return self.adviser.tried(answer, question)

    @property
    def _is_wanted(self) -> bool:
        return self.adviser.is_at_work or time.monotonic() < self._watched_until

    async def _round(self) -> None:
        try:
            question = self.adviser.question(self._clock())
            answer = await self.worker.ask(question)
            if isinstance(answer, str):
                self._fail(answer)
            elif self._district.has_store:
                self.adviser.take(answer, question, outcome := Outcome(self._clock()))
                self._record(self._district.close_paperwork(outcome, None))
        except Exception:  # whatever goes wrong in planning, the district must run on
            facts = {"event": "planning_failed", "district": self._district.line.id}
            log.exception("planning failed", extra=facts)
            self.adviser.fail(_BROKEN)
        self._rested_at = time.monotonic() + _AT_EASE
        self._answered.set()
        self._answered = asyncio.Event()

    def _fail(self, why: str) -> None:
        if why != self.adviser.failure:
            facts = {"event": "no_plan", "district": self._district.line.id}
            log.warning("%s has no new plan: %s", self._district.line.id, why, extra=facts)
        self.adviser.fail(why)

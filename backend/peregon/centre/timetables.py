"""Puts timetables into force in a running district, and takes them out."""

import asyncio
from contextlib import suppress
from functools import partial
from typing import Any

from peregon.centre.runner import DistrictRunner
from peregon.centre.shelf import Shelf, new_record
from peregon.district.outcome import Entry, Outcome
from peregon.graph.fitting import Fitted
from peregon.graph.versions import Path
from peregon.protocol.papers.base import Signature
from peregon.protocol.papers.timetables import VersionView
from peregon.protocol.roles import Principal, Role
from peregon.store.database import DATABASE_ERRORS
from peregon.store.timetables import LINE_MEMORY, Record

LOOK_EVERY = 1.0  # real seconds, for a version that the command line has handed in


class TooLate(ValueError):
    """The plan cannot be changed so any more. The text says why."""


class Timetables:
    """Methods that take an outcome are for `Office.file`, and raise before any change."""

    def __init__(self, runner: DistrictRunner, shelf: Shelf) -> None:
        self.runner, self.shelf, self._district = runner, shelf, runner.district
        self.reading = asyncio.Lock()  # one upload at a time, since each may take much memory
        runner.writer.batch.remember(LINE_MEMORY, runner.line.source)  # for the command line
        if shelf.unstored:
            (record, trains), shelf.unstored = shelf.unstored, None
            shelf.archive.put(runner.writer.batch, record, trains)
            if record["view"]["valid_from"]:  # the first is no news
                edited = _entry("load", record["view"], None)
                runner.record(Outcome(self._district.opening.time, [edited]))

    def sign(self, who: Principal, now: float) -> Signature:
        return self._district.paperwork.sign(who, now, Role.SUPERVISOR, Role.ADMIN, Role.INTEGRATOR)

    def load(
        self, name: str, fitted: Fitted, trains: list[Any], who: Principal, outcome: Outcome
    ) -> VersionView:
        record = new_record(name, "upload", self.sign(who, outcome.time), fitted)
        return self._take(record, fitted.paths, trains, outcome)

    def withdraw(self, version_id: str, who: Principal, outcome: Outcome) -> VersionView:
        signed, shelf, schedule = self.sign(who, outcome.time), self.shelf, self.shelf.schedule
        record = shelf.records[version_id]
        view = record["view"]
        if view["state"] == "withdrawn":
            return view
        if (view["valid_from"] or "") <= str(schedule.date_at(outcome.time)):
            raise TooLate("this version has begun, so it stays; load another in its place")
        view["state"], view["withdrawn"] = "withdrawn", signed
        shelf.archive.put(self.runner.writer.batch, record, [])
        schedule.set_versions([v for v in schedule.versions if v.id != version_id])
        outcome.entries.append(_entry("withdraw", view, who.name))
        self._district.follow_timetable(outcome)
        return view

    async def keep_looking(self) -> None:
        """Only the centre writes its journal, so the command line leaves a version in the store."""
        while True:
            with suppress(*DATABASE_ERRORS):  # the writer reports a store that is down
                if not self.runner.writer.failing:
                    await self._take_waiting()
            await asyncio.sleep(LOOK_EVERY)

    async def _take_waiting(self) -> None:
        office = self.runner.office
        for record in await self.shelf.archive.records(but=self.shelf.records):
            if record["view"]["state"] == "waiting":
                take = partial(self._take, record, *await self.shelf.fetch(record["view"]))
                async with office.pen:
                    self.runner.intake.require_journal()
                    await office.file(take, record["view"]["loaded"]["by"])

    def _take(
        self, record: Record, paths: tuple[Path, ...], trains: list[Any], outcome: Outcome
    ) -> VersionView:
        running = (t.run.id for t in self._district.tracker.roster.trains.values() if t.run)
        self.shelf.shelve(record, paths, outcome.time, running)
        self.shelf.archive.put(self.runner.writer.batch, record, trains)
        view = self.shelf.view(record["view"]["id"], outcome.time)
        outcome.entries.append(_entry("load", view, view["loaded"]["by"]))
        self._district.follow_timetable(outcome)
        return view


def _entry(action: str, view: VersionView, author: str | None) -> Entry:
    told = ("id", "name", "source", "valid_from", "trains", "left_out")
    body = {key: value for key, value in view.items() if key in told}
    return Entry("timetable", author, body | {"action": action})

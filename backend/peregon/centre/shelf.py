"""A district's timetables as the store has them, and the schedule that follows from them."""

import asyncio
import hashlib
import logging
import secrets
from collections.abc import Iterable, Sequence
from datetime import date
from functools import partial
from typing import Any, Literal

from pydantic_core import from_json, to_json
from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.graph.fitting import Choices, Fitted, fit, some
from peregon.graph.schedule import Schedule
from peregon.graph.timetable import DAY, Timetable
from peregon.graph.versions import Change, LaidLater, Path, Version, lay_all
from peregon.protocol.papers.base import BadPaper, Signature
from peregon.protocol.papers.timetables import VersionView
from peregon.protocol.times import to_seconds, to_text
from peregon.store.old_plans import OldPlans
from peregon.store.timetables import Record, TimetableArchive, decode, encode

CHANGE = "timetable_change"  # the kind of paper, and of journal entry
LAST_YEAR = 8999
_LONG_AGO = 2 * DAY  # the plans of earlier days are laid out only when they are looked at

log = logging.getLogger(__name__)


def new_record(
    name: str,
    source: Literal["line_file", "upload", "command_line"],
    signed: Signature,
    fitted: Fitted | None = None,
) -> Record:
    preview = fitted.preview if fitted else None
    view = VersionView(
        id=secrets.token_hex(6),
        name=name,
        source=source,
        valid_from=preview["valid_from"] if preview else None,
        state="waiting",
        trains=len(fitted.paths) if fitted else 0,
        left_out=sum(len(why["trains"]) for why in preview["left_out"]) if preview else 0,
        loaded=signed,
    )
    matches = fitted.matches if fitted else {}
    return Record(view=view, order=0, matches=matches, running=[], digest="")


class Shelf:
    def __init__(self, engine: AsyncEngine, schedule: Schedule) -> None:
        self.schedule, self.line = schedule, schedule.line
        self.archive = TimetableArchive(engine, self.line.id)
        self._old = OldPlans(engine, self.line.id)
        self.records: dict[str, Record] = {}  # in order of coming
        self.unstored: tuple[Record, list[Any]] | None = None  # the line file's, if it is new

    async def recall(self, now: float, running: Iterable[str] = (), *, file: bool = True) -> None:
        """Revises the schedule from the store. With `file`, its own trains are the line file's."""
        own = self.schedule.own.paths
        trains = encode(own, self.line)
        digest = hashlib.sha256(to_json(trains)).hexdigest()
        for record in await self.archive.records():
            if record["view"]["state"] != "waiting":
                self.records[record["view"]["id"]] = record
        standing = [r for r in self.records.values() if r["view"]["state"] != "withdrawn"]
        unread = await self._old.trains(self._superseded(standing, now - _LONG_AGO))
        versions = []
        for record in standing:
            view = record["view"]
            paths: Sequence[Path] = own
            if record["digest"] != digest and view["id"] in unread:
                lay = partial(self._lay_text, unread[view["id"]], f"timetable '{view['name']}'")
                paths = LaidLater(lay, record["extent"])
            elif record["digest"] != digest:
                paths = (await self.fetch(view))[0]
            versions.append(_version(record, paths))
        self.schedule.set_versions(versions)
        last = [record["digest"] for record in self.records.values() if record["digest"]][-1:]
        if file and last != [digest]:
            self._follow_line_file(trains, digest, now, running)
        changes = []
        for run, enters, leaves, text in await self._old.papers(CHANGE):
            if leaves < now - _LONG_AGO:
                self.schedule.set_old_change(run, enters, leaves, partial(self._change, text))
            elif change := self._change(text):
                changes.append(change)
        self.schedule.set_changes(changes)

    def _superseded(self, records: list[Record], by: float) -> list[str]:
        """Earlier releases did not store a version's extent, so theirs are laid out at once."""
        begun = [r for r in records if _first_day(r["view"]) <= self.schedule.date_at(by)]
        begun.sort(key=lambda record: _first_day(record["view"]))
        return [record["view"]["id"] for record in begun[:-1] if "extent" in record]

    def _change(self, text: str) -> Change | None:
        paper = from_json(text)
        for path in self._lay([paper["path"]], f"the change to {paper['run']}"):
            return Change(paper["run"], path, paper["added"], paper["minutes"], paper["cancelled"])
        return None

    async def fetch(self, view: VersionView) -> tuple[tuple[Path, ...], list[Any]]:
        """A stored version's paths, and its trains as they are stored."""
        trains = await self.archive.trains(view["id"])
        return await asyncio.to_thread(self._lay, trains, f"timetable '{view['name']}'"), trains

    def views(self, now: float) -> list[VersionView]:
        """Newest first."""
        return [self.view(version, now) for version in reversed(self.records)]

    def view(self, version_id: str, now: float) -> VersionView:
        view, today = self.records[version_id]["view"].copy(), self.schedule.date_at(now)
        if view["state"] != "withdrawn":
            day = max(_first_day(view), today)
            ruling = self.schedule.version_on(day)
            if ruling is None or ruling.id != version_id:
                view["state"] = "superseded"
            else:
                view["state"] = "future" if day > today else "in_force"
        return view

    async def fit(self, timetable: Timetable, choices: Choices, now: float) -> Fitted:
        """Changes nothing. Raises BadPaper or NameNotFound."""
        today = self.schedule.date_at(now)
        if choices.valid_from < today:
            raise BadPaper(
                f"past days keep their plan, so the first day is {today} or later",
                f"план прошедших дней не меняется: первый день — не ранее {today}",
            )
        if choices.valid_from.year > LAST_YEAR:
            raise BadPaper(f"the year must be {LAST_YEAR} or earlier")
        remembered = {n: s for r in self.records.values() for n, s in r["matches"].items()}
        ruling = self.schedule.version_on(choices.valid_from)
        record = self.records.get(ruling.id) if ruling else None
        earlier = record["view"]["name"] if record else None, ruling.paths if ruling else ()
        return await asyncio.to_thread(fit, timetable, self.line, choices, remembered, earlier)

    def shelve(
        self, record: Record, paths: Sequence[Path], now: float, running: Iterable[str]
    ) -> None:
        """Puts a version into the schedule, from today if its own date has gone by meanwhile."""
        view = record["view"]
        if view["valid_from"]:
            view["valid_from"] = str(max(_first_day(view), self.schedule.date_at(now)))
        view["state"], view["loaded"]["time"] = "future", to_text(now)
        record["order"], record["running"] = len(self.records), sorted(running)
        self.records[view["id"]] = record
        record["extent"] = (version := _version(record, paths)).extent
        self.schedule.set_versions([*self.schedule.versions, version])

    def _follow_line_file(
        self, trains: list[Any], digest: str, now: float, running: Iterable[str]
    ) -> None:
        today, path = self.schedule.date_at(now), self.line.timetable_path
        ruling = self.schedule.version_on(today)
        if ruling and not self.records[ruling.id]["digest"]:
            if path:
                name = self.records[ruling.id]["view"]["name"]
                advice = "load it with `peregon timetable load`"
                self._warn(f"{path} has changed, but '{name}' stays in force; {advice}")
            return
        record = new_record(path.name if path else "", "line_file", Signature(by="", time=""))
        record["digest"], record["view"]["trains"] = digest, len(trains)
        record["view"]["valid_from"] = str(today) if ruling else None
        self.shelve(record, self.schedule.own.paths, now, running)
        self.unstored = record, trains

    def _lay_text(self, trains: str, what: str) -> tuple[Path, ...]:
        return self._lay(from_json(trains), what)

    def _lay(self, trains: list[Any], what: str) -> tuple[Path, ...]:
        faults: list[str] = []
        paths = lay_all(decode(trains), self.line, faults)
        if faults:
            self._warn(f"{what} no longer fits the line; left out: {some(faults, 5)}")
        return paths

    def _warn(self, text: str) -> None:
        log.warning("%s", text, extra={"event": "timetable_stale", "district": self.line.id})


def _first_day(view: VersionView) -> date:
    return date.fromisoformat(view["valid_from"]) if view["valid_from"] else date.min


def _version(record: Record, paths: Sequence[Path]) -> Version:
    view = record["view"]
    loaded = to_seconds(view["loaded"]["time"])
    return Version(view["id"], paths, _first_day(view), loaded, frozenset(record["running"]))

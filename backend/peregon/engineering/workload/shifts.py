"""Counts the work of each shift."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from operator import attrgetter

from peregon.engineering.catalogue import Sources
from peregon.engineering.sheet import Text
from peregon.engineering.workload.inputs import WorkloadInputs
from peregon.engineering.workload_record import Deed, Record, planned_deeds
from peregon.line.model import Line

SHIFT = 720  # minutes
LIMIT = 95  # per cent
_SECONDS = SHIFT * 60
_TIME = attrgetter("time")


@dataclass(frozen=True)
class Shift:
    begins: datetime
    deeds: Sequence[Deed]
    standing: Mapping[str, float]  # how often each task comes, whatever the traffic
    norms: Mapping[str, float]
    known: float  # minutes of it that the source covers

    @property
    def name(self) -> str:
        return f"{self.begins:%d.%m %H:%M}"

    @property
    def is_whole(self) -> bool:
        return self.known > SHIFT - 1

    @cached_property
    def counts(self) -> dict[str, float]:
        counts = defaultdict(float, self.standing)
        for deed in self.deeds:
            counts[deed.task] += deed.times
        return {task: counts[task] for task in self.norms}

    def minutes(self, tasks: Sequence[str] | None = None) -> float:
        return sum(self.counts[task] * self.norms[task] for task in tasks or self.norms)

    @property
    def load(self) -> float:
        return 100 * self.minutes() / SHIFT


def shifts_of(given: WorkloadInputs, sources: Sources) -> list[Shift]:
    """720 minutes from the beginning of each of the line's shifts."""
    line, planned = sources.the_line(), given.source == "timetable"
    today = datetime.fromtimestamp(sources.now, line.zone).date()
    first = given.day or today - timedelta(days=0 if planned else given.days)
    # A journal's latest days are followed by the part of today that it has.
    beginnings = sorted(_beginnings(line, first, given.days + (not planned and not given.day)))
    period = beginnings[0].timestamp(), beginnings[-1].timestamp() + _SECONDS
    record = (_planned if planned else _executed)(given, sources, *period)
    standing = {
        "handover": 1.0,
        "rest": 1.0,
        "assess_station": len(line.stations),
        "assess_boundary": len(_boundaries(line)),
        "order": given.orders if planned else 0,
    }
    shifts, deeds = [], sorted(record.deeds, key=_TIME)
    for begins in beginnings:
        start = begins.timestamp()
        known = (min(start + _SECONDS, record.end) - max(start, record.start)) / 60
        if known > 0:
            since, until = (bisect_left(deeds, at, key=_TIME) for at in (start, start + _SECONDS))
            shifts.append(Shift(begins, deeds[since:until], standing, given.norms, known))
    if not shifts:
        text = Text("the journal has nothing for these days", "в журнале за эти сутки ничего нет")
        raise given.impossible("day", text)
    return shifts


def _beginnings(line: Line, first: date, days: int) -> Iterator[datetime]:
    for clock in set(line.records.shifts):
        hour, minute = map(int, clock.split(":"))
        for day in range(days):
            yield datetime.combine(first + timedelta(days=day), time(hour, minute), line.zone)


def _boundaries(line: Line) -> set[tuple[str | None, str | None, str | None]]:
    """Both tracks of a double line lead to one neighbour."""
    ends = ((track.start, track.end, track.boundary) for track in line.line_tracks.values())
    return {end for end in ends if None in end[:2]}


def _planned(given: WorkloadInputs, sources: Sources, start: float, end: float) -> Record:
    line, by_hand = sources.the_line(), 1 - given.automatic / 100
    runs = sources.the_schedule().runs_between(start, end)
    return Record([deed for run in runs for deed in planned_deeds(run, line, by_hand)], start, end)


def _executed(given: WorkloadInputs, sources: Sources, start: float, end: float) -> Record:
    if sources.journal is None:
        text = Text("there is no journal; see --data", "журнал не указан; см. --data")
        raise given.impossible("source", text)
    return sources.journal(start, end)

"""What reports and exports are made from."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from peregon.graph.report.causes import Causes
from peregon.graph.report.speeds import Links, links_of
from peregon.graph.schedule import Run
from peregon.line.model import Line
from peregon.protocol.papers.marks import MarkView
from peregon.protocol.state import ThreadView
from peregon.protocol.times import to_seconds


@dataclass(frozen=True)
class Period:
    line: Line
    start: float
    end: float
    now: float
    threads: Sequence[ThreadView] = ()  # whole, with their events outside the period
    marks: Sequence[MarkView] = ()  # and those around it, where a delay's first cause may lie
    live: Collection[str] = ()  # the trains that are in the district now
    runs: Mapping[str, Run] = field(default_factory=dict)  # by id, around the period too

    @cached_property
    def links(self) -> Links:
        return links_of(self.line)

    @cached_property
    def causes(self) -> Causes:
        return Causes(self.marks, self.threads)

    def run_of(self, thread: ThreadView) -> Run | None:
        return self.runs.get(thread["run"] or "")

    def runs_between(self, start: float, end: float) -> list[Run]:
        runs = (run for run in self.runs.values() if not run.cancelled)
        return [run for run in runs if run.enters_at <= end and run.calls[-1].departure >= start]

    def holds(self, time: str) -> bool:
        """A period has its end and not its start, as the reporting day does."""
        return self.start < to_seconds(time) <= self.end

    def marks_between(self, start: float, end: float) -> list[MarkView]:
        def falls(mark: MarkView) -> bool:
            begins = to_seconds(mark["start"])
            if "object" not in mark:
                return start < begins <= end
            return begins < end and (mark["end"] is None or to_seconds(mark["end"]) > start)

        return list(filter(falls, self.marks))

    def local(self, time: float | str) -> datetime:
        seconds = to_seconds(time) if isinstance(time, str) else time
        return datetime.fromtimestamp(seconds, self.line.zone)

    def station_name(self, station: str) -> str:
        """An old record may name a station that the line file has since lost."""
        return self.line.stations[station].name if station in self.line.stations else station

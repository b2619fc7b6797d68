"""The published grid of stations by trains. An odd cell costs that cell, not the whole file."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from peregon.formats.timetable.clock import Clock
from peregon.formats.timetable.days import read_days
from peregon.formats.timetable.draft import BLANK, Draft
from peregon.formats.timetable.findings import Findings, quote
from peregon.formats.timetable.grid_columns import EVENTS, Layout, Side
from peregon.formats.timetable.grid_stations import Line, read_lines
from peregon.formats.timetable.grid_tables import ABOUT_TRAINS, Table, is_timed
from peregon.formats.timetable.labels import Label
from peregon.formats.timetable.order import (
    Course,
    Timing,
    Visit,
    calls,
    find_course,
    in_sequence,
    rises,
)
from peregon.formats.timetable.sheet import Sheet
from peregon.graph.timetable import DAY, Days, Stop, TimetableTrain
from peregon.line.norms import leading_number

_LONG_GAP = 4 * 3600


@dataclass(slots=True)
class _Column:
    draft: Draft
    visits: dict[int, Visit] = field(default_factory=dict)
    kinds: dict[Timing, Label | None] = field(default_factory=dict)
    tracks: dict[str, str] = field(default_factory=dict)


class Grid:
    def __init__(self, sheet: Sheet, clock: Clock, legend: dict[str, str], findings: Findings):
        self._sheet, self._clock, self._legend, self._findings = sheet, clock, legend, findings
        self._rows = {row.number: row for row in sheet.rows}

    def read(self, table: Table, layout: Layout, usual: Days | None) -> list[TimetableTrain]:
        for group in layout.unnumbered:
            column = min(group.kinds)
            what = f"{quote(group.title)} is not a" if group.title else "there is no"
            place = self._sheet.place(table.header.number, column)
            self._findings.warn(
                place, f"{what} train number, so the times in its line are left out"
            )
        for column in layout.unused:
            title = table.header.at(column)
            text = f"the cells under {quote(title)} are" if title else "cells with no heading are"
            self._findings.warn(self._sheet.place(table.header.number, column), f"{text} not used")
        return [train for side in layout.sides for train in self._side(table, layout, side, usual)]

    def _side(
        self, table: Table, layout: Layout, side: Side, usual: Days | None
    ) -> list[TimetableTrain]:
        columns: list[_Column] = []
        owners: dict[int, tuple[_Column, Label | None]] = {}
        for train in side.trains:
            place = self._sheet.place(table.header.number, min(train.kinds))
            columns.append(_Column(Draft(train.headings, place, self._findings, self._legend)))
            owners.update({index: (columns[-1], kind) for index, kind in train.kinds.items()})
        above = [r for r in table.above if not r.sole_text() and not is_timed(r, self._clock)]
        rows = above + [row for row in table.body if row.number not in layout.subheads]
        lines = read_lines(rows, side, self._clock)
        top = next(line for line in lines if is_timed(line.row, self._clock))
        for line in lines:
            for index, cell in line.row.filled():
                if index in owners and cell != table.header.at(index):
                    self._cell(line, index, *owners[index], line.row.number < top.row.number)
        courses = [self._course(column, top.visit) for column in columns]
        self._check_directions(columns, courses)
        return [
            train
            for column, course in zip(columns, courses, strict=True)
            if (stops := self._stops(column, course))
            for train in column.draft.trains(stops, usual)
        ]

    def _cell(
        self, line: Line, index: int, column: _Column, kind: Label | None, in_head: bool
    ) -> None:
        row, cell = line.row.number, line.row.cells[index]
        kind = (
            line.kind
            if line.kind not in (None, Label.TIME) and kind not in (Label.TRACK, Label.DWELL)
            else kind
        )
        reading = self._clock.read(cell)
        if kind in (Label.DWELL, Label.DISTANCE, Label.INDEX) or cell in BLANK:
            return
        if kind is Label.TRACK:
            column.tracks[line.station] = cell
        elif kind in ABOUT_TRAINS or (in_head and not (reading.times and line.station)):
            if any(reading):
                self._describe(column.draft, cell, kind, self._sheet.place(row, index))
        elif reading.doubt:
            self._warn(row, index, f"{quote(cell)} {reading.doubt}. It is left out")
        elif reading.times and not line.station:
            self._warn(row, index, f"{quote(cell)} has no station, and is left out")
        elif reading.times:
            if not line.is_named:
                text = f"times with no station are taken to be at {line.station}"
                self._findings.warn(self._sheet.place(row), text)
            for seconds in reading.times:
                timing = Timing(line.station, seconds, row, index)
                column.visits.setdefault(line.visit, []).append(timing)
                column.kinds[timing] = kind
            if reading.remark:
                words = self._legend.get(reading.remark, reading.remark)
                column.draft.remarks[f"{line.station}: {words}"] = None
                self._warn(row, index, f"{quote(reading.remark)} by a time is kept as a remark")
        elif len(cell) > 2 and read_days(cell):
            column.draft.note(cell, self._sheet.place(row, index))
            self._warn(row, index, f"{quote(cell)} is taken as the whole train's running days")
        elif reading.remark and not any(
            cell.startswith(f"{mark}") and cell.endswith(words)
            for mark, words in self._legend.items()
        ):
            column.draft.remarks[cell] = None
            self._warn(row, index, f"{quote(cell)} is not a time, and is kept as a remark")

    def _describe(self, draft: Draft, cell: str, kind: Label | None, place: str) -> None:
        if kind is not Label.LENGTH:
            draft.note(cell, place, is_days=kind is Label.DAYS)
            return
        try:
            draft.measure(cell)
        except ValueError as error:
            self._findings.warn(place, f"{error}. It is left out")

    def _course(self, column: _Column, top: int) -> Course:
        visits = list(column.visits.values())
        if not visits:
            return Course([])
        for visit in visits:
            if [column.kinds[timing] for timing in visit] == list(EVENTS[::-1]) and (
                visit[0].row == visit[1].row
            ):
                visit.reverse()
        # A train only leaves its first station, and only arrives at its last.
        ends = [[column.kinds[timing] for timing in visits[end]] for end in (-1, 0)]
        downward = (
            ends == [[event] for event in EVENTS] and visits[0][0].column != visits[-1][0].column
        )
        return find_course(visits, downward, min(column.visits) > top)

    def _check_directions(self, columns: list[_Column], courses: list[Course]) -> None:
        """Two times say nothing sure: the lower may be earlier by a slip."""
        parities = [leading_number(column.draft.number) % 2 for column in columns]
        ways = Counter(zip(parities, (course.upward for course in courses), strict=True))
        for column, parity, course in zip(columns, parities, courses, strict=True):
            if (
                course.upward
                and len(column.visits) == 2
                and ways[parity, False] > ways[parity, True]
            ):
                text = f"train {column.draft.number} is read backward, unlike others of its parity"
                self._findings.warn(column.draft.place, text)

    def _stops(self, column: _Column, course: Course) -> tuple[Stop, ...]:
        number = column.draft.number
        if not course.timings:
            self._findings.warn(column.draft.place, f"train {number} has no times, and is left out")
            return ()
        if start := course.guessed_branch:
            text = f"train {number} is taken to begin at {start.station}, on a branch"
            self._warn(start.row, start.column, text)
        run, slips = in_sequence(course.timings)
        if course.timings[-1].seconds >= DAY and rises(course.timings):
            run, slips = course.timings, []
        for slip in slips:
            cell = quote(self._rows[slip.row].cells[slip.column])
            text = f"{cell} at {slip.station} is out of order for train {number}. It is left out"
            self._warn(slip.row, slip.column, text)
        gaps = sorted((b.seconds - a.seconds, b) for a, b in pairwise(run))
        if len(gaps) > 2 and gaps[-1][0] > max(_LONG_GAP, 8 * gaps[-2][0]):
            gap, late = gaps[-1]
            text = f"train {number} takes over {gap // 3600} hours to this time; check it"
            self._warn(late.row, late.column, text)
        return tuple(
            Stop(
                stop.station,
                stop.arrival,
                stop.departure,
                column.tracks.get(stop.station),
                self._sheet.file_row(first.row, first.column),
            )
            for first, stop in calls(run)
        )

    def _warn(self, row: int, column: int, text: str) -> None:
        self._findings.warn(self._sheet.place(row, column), text)

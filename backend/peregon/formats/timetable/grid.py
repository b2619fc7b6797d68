"""The published grid of stations by trains. An odd cell costs that cell, not the whole file."""

from itertools import product

from peregon.formats.timetable.clock import Clock
from peregon.formats.timetable.days import read_days
from peregon.formats.timetable.draft import BLANK, Draft
from peregon.formats.timetable.findings import Findings, quote
from peregon.formats.timetable.footnotes import footnotes
from peregon.formats.timetable.grid_columns import Layout, Side
from peregon.formats.timetable.grid_stations import Line, read_lines
from peregon.formats.timetable.grid_tables import ABOUT_TRAINS, Table, is_timed
from peregon.formats.timetable.grid_train import Directions, GridTrain
from peregon.formats.timetable.labels import Label
from peregon.formats.timetable.limits import MAX_CELLS, Budget
from peregon.formats.timetable.order import Timing
from peregon.formats.timetable.sheet import Sheet
from peregon.graph.timetable import Days, TimetableTrain


class Grid:
    def __init__(self, sheet: Sheet, clock: Clock, legend: dict[str, str], findings: Findings):
        self._sheet, self._clock, self._legend, self._findings = sheet, clock, legend, findings
        self._cells = Budget(MAX_CELLS, "cells")

    def read(self, table: Table, layout: Layout, usual: Days | None) -> list[TimetableTrain]:
        header = table.header
        for group in layout.unnumbered:
            what = f"{quote(group.title)} is not a" if group.title else "there is no"
            text = f"{what} train number, so the train is left out"
            self._warn(header.number, min(group.kinds), text)
        for column in layout.unused:
            what = f"headed {quote(header.at(column))}" if header.at(column) else "with no heading"
            self._warn(header.number, column, f"the cells {what} are not used")
        return [train for side in layout.sides for train in self._side(table, layout, side, usual)]

    def _side(
        self, table: Table, layout: Layout, side: Side, usual: Days | None
    ) -> list[TimetableTrain]:
        above = [r for r in table.above if not r.sole_text() and not is_timed(r, self._clock)]
        rows = above + [row for row in table.body if row.number not in layout.subheads]
        self._cells.spend(len(rows) * sum(len(group.kinds) for group in side.trains))
        lines = read_lines(rows, side, self._clock)
        top = next(line for line in lines if is_timed(line.row, self._clock))
        trains: list[TimetableTrain] = []
        directions = Directions()
        for group in side.trains:
            place = self._sheet.place(table.header.number, min(group.kinds))
            draft = Draft(group.headings, place, self._findings, self._legend)
            train = GridTrain(draft, self._sheet)
            for line, (column, kind) in product(lines, group.kinds.items()):
                cell = line.row.at(column)
                if cell not in BLANK and cell != table.header.at(column):
                    in_head = line.row.number < top.row.number
                    self._cell(train, line, column, _kind(line.kind, kind), in_head)
            course = train.course(top.visit)
            directions.count(train, course)
            if stops := train.stops(course):
                trains += draft.trains(stops, usual)
        directions.check()
        return trains

    def _cell(
        self, train: GridTrain, line: Line, column: int, kind: Label | None, in_head: bool
    ) -> None:
        row, cell = line.row.number, line.row.cells[column]
        reading = self._clock.read(cell)
        if kind in (Label.DWELL, Label.DISTANCE, Label.INDEX) or not any(reading):
            return
        if kind is Label.TRACK:
            train.tracks[line.station] = cell
        elif kind in ABOUT_TRAINS or (in_head and not (reading.times and line.station)):
            self._describe(train.draft, cell, kind, self._sheet.place(row, column))
        elif reading.times:
            self._times(train, line, column, kind)
        elif reading.doubt:
            self._warn(row, column, f"{quote(cell)} {reading.doubt}. It is left out")
        elif len(cell) > 2 and read_days(cell):
            train.draft.note(cell, self._sheet.place(row, column))
            self._warn(row, column, f"{quote(cell)} is taken as the whole train's running days")
        elif line.station or not footnotes(cell):
            train.draft.remarks[cell] = None
            self._warn(row, column, f"{quote(cell)} is not a time, and is kept as a remark")

    def _times(self, train: GridTrain, line: Line, column: int, kind: Label | None) -> None:
        row, cell = line.row.number, line.row.cells[column]
        reading = self._clock.read(cell)
        if not line.station:
            self._warn(row, column, f"{quote(cell)} has no station, and is left out")
            return
        if not line.is_named:
            text = f"times with no station are taken to be at {line.station}"
            self._findings.warn(self._sheet.place(row), text)
        for seconds in reading.times:
            train.add(line.visit, Timing(line.station, seconds, row, column), kind)
        if reading.doubt:
            self._warn(row, column, reading.doubt)
        if reading.remark:
            words = self._legend.get(reading.remark, reading.remark)
            train.draft.remarks[f"{line.station}: {words}"] = None
            self._warn(row, column, f"{quote(reading.remark)} by a time is kept as a remark")

    def _describe(self, draft: Draft, cell: str, kind: Label | None, place: str) -> None:
        if kind is not Label.LENGTH:
            draft.note(cell, place, is_days=kind is Label.DAYS)
            return
        try:
            draft.measure(cell)
        except ValueError as error:
            self._findings.warn(place, f"{error}. It is left out")

    def _warn(self, row: int, column: int, text: str) -> None:
        self._findings.warn(self._sheet.place(row, column), text)


def _kind(of_row: Label | None, of_column: Label | None) -> Label | None:
    if of_row in ABOUT_TRAINS:
        return of_row
    if of_column in (Label.TRACK, Label.DWELL) or of_row in (None, Label.TIME):
        return of_column
    return of_row

"""Tells which shape each sheet has, and gathers the trains of all of them."""

import re
from collections.abc import Iterable

from peregon.formats.timetable.clock import Clock
from peregon.formats.timetable.findings import Findings, quote
from peregon.formats.timetable.footnotes import footnotes, read_legend, title_days
from peregon.formats.timetable.grid import Grid
from peregon.formats.timetable.grid_columns import lay_out
from peregon.formats.timetable.grid_tables import find_tables, is_timed, turned_parts
from peregon.formats.timetable.joining import join
from peregon.formats.timetable.labels import Label
from peregon.formats.timetable.sheet import Row, Sheet
from peregon.formats.timetable.stop_rows import StopRows, missing_columns
from peregon.graph.timetable import Days, TimetableError, TimetableTrain

_TRAIN_TITLE = re.compile(r"(?:поезд|train)\W*\d", re.IGNORECASE)
_NO_SHAPE = (
    "no header row has the columns: number, station, arrival, departure; "
    "nor is there a grid of train numbers by stations, with times such as 07:05"
)


class _NoTimetable(ValueError):
    pass


def read_sheets(sheets: list[Sheet], findings: Findings) -> list[TimetableTrain]:
    trains: list[TimetableTrain] = []
    refusals = []
    for sheet in sheets:
        try:
            trains += _SheetReader(sheet, findings).read()
        except _NoTimetable as refusal:
            refusals.append((f"sheet '{sheet.name}'" if sheet.name else "", str(refusal)))
    if len(refusals) == len(sheets):
        for place, text in refusals or [("", "the workbook has no cells in sight")]:
            findings.fault(place, text)
        findings.raise_faults()
    for place, _ in refusals:
        findings.warn("", f"{place} holds no timetable that can be read, and is not used")
    return join(trains, findings)


class _SheetReader:
    def __init__(self, sheet: Sheet, findings: Findings) -> None:
        self._sheet, self._findings = sheet, findings
        self._clock = Clock(sheet)
        self._legend: dict[str, str] = {}

    def read(self) -> list[TimetableTrain]:
        nearest: list[Label] = []
        numbered_by_titles = False
        for row in self._sheet.rows:
            if is_timed(row, self._clock):
                continue
            if _TRAIN_TITLE.match(row.sole_text()):
                numbered_by_titles = True
            missing = missing_columns(row)
            if numbered_by_titles and "№" in row.cells:
                continue  # under `Поезд 6001`, that column counts the stops
            if not missing:
                return StopRows(self._sheet, self._clock, self._findings).read(self._days([]))
            if len(missing) == 1 and not nearest:
                nearest = missing
        self._legend = read_legend(self._sheet.rows)
        trains = self._grids(self._sheet)
        if trains is None and nearest in ([], [Label.STATION]):
            trains = self._turned_grids()
        if trains is None:
            near = f"no header row has the columns: {', '.join(nearest)}"
            raise _NoTimetable(near if nearest else _NO_SHAPE)
        if not trains:
            raise TimetableError(["no train could be read", *self._findings.warnings()[:20]])
        return trains

    def _turned_grids(self) -> list[TimetableTrain] | None:
        parts = [(part, self._grids(part)) for part in turned_parts(self._sheet, self._clock)]
        if all(trains is None for _, trains in parts):
            return None
        for part, trains in parts:
            if trains is None:
                self._unreadable(part.turned_from[0])
        return [train for _, trains in parts for train in trains or ()]

    def _grids(self, sheet: Sheet) -> list[TimetableTrain] | None:
        laid = [(table, lay_out(table, self._clock)) for table in find_tables(sheet, self._clock)]
        if not any(layout for _, layout in laid):
            return None
        grid = Grid(sheet, self._clock, self._legend, self._findings)
        trains = []
        for table, layout in laid:
            for row in table.above:
                if is_timed(row, self._clock) and not row.sole_text():
                    self._findings.warn(
                        sheet.place(row.number), "times before the train numbers are not used"
                    )
            if not layout:
                self._unreadable(sheet.file_row(table.header.number, 0))
                continue
            titles = self._titles(sheet) if sheet.turned_from else table.above
            trains += grid.read(table, layout, self._days(titles))
        if not sheet.turned_from:
            self._name_footnotes(laid[-1][0].body)
        return trains

    def _titles(self, part: Sheet) -> list[Row]:
        """The rows of one cell that stand right above a part that was turned."""
        rows = self._sheet.rows
        end = start = self._sheet.index(part.turned_from[0])
        while start and rows[start - 1].sole_text():
            start -= 1
        return list(rows[start:end])

    def _days(self, above: Iterable[Row]) -> Days | None:
        """The days of trains that have no mark of their own."""
        titles = [self._sheet.name, *(row.sole_text() for row in above)]
        for title in reversed(titles):
            if days := title_days(title):
                self._findings.warn("", f"trains under {quote(title)} run on those days only")
                return days
        return None

    def _name_footnotes(self, body: list[Row]) -> None:
        for row in reversed(body):
            if is_timed(row, self._clock):
                return
            if (text := row.sole_text()) and text == row.at(0) and not footnotes(text):
                self._findings.warn(self._sheet.place(row.number), f"{quote(text)} is not used")

    def _unreadable(self, row: int) -> None:
        text = "the table that begins here lacks stations or train numbers, and is left out"
        self._findings.warn(self._sheet.place(row), text)

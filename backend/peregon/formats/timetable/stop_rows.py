"""A table with one row for each stop. It is typed for this program, so a slip is a fault."""

import re
from dataclasses import dataclass, field

from peregon.formats.timetable.clock import NOT_A_TIME, Clock
from peregon.formats.timetable.days import read_days
from peregon.formats.timetable.draft import BLANK, Draft
from peregon.formats.timetable.findings import Findings, quote
from peregon.formats.timetable.headings import Heading, read_heading
from peregon.formats.timetable.labels import Label, meaning
from peregon.formats.timetable.order import LONGEST_STEP
from peregon.formats.timetable.sheet import Row, Sheet, column_text
from peregon.graph.timetable import DAY, Days, Stop, TimetableTrain, clock_text
from peregon.protocol.commands import TRAIN_NUMBER

REQUIRED = (Label.NUMBER, Label.STATION, Label.ARRIVAL, Label.DEPARTURE)
_TIMES = (Label.ARRIVAL, Label.DEPARTURE, Label.TIME)
_USED = (*REQUIRED, Label.TIME, Label.TRACK, Label.LENGTH, Label.DAYS, Label.REMARKS)
_MAX_HEADER_CELLS = 200


class _Slip(ValueError):
    def __init__(self, text: str, label: Label | None = None) -> None:
        super().__init__(text)
        self.label = label


@dataclass(slots=True)
class _Train:
    draft: Draft
    stops: list[Stop] = field(default_factory=list)


def missing_columns(row: Row) -> list[Label]:
    """What keeps a row from being the header."""
    labels = set(map(meaning, row.cells[:_MAX_HEADER_CELLS]))
    if Label.TIME in labels and not labels & {Label.ARRIVAL, Label.DEPARTURE}:
        labels.update(_TIMES)
    return [label for label in REQUIRED if label not in labels]


class StopRows:
    def __init__(self, sheet: Sheet, clock: Clock, findings: Findings) -> None:
        self._sheet, self._clock, self._findings = sheet, clock, findings
        self._columns: dict[Label, int] = {}
        self._width = 0
        self._unnamed: set[int] = set()
        self._number = ""
        self._trains: dict[object, _Train] = {}
        self._latest: dict[tuple[Heading, ...], _Train] = {}

    def read(self, usual: Days | None) -> list[TimetableTrain]:
        for row in self._sheet.rows:
            timed = any(map(self._clock.is_time, row.cells))
            if not timed and not missing_columns(row):
                self._read_header(row)  # it may be repeated at the top of each printed page
            elif not self._columns:
                if timed and not row.sole_text():
                    self._findings.warn(self._place(row), "times above the header are not used")
            elif not timed and (words := self._loose_words(row)):
                self._findings.warn(
                    self._place(row), f"{quote(words)} is not a stop, and is not used"
                )
            else:
                self._read_row(row)
        if not self._trains:
            self._findings.warn("", "there are no trains below the header")
        for draft in (train.draft for train in self._trains.values() if not train.stops):
            self._findings.warn(draft.place, f"train {draft.number} has no times, and is left out")
        return [
            made
            for train in self._trains.values()
            if train.stops
            for made in train.draft.trains(tuple(train.stops), usual)
        ]

    def _place(self, row: Row) -> str:
        return self._sheet.place(row.number)

    def _warn(self, row: Row, label: Label, text: str) -> None:
        self._findings.warn(self._sheet.place(row.number, self._columns[label]), text)

    def _loose_words(self, row: Row) -> str:
        """A subtitle, a footnote or a total, which has neither a train nor a station."""
        number, station = (row.at(self._columns[label]) for label in REQUIRED[:2])
        if station or read_heading(number):
            return ""
        return " ".join(dict.fromkeys(cell for _, cell in row.filled()))

    def _read_header(self, row: Row) -> None:
        labels = [meaning(cell) for cell in row.cells]
        if labels.count(Label.NUMBER) > 1:  # beside `Поезд`, `№` counts the rows
            labels = [
                None if c in ("№", "#") else a for c, a in zip(row.cells, labels, strict=True)
            ]
        if Label.ARRIVAL in labels:
            labels = [None if label is Label.TIME else label for label in labels]
        self._columns, self._width = {}, len(row.cells)
        for column, (cell, label) in enumerate(zip(row.cells, labels, strict=True)):
            if label in self._columns:
                self._findings.fault(self._place(row), f"two columns are named {label}")
            elif label in _USED:
                self._columns[label] = column
            elif cell:
                self._findings.warn("", f"the column {quote(cell)} is not used")
        if Label.NUMBER not in self._columns:
            self._findings.fault(self._place(row), "two columns are named number")
            self._findings.raise_faults()
        self._unnamed = {column for column, cell in enumerate(row.cells) if not cell}

    def _read_row(self, row: Row) -> None:
        record = {label: row.at(column) for label, column in self._columns.items()}
        # Merged cells give a train's number on its first row only.
        self._number = record[Label.NUMBER] or self._number
        for column, _ in row.filled() if self._unnamed else ():
            if column in self._unnamed:
                self._findings.warn("", f"{column_text(column)} has no heading, and is not used")
        try:
            if any(row.cells[self._width :]):
                raise _Slip("there are more cells than the header has")
            train = self._train(record.get(Label.DAYS, ""), row)
            self._describe(train.draft, record, row)
            if record[Label.STATION]:
                self._add_stop(train, record, row)
            elif any(record.get(label) for label in (*_TIMES, Label.TRACK)):
                raise _Slip("the station is missing", Label.STATION)
        except _Slip as slip:
            where = f", in {column_text(self._columns[slip.label])}" if slip.label else ""
            self._findings.fault(self._place(row), f"{slip}{where}")

    def _train(self, mark: str, row: Row) -> _Train:
        """A number with other running days is another train."""
        plain = re.fullmatch(TRAIN_NUMBER, self._number.upper())
        headings = (Heading(plain[0]),) if plain else read_heading(self._number)
        if not headings:
            raise _Slip(f"{quote(self._number)} is not a train number", Label.NUMBER)
        if mark in BLANK and headings in self._latest:
            return self._latest[headings]
        key = (headings, read_days(mark, True) or mark)
        if key not in self._trains:
            place = self._sheet.place(row.number, self._columns.get(Label.DAYS, 0))
            self._trains[key] = _Train(Draft(headings, self._place(row), self._findings))
            self._trains[key].draft.note(mark, place, is_days=True)
        self._latest[headings] = self._trains[key]
        return self._trains[key]

    def _describe(self, draft: Draft, record: dict[Label, str], row: Row) -> None:
        try:
            draft.measure(record.get(Label.LENGTH, ""))
        except ValueError as error:
            raise _Slip(str(error), Label.LENGTH) from error
        if (remark := record.get(Label.REMARKS, "")) not in BLANK:
            draft.remarks[remark] = None

    def _add_stop(self, train: _Train, record: dict[Label, str], row: Row) -> None:
        station, times = record[Label.STATION], list[int]()
        earlier = train.stops[-1].departure if train.stops else 0
        for label in _TIMES:
            cell = record.get(label, "")
            reading = self._clock.read(cell)
            if any(reading) and not reading.times:
                raise _Slip(f"the {label} {quote(cell)} {reading.doubt or NOT_A_TIME}", label)
            if reading.doubt:
                self._warn(row, label, reading.doubt)
            if reading.remark:
                train.draft.remarks[f"{station}: {reading.remark}"] = None
                self._warn(row, label, f"{quote(reading.remark)} is kept as a remark")
            for time in reading.times:
                times.append(earlier := _after(time, earlier, label))
        if not times:
            text = f"train {train.draft.number} has no time at {station}, so it passes"
            self._findings.warn(self._place(row), text)
            return
        track = record.get(Label.TRACK, "").removesuffix(".0")
        stop = Stop(station, times[0], times[-1], None if track in BLANK else track, row.number)
        train.stops.append(stop)


def _after(time: int, earlier: int, label: Label) -> int:
    """A time that goes far back has passed midnight; one that goes back a little is a slip."""
    if time >= earlier:
        return time
    if (time - earlier) % DAY > LONGEST_STEP:
        raise _Slip(f"{clock_text(time % DAY)} is before the train's previous time", label)
    return earlier + (time - earlier) % DAY

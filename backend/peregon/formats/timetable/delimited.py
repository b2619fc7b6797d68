"""A sheet from CSV or TSV text."""

import csv
import re
from collections.abc import Callable, Iterator
from functools import cache

from peregon.formats.table import DELIMITERS
from peregon.formats.timetable.labels import meaning
from peregon.formats.timetable.limits import MAX_CELLS, MAX_ROWS, Budget
from peregon.formats.timetable.sheet import Row, Sheet, cell_text
from peregon.line.text import UnreadableFile

_Record = tuple[int, tuple[str, ...]]

_SAMPLE_LETTERS = 50_000
_TIME_OR_NUMBER = re.compile(r"\d{1,3}[:.,-]\d\d(?::\d\d)?|\d{3,5}")
_TIME = re.compile(r"\d[:.,-]\d\d")


def read_delimited(text: str) -> Sheet:
    Budget(MAX_ROWS, "rows").spend(text.count("\n"))
    clean = cache(cell_text)
    sample = text.lstrip()[:_SAMPLE_LETTERS]
    delimiter = max(DELIMITERS, key=lambda sign: (_sense(sample, sign, clean), sample.count(sign)))
    Budget(MAX_CELLS, "cells").spend(text.count(delimiter))
    rows = (Row(number, tuple(map(clean, cells))) for number, cells in _records(text, delimiter))
    return Sheet([row for row in rows if any(row.cells)])


def _sense(sample: str, delimiter: str, clean: Callable[[str], str]) -> int:
    """How many cells mean something when cut here. `4,25;4,38` has more commas than semicolons."""
    cells = [clean(c) for _, cells in _records(sample, delimiter) if len(cells) > 1 for c in cells]
    return sum(bool(_TIME_OR_NUMBER.fullmatch(cell) or meaning(cell)) for cell in cells)


def _records(text: str, delimiter: str) -> list[_Record]:
    lines = [f"{line}\n" for line in text.split("\n")]
    spaced = delimiter != "\t"
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=spaced)
    records: list[_Record] = []
    try:
        last = 0
        for cells in reader:
            if reader.line_num > last + 1 and any(_swallows(cell, delimiter) for cell in cells):
                return list(_line_by_line(lines, delimiter))
            records.append((last + 1, tuple(cells)))
            last = reader.line_num
    except csv.Error:
        return list(_line_by_line(lines, delimiter))
    return records


def _swallows(cell: str, delimiter: str) -> bool:
    """A quotation mark that is never closed takes the rows below into one cell."""
    return any(delimiter in line and _TIME.search(line) for line in cell.split("\n")[1:])


def _line_by_line(lines: list[str], delimiter: str) -> Iterator[_Record]:
    for number, line in enumerate(lines, start=1):
        closed = line.replace('"', "") if line.count('"') % 2 else line
        try:
            yield number, tuple(next(csv.reader([closed], delimiter=delimiter)))
        except csv.Error as error:
            raise UnreadableFile(f"row {number}: a cell is far too long for a timetable") from error

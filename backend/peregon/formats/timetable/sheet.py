"""A table of text, from a CSV file or one sheet of a workbook."""

from bisect import bisect_left
from collections.abc import Container, Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import NamedTuple

from peregon.formats.table import trim
from peregon.formats.timetable.limits import MAX_CELL_LETTERS, MAX_CELLS, Budget


class Row(NamedTuple):
    number: int
    cells: tuple[str, ...]  # the garbage collector skips a tuple of text, but not a list

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> list[tuple[int, str]]:
        return [(column, cell) for column, cell in enumerate(self.cells) if cell]

    def sole_text(self) -> str:
        """The words of a title or a footnote, which has one cell."""
        texts = set(self.cells) - {""}
        return texts.pop() if len(texts) == 1 else ""


@dataclass(frozen=True, slots=True)
class Sheet:
    """Empty rows are left out."""

    rows: Sequence[Row]
    name: str = ""
    turned_from: Sequence[int] = ()  # in a turned sheet, the file's row for each column
    numeric: Container[str] = ()  # texts that a workbook holds as numbers

    def turned(self) -> "Sheet":
        """Rows made columns. Places are still given as the file has them."""
        width = max(len(row.cells) for row in self.rows)
        Budget(MAX_CELLS, "cells").spend(width * len(self.rows))
        rows = (Row(index + 1, tuple(row.at(index) for row in self.rows)) for index in range(width))
        numbers = [row.number for row in self.rows]
        return Sheet([row for row in rows if any(row.cells)], self.name, numbers)

    def index(self, number: int) -> int:
        return bisect_left(self.rows, number, key=lambda row: row.number)

    def row(self, number: int) -> Row:
        return self.rows[self.index(number)]

    def file_row(self, row: int, column: int) -> int:
        return self.turned_from[column] if self.turned_from else row

    def place(self, row: int, column: int | None = None) -> str:
        if column is None:
            place = column_text(row - 1) if self.turned_from else f"row {row}"
        else:
            across = row - 1 if self.turned_from else column
            place = f"row {self.file_row(row, column)}, {column_text(across)}"
        return f"sheet '{self.name}', {place}" if self.name else place


def column_text(column: int) -> str:
    """Both as an editor counts it and as a spreadsheet names it."""
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = ascii_uppercase[letter] + letters
    return f"column {column + 1} ({letters})"


def cell_text(raw: str) -> str:
    text = trim(raw)
    return text if len(text) <= MAX_CELL_LETTERS else f"{text[:MAX_CELL_LETTERS]}…"

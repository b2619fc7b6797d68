"""Tables out, as CSV and XLSX. Text stays text, whatever it looks like."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import TypeAlias

from openpyxl import Workbook
from openpyxl.cell import Cell as BookCell
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

# A moment is written as its own wall clock shows it, so convert it to the line's zone first.
Cell: TypeAlias = str | int | float | datetime | date | None

_WIDEST = 70
_LONGEST_TITLE = 31
_MEASURED_ROWS = 1000
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_BOLD = Font(bold=True)
# What XML cannot hold, and the controls that a terminal would obey.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Sheet:
    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    # How many columns stay in view while the rest scroll.
    frozen_columns: int = 0


def printable(text: str) -> str:
    """Control characters, other than tabs and line ends, show as �."""
    return _UNPRINTABLE.sub("\ufffd", text)


def write_csv(sheet: Sheet) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles Cyrillic."""
    return csv_text(sheet, "\r\n").encode("utf-8-sig")


def csv_text(sheet: Sheet, line_end: str = "\n") -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator=line_end)
    writer.writerow(map(_in_csv, sheet.header))
    writer.writerows(map(_in_csv, row) for row in sheet.rows)
    return text.getvalue()


def _in_csv(cell: Cell) -> str:
    if not isinstance(cell, str):
        return _shown(cell)
    text = printable(cell)
    # A spreadsheet would run `=1+1`, after spaces too. A lone sign is harmless.
    runs = len(text) > 1 and text.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{text}" if runs else text


def _shown(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M:%S}"
    return "" if cell is None else str(cell)


def write_xlsx(sheets: Iterable[Sheet]) -> bytes:
    book = Workbook(write_only=True)
    for sheet in sheets:
        _add(book, sheet)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _add(book: Workbook, sheet: Sheet) -> None:
    page = book.create_sheet(_free_title(sheet.title, book.sheetnames))
    rows = list(sheet.rows)
    for column, width in enumerate(_widths([sheet.header, *rows[:_MEASURED_ROWS]]), 1):
        page.column_dimensions[get_column_letter(column)].width = width
    page.freeze_panes = f"{get_column_letter(sheet.frozen_columns + 1)}2"

    def text(value: str) -> BookCell:
        cell = WriteOnlyCell(page, printable(value))
        cell.data_type = "s"  # never a formula or an error
        if len(value) > _WIDEST or "\n" in value:
            cell.alignment = _WRAPPED
        return cell

    def stored(value: Cell) -> BookCell | Cell:
        if isinstance(value, datetime):
            return value.replace(tzinfo=None)
        return text(value) if isinstance(value, str) else value

    header = [text(name) for name in sheet.header]
    for cell in header:
        cell.font = _BOLD
    page.append(header)
    for row in rows:
        page.append([stored(value) for value in row])


def _widths(rows: Sequence[Sequence[Cell]]) -> list[int]:
    widths = [0] * max(map(len, rows))
    for row in rows:
        for column, cell in enumerate(row):
            widths[column] = max(widths[column], len(_shown(cell)))
    return [min(width, _WIDEST) + 2 for width in widths]


def _free_title(title: str, taken: Sequence[str]) -> str:
    """Excel refuses some characters, a long title, and two that differ only in case."""
    clean = re.sub(r"[\[\]:*?/\\'\s]+", " ", printable(title)).strip() or "Sheet"
    used = {name.casefold() for name in taken}
    free, copy = clean[:_LONGEST_TITLE], 1
    while free.casefold() in used:
        copy += 1
        free = f"{clean[: _LONGEST_TITLE - len(str(copy)) - 1]} {copy}"
    return free

"""Rows of text from a CSV or TSV file, however it was saved."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from peregon.line.text import UnreadableFile, read_text

Row = tuple[int, list[str]]  # its number in the file, and its trimmed cells

_DELIMITERS = ",;\t|"


def read_table(path: Path, is_header: Callable[[list[str]], bool]) -> list[Row]:
    """The header and the rows below it that are not empty. Nothing, if no row is a header."""
    text = read_text(path)
    for delimiter in _DELIMITERS:
        lines = text.split("\n")
        for index, line in enumerate(lines):
            if delimiter in line and any(
                is_header(cells) for _, cells in _rows(line, delimiter, 0)
            ):
                return list(_rows("\n".join(lines[index:]), delimiter, index))
    return []


def _rows(text: str, delimiter: str, above: int) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    try:
        for cells in reader:
            if any(trimmed := [_trim(cell) for cell in cells]):
                yield above + reader.line_num, trimmed
    except csv.Error as error:
        raise UnreadableFile(f"row {above + reader.line_num}: {error}") from error


def _trim(cell: str) -> str:
    """Spreadsheets keep a cell as text with a leading apostrophe, or as ="…"."""
    text = " ".join(cell.split())
    return re.sub(r'^="(.*)"$|^\'(.*)', lambda match: match[1] or match[2] or "", text)

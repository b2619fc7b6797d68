"""Rows of text from a CSV or TSV file, however it was saved."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path

from peregon.line.text import UnreadableFile, read_text

Row = tuple[int, list[str]]  # its number in the file, and its trimmed cells

DELIMITERS = ",;\t|"
_UNSEEN = re.compile(
    r"[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]"
)


def read_table(path: Path, is_header: Callable[[list[str]], bool]) -> list[Row]:
    """The header and the rows below it that are not empty. Nothing, if no row is a header."""
    text = read_text(path)
    for delimiter in DELIMITERS:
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
            if any(trimmed := [trim(cell) for cell in cells]):
                yield above + reader.line_num, trimmed
    except csv.Error as error:
        raise UnreadableFile(f"row {above + reader.line_num}: {error}") from error


def trim(cell: str) -> str:
    """A cell as it looks on the screen."""
    text = unicodedata.normalize("NFC", " ".join(_UNSEEN.sub("", cell).split()))
    # Spreadsheets keep a cell as text with a leading apostrophe, or as ="…".
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text.removeprefix("'").lstrip()

"""The tables of a GTFS feed."""

import csv
import io
from collections.abc import Iterator

from peregon.formats.table import DELIMITERS
from peregon.formats.timetable.archive import Files
from peregon.formats.timetable.limits import MAX_ROWS
from peregon.line.text import UnreadableFile, decode_text


class Feed:
    def __init__(self, files: Files, folder: str) -> None:
        self._files, self._folder = files, folder

    def has(self, name: str) -> bool:
        return self._folder + name in self._files.names

    def rows(self, name: str, required: str, optional: str = "") -> Iterator[tuple[int, list[str]]]:
        """Each row's number and its cells, in the order of the columns that are asked for."""
        if not self.has(name):
            return
        data = self._files.read(self._folder + name)
        if data.count(b"\n") > MAX_ROWS:
            raise UnreadableFile(f"{name} has more than {MAX_ROWS:,} rows")
        try:
            text = decode_text(data).lstrip(" \t")
        except UnreadableFile as error:
            raise UnreadableFile(f"{name}: {error}") from error
        delimiter = max(DELIMITERS, key=text.lstrip()[:200].partition("\n")[0].count)
        spaced = delimiter != "\t"
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=spaced)
        try:
            header = [cell.strip().lower() for cell in next(filter(any, reader), [])]
            if header and (missing := [c for c in required.split() if c not in header]):
                raise UnreadableFile(f"{name} lacks the columns: {', '.join(missing)}")
            wanted = [
                header.index(c) if c in header else -1 for c in f"{required} {optional}".split()
            ]
            last = reader.line_num
            for cells in reader:
                picked = [cells[c].strip() if 0 <= c < len(cells) else "" for c in wanted]
                # Only a description, which is not read, has a reason to run over several lines.
                if reader.line_num > last + 1 and (
                    "\n" in "".join(picked) or _holds_rows(cells, delimiter, len(header))
                ):
                    raise UnreadableFile(f"{name}, row {last + 1}: a quotation mark is not closed")
                last = reader.line_num
                if any(picked):
                    yield reader.line_num, picked
        except csv.Error as error:
            raise UnreadableFile(
                f"{name}, row {reader.line_num}: a cell is too long, or its quote is not closed"
            ) from error


def _holds_rows(cells: list[str], delimiter: str, width: int) -> bool:
    lines = (line for cell in cells for line in cell.split("\n")[1:])
    return any(line.count(delimiter) >= width - 1 for line in lines)

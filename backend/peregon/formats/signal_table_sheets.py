"""The sheets of a signal table's file, which is told to be CSV or XLSX by its content."""

from pathlib import Path

from peregon.formats.signal_table_rows import is_header
from peregon.formats.table import read_table
from peregon.formats.timetable.archive import Archive
from peregon.formats.timetable.findings import Findings
from peregon.formats.timetable.sheet import Row, Sheet
from peregon.formats.timetable.workbook import read_workbook
from peregon.line.text import MAX_FILE_BYTES, UnreadableFile, read_bytes


def read_sheets(path: Path, findings: Findings) -> list[Sheet]:
    data = read_bytes(path, MAX_FILE_BYTES)
    if data.startswith(b"PK") and data[2:4] in (b"\x03\x04", b"\x05\x06"):
        if "xl/workbook.xml" in (files := Archive(data)).names:
            return read_workbook(files, findings)
    elif not data.startswith((b"\xd0\xcf\x11\xe0", b"%PDF")):
        return [Sheet([Row(number, tuple(cells)) for number, cells in read_table(path, is_header)])]
    raise UnreadableFile("this is neither CSV nor XLSX; save it as one of them, with no password")

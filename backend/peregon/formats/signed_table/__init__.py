"""Reads a route table to compare ours with: CSV, XLSX, JSON, or the routes inside a track plan."""

import csv
import io
import re
from pathlib import Path

from peregon.formats.plans.railml.document import decode
from peregon.formats.plans.sources import survey_of
from peregon.formats.plans.survey import PlanError
from peregon.formats.signed_table.listings import from_json, from_survey
from peregon.formats.signed_table.model import SignedTable, SignedTableError
from peregon.formats.signed_table.rows import is_header, routes_of
from peregon.formats.table import DELIMITERS
from peregon.formats.timetable.archive import Archive
from peregon.formats.timetable.findings import Findings
from peregon.formats.timetable.sheet import Row, Sheet, cell_text
from peregon.formats.timetable.workbook import read_workbook
from peregon.graph.timetable import TimetableError
from peregon.line.text import MAX_FILE_BYTES, UnreadableFile, read_bytes

_HEADER_WITHIN = 50  # rows
_RESAVE = "save it as XLSX or CSV"


def read_signed_table(path: Path) -> SignedTable:
    """Raises SignedTableError."""
    try:
        table = _read(read_bytes(path, MAX_FILE_BYTES), path.stem)
    except (UnreadableFile, PlanError, TimetableError) as error:
        raise SignedTableError(str(error)) from error
    if not table.routes:
        raise SignedTableError("the file holds no routes")
    return table


def _read(data: bytes, name: str) -> SignedTable:
    if data.startswith((b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise SignedTableError(f"this is a PDF, or an old or locked Office file; {_RESAVE}")
    if data.startswith(b"PK\x03\x04"):
        return _from_sheets(*_workbook(data), name)
    text = decode(data)
    if re.match(r"\s*\[\s*[{\]]", text):
        return from_json(text)
    if text.lstrip().startswith(("{", "<")):
        return from_survey(survey_of(text))
    return _from_sheets([_delimited(text)], [], name)


def _workbook(data: bytes) -> tuple[list[Sheet], list[str]]:
    files, findings = Archive(data), Findings()
    if "xl/workbook.xml" not in files.names:
        raise SignedTableError(f"this is not an XLSX workbook; {_RESAVE}")
    return read_workbook(files, findings), list(findings.warnings())


def _delimited(text: str) -> Sheet:
    """Cut at the sign that gives a header. The titles above it are kept: they name the station."""
    for sign in sorted(DELIMITERS, key=text.count, reverse=True):
        reader = csv.reader(io.StringIO(text), delimiter=sign, skipinitialspace=sign != "\t")
        try:
            rows = [Row(reader.line_num, tuple(map(cell_text, cells))) for cells in reader]
        except csv.Error as error:
            raise SignedTableError(f"row {reader.line_num}: {error}") from error
        rows = [row for row in rows if any(row.cells)]
        if any(map(is_header, rows[:_HEADER_WITHIN])):
            return Sheet(rows)
    return Sheet([])


def _from_sheets(sheets: list[Sheet], notes: list[str], name: str) -> SignedTable:
    table = SignedTable(notes=notes)
    headed = [sheet for sheet in sheets if any(map(is_header, sheet.rows[:_HEADER_WITHIN]))]
    if not headed:
        raise SignedTableError(
            "no row is the header of a route table; it needs a column headed "
            "'signal' or 'Светофор', and a column for each switch"
        )
    for sheet in sheets:
        if sheet in headed:
            table.routes += routes_of(sheet, name)
        else:
            table.notes.append(f"sheet '{sheet.name}' holds no route table, and is not used")
    return table

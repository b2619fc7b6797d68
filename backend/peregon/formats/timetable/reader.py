"""Tells from a file's content what it is, and hands it to the reader for that."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from peregon.formats.timetable.archive import Archive, Files, Folder
from peregon.formats.timetable.delimited import read_delimited
from peregon.formats.timetable.findings import Findings
from peregon.formats.timetable.gtfs import read_gtfs
from peregon.formats.timetable.limits import MAX_UPLOAD_BYTES
from peregon.formats.timetable.shapes import read_sheets
from peregon.formats.timetable.workbook import read_workbook
from peregon.graph.timetable import Timetable, TimetableError, TimetableTrain
from peregon.line.text import MAX_FILE_BYTES, UnreadableFile, decode_text, read_bytes, within

_RESAVE = "save its table as XLSX or CSV"
_OTHER_FORMATS = {
    (b"\xd0\xcf\x11\xe0",): "this is an old Excel or Word file (.xls, .doc), or a workbook with a "
    "password; save it as XLSX or CSV, with no password",
    (b"%PDF",): f"this is a PDF; {_RESAVE}",
    (b"{\\rtf",): f"this is an RTF document; {_RESAVE}",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8"): "this is a picture, not a table",
    (b"\x1f\x8b", b"Rar!", b"7z\xbc\xaf"): "only zip archives are read; unpack this one first",
}


def read_timetable(path: Path) -> Timetable:
    """Reads a file or a GTFS folder. Raises TimetableError with every fault and its place."""
    with _refusing():
        if not path.is_dir():
            return parse_timetable(read_bytes(path, MAX_UPLOAD_BYTES), path.name)
        findings = Findings()
        return _timetable(_read_files(Folder(path), findings), findings)


def parse_timetable(data: bytes, name: str) -> Timetable:
    """Reads an upload. Its name only helps to explain a refusal."""
    findings = Findings()
    with _refusing():
        if within(data, MAX_UPLOAD_BYTES).startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return _timetable(_read_files(Archive(data), findings), findings)
        sheet = read_delimited(_text(data, name))
        return _timetable(read_sheets([sheet], findings), findings)


def _text(data: bytes, name: str) -> str:
    for marks, refusal in _OTHER_FORMATS.items():
        if data.startswith(marks):
            raise UnreadableFile(refusal)
    try:
        text = decode_text(within(data, MAX_FILE_BYTES))
    except UnreadableFile as error:
        if name.lower().endswith((".zip", ".xlsx")) and len(data) <= MAX_FILE_BYTES:
            raise UnreadableFile("the file is damaged: it is not a zip or XLSX file") from error
        raise
    start = text.lstrip()[:500].lower()
    if not start:
        raise UnreadableFile("the file is empty")
    if start.startswith(("<?xml", "<!doctype", "<html", "<table")):
        raise UnreadableFile(f"this is a web page or XML; {_RESAVE}")
    if "trip_id" in start and "stop_sequence" in start:
        raise UnreadableFile("this is one file of a GTFS feed; give the whole zip or folder")
    return text


def _read_files(files: Files, findings: Findings) -> list[TimetableTrain]:
    if "xl/workbook.xml" in files.names:
        return read_sheets(read_workbook(files, findings), findings)
    feeds = [name for name in files.names if name.rpartition("/")[2] == "stop_times.txt"]
    if len(feeds) > 1:
        raise UnreadableFile(f"there are {len(feeds)} GTFS feeds here; give one at a time")
    if feeds:
        return read_gtfs(files, feeds[0].removesuffix("stop_times.txt"), findings)
    if {"content.xml", "word/document.xml", "xl/workbook.bin"}.intersection(files.names):
        raise UnreadableFile(f"this is an OpenDocument, Word or XLSB file; {_RESAVE}")
    raise UnreadableFile(
        "there is no stop_times.txt, so this is not a GTFS feed; give a CSV or XLSX file by itself"
    )


def _timetable(trains: list[TimetableTrain], findings: Findings) -> Timetable:
    findings.raise_faults()
    return Timetable(tuple(trains), findings.warnings())


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except UnreadableFile as error:
        raise TimetableError([str(error)]) from error

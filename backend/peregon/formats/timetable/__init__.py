"""Timetables as people have them."""

import tempfile
from pathlib import Path

from peregon.formats.timetable_csv import read_timetable
from peregon.graph.timetable import Timetable

__all__ = ["MAX_UPLOAD_BYTES", "parse_timetable", "read_timetable"]

MAX_UPLOAD_BYTES = 16 * 2**20


def parse_timetable(data: bytes, name: str) -> Timetable:
    """Reads an upload. Raises TimetableError with every fault and its place."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "timetable")
        path.write_bytes(data)
        return read_timetable(path)

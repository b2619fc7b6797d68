"""Timetables as people have them: GTFS, and CSV, TSV or XLSX in rows or as a grid."""

from peregon.formats.timetable.limits import MAX_UPLOAD_BYTES
from peregon.formats.timetable.reader import parse_timetable, read_timetable

__all__ = ["MAX_UPLOAD_BYTES", "parse_timetable", "read_timetable"]

"""The first home of the timetable reader, kept for programs that import it from here."""

from peregon.formats.timetable import read_timetable
from peregon.graph.timetable import clock_text

__all__ = ["clock_text", "read_timetable"]

"""The demo district's files."""

from pathlib import Path

LINE_FILE = Path(__file__).with_name("line.yaml")
TIMETABLE_FILE = Path(__file__).with_name("timetable.csv")

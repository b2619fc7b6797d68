"""The demo district's files."""

from pathlib import Path

LINE_FILE = Path(__file__).with_name("line.yaml")
TIMETABLE_FILE = Path(__file__).with_name("timetable.csv")
INDUSTRIAL_FOLDER = Path(__file__).with_name("industrial")
PAIR_FOLDER = Path(__file__).with_name("pair")  # two small districts that meet
PAIR = PAIR_FOLDER / "west.yaml", PAIR_FOLDER / "east.yaml"

"""Reads the files that a command is given."""

from pathlib import Path

from peregon.errors import Explained
from peregon.formats.timetable_csv import read_timetable
from peregon.graph.schedule import Schedule
from peregon.graph.timetable import TimetableError
from peregon.line.file.reader import read_line
from peregon.line.model import Line


class Failure(Explained):
    """A command cannot go on. The text is for its user."""


def load_district(path: Path) -> tuple[Line, Schedule, list[str]]:
    """A line, its timetable, and any warnings about them."""
    line = read_line(path)
    if line.timetable_path is None:
        return line, Schedule(line), []
    try:
        timetable = read_timetable(line.timetable_path)
        schedule = Schedule(line, timetable)
    except TimetableError as error:
        raise Failure("\n".join(f"{line.timetable_path}: {f}" for f in error.faults)) from error
    warnings = list(timetable.warnings)
    if local := schedule.local_trains:
        warnings.append(
            f"the simulator will not run {', '.join(local)}: they start or end inside the district"
        )
    return line, schedule, [f"{line.timetable_path}: warning: {text}" for text in warnings]

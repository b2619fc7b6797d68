"""Reads the files that a command is given."""

import logging
from collections.abc import Iterable
from pathlib import Path

from peregon.cli.logs import tell
from peregon.errors import Explained
from peregon.formats.signal_table import SignalTableError, load_tables
from peregon.formats.timetable_csv import read_timetable
from peregon.graph.schedule import Schedule
from peregon.graph.timetable import TimetableError
from peregon.line.borders import disagreements
from peregon.line.file.reader import read_line
from peregon.line.model import Line


class Failure(Explained):
    """A command cannot go on. The text is for its user."""


def load_district(path: Path) -> tuple[Line, Schedule, list[str]]:
    """A line, its timetable, and any warnings about them or its signal tables."""
    line, faults = read_line(path), []
    try:
        schedule, warnings = _load_timetable(line)
    except Failure as failure:
        faults.append(str(failure))
    try:
        table_warnings = load_tables(line).warnings
    except SignalTableError as error:
        faults += error.faults
    if faults:
        raise Failure("\n".join(faults))
    return line, schedule, warnings + table_warnings


def load_districts(paths: Iterable[Path]) -> list[tuple[Line, Schedule]]:
    """Those that one centre is to run. Prints the warnings, also where two of them disagree."""
    loaded = [load_district(path) for path in paths]
    ids = [line.id for line, _, _ in loaded]
    if twice := next((district for district in ids if ids.count(district) > 1), None):
        raise Failure(f"two line files have the id '{twice}'")
    for line, _, warnings in loaded:
        for warning in warnings:
            tell(warning, "line_warning", logging.WARNING, line.id)
    for warning in disagreements(line for line, _, _ in loaded):
        tell(warning, "line_warning", logging.WARNING)
    return [(line, schedule) for line, schedule, _ in loaded]


def _load_timetable(line: Line) -> tuple[Schedule, list[str]]:
    if line.timetable_path is None:
        return Schedule(line), []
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
    return schedule, [f"{line.timetable_path}: warning: {text}" for text in warnings]

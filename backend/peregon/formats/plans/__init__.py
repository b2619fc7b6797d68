"""Imports another program's track plan as a line file."""

from dataclasses import dataclass
from pathlib import Path

from peregon.formats.plans.drafting import Draft
from peregon.formats.plans.naming import slug
from peregon.formats.plans.network import Network
from peregon.formats.plans.orientation import orient
from peregon.formats.plans.sectioning import divide
from peregon.formats.plans.sources import read_survey
from peregon.formats.plans.stationing import find_stations
from peregon.formats.plans.survey import PlanError, Survey
from peregon.formats.plans.yaml_text import yaml_lines
from peregon.line.file.faults import LineFileError
from peregon.line.file.reader import parse_line
from peregon.line.model import Line


@dataclass(frozen=True, slots=True)
class Imported:
    text: str
    line: Line
    notes: list[str]  # what was inferred, and what was left out


def import_plan(path: Path, timezone: str = "Europe/Moscow") -> Imported:
    """Raises PlanError."""
    return line_of(read_survey(path), path.stem, timezone)


def line_of(survey: Survey, name: str, timezone: str = "Europe/Moscow") -> Imported:
    survey.name = " ".join((survey.name or name[:1].upper() + name[1:]).split())[:100] or "line"
    network = Network(survey)
    sections = divide(network)
    orient(network)
    draft = Draft(network, sections, find_stations(network, sections))
    entries = {
        "format": 1,
        "id": slug(name).lower(),
        "name": survey.name,
        "timezone": timezone,
        "speed": draft.speed,
        "signal_to_signal": True,
        "stations": draft.stations(),
        "joins": draft.joins,
    }
    survey.inferred.append("posts: one for each station")
    if not survey.speeds:
        survey.inferred.append(f"speed: the file gives none, so it is {draft.speed} km/h")
    notes = [f"inferred {what}" for what in survey.inferred]
    notes += [f"left out {what}: {count}" for what, count in survey.left_out.items() if count]
    if survey.routes:
        notes.append(f"left out routes, since they are derived: {len(survey.routes)}")
    comments = [f"Imported from {survey.form}.", *notes]
    rows = [*("# " + " ".join(comment.split()) for comment in comments), *yaml_lines(entries)]
    text = "\n".join(rows).rstrip() + "\n"
    try:
        return Imported(text, parse_line(text), notes)
    except LineFileError as error:
        causes = "; ".join(fault.cause for fault in error.faults[:10])
        raise PlanError(f"the plan does not make a sound line: {causes}") from error

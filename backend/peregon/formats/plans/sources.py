"""Tells by its content which program's file this is."""

from pathlib import Path

from peregon.formats.plans.railjson import read_railjson
from peregon.formats.plans.survey import PlanError, Survey
from peregon.line.text import UnreadableFile, read_text


def read_survey(path: Path) -> Survey:
    """Raises PlanError."""
    try:
        text = read_text(path)
    except UnreadableFile as error:
        raise PlanError(str(error)) from error
    if text.lstrip().startswith("{"):
        return read_railjson(text)
    raise PlanError("this is neither railML nor RailJSON")

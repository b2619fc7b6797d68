"""Tells by its content which program's file this is."""

from pathlib import Path

from peregon.formats.plans.railjson import read_railjson
from peregon.formats.plans.railml.document import decode, parse
from peregon.formats.plans.railml2 import read_railml2
from peregon.formats.plans.railml3 import read_railml3
from peregon.formats.plans.survey import PlanError, Survey
from peregon.line.text import MAX_FILE_BYTES, UnreadableFile, read_bytes


def read_survey(path: Path) -> Survey:
    """Raises PlanError."""
    try:
        data = read_bytes(path, MAX_FILE_BYTES)
        if data.startswith((b"PK\x03\x04", b"\x1f\x8b")):
            raise PlanError("this is an archive; unpack it, and import the plan inside")
        return survey_of(decode(data))
    except UnreadableFile as error:
        raise PlanError(str(error)) from error


def survey_of(text: str) -> Survey:
    match text.lstrip()[:1]:
        case "{":
            return read_railjson(text)
        case "<":
            root, version = parse(text)
            return (read_railml2 if version < "3" else read_railml3)(root, version)
        case "":
            raise PlanError("the file is empty")
    raise PlanError("this is neither railML nor RailJSON")

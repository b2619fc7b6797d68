"""peregon schema"""

import json
from enum import StrEnum
from typing import Annotated

from typer import Argument, echo

from peregon.api.app import create_app
from peregon.line.file.schema import json_schema


class Subject(StrEnum):
    LINE = "line"
    API = "api"


def schema(subject: Annotated[Subject, Argument()] = Subject.LINE) -> None:
    """Print the line file's JSON Schema, or the API's OpenAPI document."""
    document = json_schema() if subject is Subject.LINE else create_app(None).openapi()
    echo(json.dumps(document, ensure_ascii=False, indent=2))

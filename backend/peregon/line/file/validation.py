"""Checks a tree against the format, and keeps what is sound so that later checks still run."""

from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from peregon.line.file.faults import Faults
from peregon.line.file.schema import FORMAT, LineFile, json_schema
from peregon.line.file.tree import Mapping, Place, existing_part, remove

# Stand-ins for required values, so that one bad value does not hide the faults around it.
_STAND_INS = {"km": "0", "blocks": ["1000"], "id": "line", "name": "?", "format": str(FORMAT)}
_MAX_ROUNDS = 10


@dataclass
class Salvage:
    file: LineFile | None = None
    dropped: set[str] = field(default_factory=set)  # "stations" or "lines", if an entry was lost


def validate(tree: Mapping, faults: Faults) -> Salvage:
    salvage = Salvage()
    for attempt in range(_MAX_ROUNDS):
        try:
            salvage.file = LineFile.model_validate(tree)
            break
        except ValidationError as error:
            problems = error.errors()
        # Later rounds only see the holes that earlier ones left.
        for problem in problems if attempt == 0 else ():
            faults.add(problem["loc"], _cause(problem, existing_part(tree, problem["loc"])))
        unsound = {_patch(tree, problem) for problem in problems} - {None}
        for place in sorted(filter(None, unsound), key=_order, reverse=True):
            remove(tree, place)
            if len(place) <= 2:
                salvage.dropped.add(str(place[0]))
        if () in unsound:
            break
    return salvage


def _order(place: Place) -> list[tuple[bool, Any]]:
    return [(isinstance(part, int), part) for part in place]


def _patch(tree: Any, problem: ErrorDetails) -> Place | None:
    """Put a stand-in where there is one for the missing value; else say what must go."""
    place, key = existing_part(tree, problem["loc"]), problem["loc"][-1]
    if problem["type"] != "missing" or key not in _STAND_INS:
        return place
    for part in place:
        tree = tree[part]
    tree[key], tree.lines[key] = _STAND_INS[str(key)], min(tree.lines.values(), default=1)
    return None


def _cause(problem: ErrorDetails, place: Place) -> str:
    last, value = problem["loc"][-1], problem["input"]
    key = next((part for part in reversed(place) if isinstance(part, str)), "")
    match problem["type"]:
        case "missing" if isinstance(last, str):
            return f"'{last}' is missing"
        case "extra_forbidden":
            close = get_close_matches(str(last), _known_keys(), n=1)
            meant = close and close[0] != last
            return f"unknown key '{last}'" + (f"; did you mean '{close[0]}'?" if meant else "")
        case _ if place == ("format",):
            return f"format '{value}' is not known; this release reads format {FORMAT}"
        case "string_pattern_mismatch" if key in ("id", "post"):
            return f"{key} '{value}' may hold only letters, digits, '_', '.' and '-'"
        case "model_type" | "dict_type":
            return f"{key}: expected keys and values, such as {{name: …}}"
    found = f", not '{value}'" if isinstance(value, str) else ""
    message = problem["msg"].removeprefix("Value error, ").removeprefix("Input ")
    return f"{key}: {message.split(', unable to')[0]}{found}"


@cache
def _known_keys() -> list[str]:
    schema = json_schema()
    models = [schema, *schema["$defs"].values()]
    return sorted({key for model in models for key in model.get("properties", ())})

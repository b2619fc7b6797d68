"""Writes YAML as a person would lay a line file out: blocks outside, and one track a row."""

import json
import re
from collections.abc import Iterator
from typing import Any

_WIDTH = 100
_PLAIN = re.compile(r"[\w<][\w<>.+ @-]*(?<! )|[+-]\w[\w.-]*")
_BLOCKS = ("stations", "tracks", "joins", "level_crossings", "exclude", "amend")


def yaml_lines(mapping: dict[str, Any], indent: str = "") -> Iterator[str]:
    for key, value in mapping.items():
        if value in (None, [], {}):
            continue
        if key == "draw":
            yield from (f"{indent}{key}:", *yaml_lines(value, indent + "  "))
            continue
        if key not in _BLOCKS:
            yield from _wrapped(f"{indent}{key}: ", value, indent + "  ")
            continue
        yield f"{indent}{key}:"
        for item in value:
            if key == "stations":
                first, *rest = yaml_lines(item, indent + "    ")
                yield from (f"{indent}  - {first.lstrip()}", *rest, "")
            else:
                yield from _wrapped(f"{indent}  - ", item, indent + "     ")


def _wrapped(lead: str, value: Any, indent: str) -> Iterator[str]:
    if not isinstance(value, list | dict):
        yield lead + _flow(value)
        return
    opening, closing = "[]" if isinstance(value, list) else "{}"
    first, *rest = _parts(value)
    row = lead + opening + first
    for part in rest:
        if len(row) + len(part) + 3 > _WIDTH:
            yield row + ","
            row = indent + part
        else:
            row += ", " + part
    yield row + closing


def _parts(value: list[Any] | dict[str, Any]) -> list[str]:
    if isinstance(value, list):
        return [_flow(item) for item in value]
    return [f"{_flow(key)}: {_flow(item)}" for key, item in value.items() if item is not None]


def _flow(value: Any) -> str:
    if isinstance(value, list | dict):
        return ("[{}]" if isinstance(value, list) else "{{{}}}").format(", ".join(_parts(value)))
    if isinstance(value, str) and _PLAIN.fullmatch(value) and value.lower() != "null":
        return value
    return json.dumps(value, ensure_ascii=False)

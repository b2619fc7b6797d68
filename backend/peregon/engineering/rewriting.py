"""Writes results into the text of a line file, and leaves the rest as its author typed it."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.nodes import MappingNode, ScalarNode

from peregon.district.chronicle.phrase import Text
from peregon.engineering.quantities import Impossible
from peregon.line.file.faults import LineFileError
from peregon.line.file.reader import parse_line
from peregon.line.file.tree import Place
from peregon.line.model import Line

_PLAIN = re.compile(r"\w[\w.-]*( [\w.-]+)*")
_COMMENT = re.compile(r"(?<!\S)#.*")
_ALIAS = re.compile(r"\s*:\s*\*[^\s,\]}]+")


def flow(value: object) -> str:
    """YAML on one line: `[1500, 1900]`, `{station: a, crossing: 0.5}`."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(flow, value)) + "]"
    if isinstance(value, float):
        return f"{round(value, 6):.10g}"
    if isinstance(value, str) and _PLAIN.fullmatch(value) and value.lower() != "null":
        return str(value)
    return json.dumps(value, ensure_ascii=False)


def entry_text(key: str, value: object, indent: int = 0) -> str:
    """A key with its value. A list of mappings takes a line for each."""
    if isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
        return f"{key}:" + "".join(f"\n{' ' * indent}  - {flow(item)}" for item in value)
    return f"{key}: {flow(value)}"


def rewritten(line: Line, changes: Mapping[Place, object]) -> str:
    """The whole file, with a new value at each place, such as `("lines", 3, "blocks")`.

    A key that is not there is added, and None takes one out. Raises Impossible unless the
    result reads as a line file.
    """
    text = line.source
    for place, value in changes.items():
        text = with_value(text, place, value)
    try:
        parse_line(text)
    except LineFileError as error:
        why = Text("The file would have a fault: {cause}", "В файле была бы ошибка: {cause}")
        raise Impossible(None, why.fill(cause=error.faults[0].cause)) from error
    return text


def with_value(text: str, place: Place, value: object) -> str:
    parent = YAML(typ="safe", pure=True).compose(text)
    for part in place[:-1]:
        parent = parent.value[part] if isinstance(part, int) else _pair(parent, part)[1]
    name = str(place[-1])
    column = parent.value[0][0].start_mark.column
    new = f"{name}: {flow(value)}" if parent.flow_style else entry_text(name, value, column)
    if all(key.value != name for key, _ in parent.value):
        return text if value is None else _added(text, parent, new, column)
    key, old = _pair(parent, name)
    start, end = key.start_mark.index, _end(text, key, old)
    comments = _comments(text, start, end, old)
    if value is None:
        new, (start, end) = "", _with_separator(text, start, end, parent.flow_style)
    # Comments from inside the old value go above the new one.
    top = text.rfind("\n", 0, start) + 1
    margin = " " * (len(text[top:]) - len(text[top:].lstrip(" ")))
    kept = "".join(f"{margin}{comment}\n" for comment in comments)
    return text[:top] + kept + text[top:start] + new + text[end:]


def _pair(mapping: Any, name: str) -> tuple[Any, Any]:
    return next((key, value) for key, value in mapping.value if key.value == name)


def _added(text: str, mapping: Any, entry: str, column: int) -> str:
    end = _end(text, *mapping.value[-1])
    if mapping.flow_style:
        return f"{text[:end]}, {entry}{text[end:]}"
    end += len(text[end:].partition("\n")[0])
    gap = "\n" if column else "\n\n"
    return text[:end] + gap + " " * column + entry + (text[end:] or "\n")


def _end(text: str, key: Any, value: Any) -> int:
    """A block's own end lies beyond the comments that follow it, and an alias's at its anchor."""
    if alias := _ALIAS.match(text, key.end_mark.index):
        return alias.end()
    if isinstance(value, ScalarNode) and not value.value and not value.style:
        return text.index(":", key.end_mark.index) + 1
    if isinstance(value, ScalarNode) or value.flow_style:
        return len(text[: value.end_mark.index].rstrip())
    if isinstance(value, MappingNode):
        return _end(text, *value.value[-1])
    last = value.value[-1]
    items = list(re.finditer(r"(?m)^ *- +\*\S+", text[: value.end_mark.index]))
    aliased = items[-1].end() if items and items[-1].start() > key.end_mark.index else 0
    return max(aliased, _end(text, last, last))


def _with_separator(text: str, start: int, end: int, in_flow: bool) -> tuple[int, int]:
    if in_flow:
        after = re.match(r"\s*,\s*", text[end:])
        return (start, end + after.end()) if after else (len(text[:start].rstrip(", ")), end)
    blank = re.match(r" *\n *", text[end:])
    top = text.rfind("\n", 0, start) + 1
    if not blank:
        return start, end
    if text[top:start].strip():  # it follows a dash, which the next key then takes
        return start, end + blank.end()
    return top, text.index("\n", end) + 1


def _comments(text: str, start: int, end: int, value: Any) -> list[str]:
    letters = list(text[:end])
    for scalar in _scalars(value):
        span = slice(scalar.start_mark.index, min(scalar.end_mark.index, end))
        letters[span] = "x" * len(letters[span])
    return _COMMENT.findall("".join(letters[start:]))


def _scalars(node: Any) -> Iterator[Any]:
    if isinstance(node, ScalarNode):
        yield node
    else:
        for item in node.value:
            for part in item if isinstance(item, tuple) else (item,):
                yield from _scalars(part)

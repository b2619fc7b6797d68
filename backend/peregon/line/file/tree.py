"""YAML as plain text values that remember their lines.

Scalars stay text, so the switch `+6`, the track `07` and the station `No` survive YAML's guessing.
"""

from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, ScalarNode, SequenceNode
from ruamel.yaml.reader import ReaderError

Place = tuple[str | int, ...]

MAX_VALUES = 500_000  # also stops aliases that multiply without end
MAX_DEPTH = 20


class NotYaml(ValueError):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


class Mapping(dict[str, Any]):
    lines: dict[str, int]


class Sequence(list[Any]):
    lines: list[int]


def parse(text: str) -> tuple[Any, list[tuple[int, str]]]:
    """The tree, and the line and name of every key that is written twice."""
    try:
        root = YAML(typ="safe", pure=True).compose(text)
    except MarkedYAMLError as error:
        raise _syntax_fault(error, text) from error
    except ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise NotYaml(line, "this line holds a control character") from error
    except (YAMLError, RecursionError) as error:
        raise NotYaml(1, "not valid YAML: it is nested too deeply or damaged") from error
    builder = _Builder()
    return (builder.build(root, 0) if root else None), builder.repeated


def _syntax_fault(error: MarkedYAMLError, text: str) -> NotYaml:
    # An unclosed bracket is noticed lines later; the context says where it opened.
    unclosed = error.context and "flow" in error.context
    mark = (unclosed and error.context_mark) or error.problem_mark or error.context_mark
    line = mark.line + 1 if mark else 1
    if "\t" in "".join(text.split("\n")[line - 1 : line]):
        return NotYaml(line, "not valid YAML: this line holds a tab; use spaces")
    return NotYaml(line, f"not valid YAML: {error.problem or error.context}")


class _Builder:
    def __init__(self) -> None:
        self.repeated: list[tuple[int, str]] = []
        self._count = 0

    def build(self, node: Any, depth: int) -> Any:
        self._count += 1
        if self._count > MAX_VALUES or depth > MAX_DEPTH:
            raise NotYaml(node.start_mark.line + 1, "too many or too deeply nested values")
        if isinstance(node, SequenceNode):
            items = Sequence(self.build(item, depth + 1) for item in node.value)
            items.lines = [item.start_mark.line + 1 for item in node.value]
            return items
        if isinstance(node, MappingNode):
            return self._mapping(node, depth)
        return None if str(node.tag).endswith(":null") else node.value.strip()

    def _mapping(self, node: MappingNode, depth: int) -> Mapping:
        mapping = Mapping()
        mapping.lines = {}
        merged = []
        for key, value in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, ScalarNode):
                raise NotYaml(line, "a key must be a plain word")
            built = self.build(value, depth + 1)
            if key.value == "<<":
                merged += built if isinstance(built, list) else [built]
            elif key.value in mapping:
                self.repeated.append((line, key.value))
            else:
                mapping[key.value], mapping.lines[key.value] = built, line
        for other in merged:
            if not isinstance(other, Mapping):
                raise NotYaml(node.start_mark.line + 1, "'<<' must merge a mapping")
            for name in other:
                if name not in mapping:
                    mapping[name], mapping.lines[name] = other[name], other.lines[name]
        return mapping


def existing_part(tree: Any, place: Place) -> Place:
    """The parts of a place that are in the tree: pydantic adds the names of union members."""
    found = []
    for part in place:
        in_mapping = isinstance(tree, Mapping) and part in tree
        in_sequence = isinstance(tree, Sequence) and isinstance(part, int) and part < len(tree)
        if in_mapping or in_sequence:
            found.append(part)
            tree = tree[part]
    return tuple(found)


def line_of(tree: Any, place: Place) -> int:
    line = 1
    for part in existing_part(tree, place):
        line, tree = tree.lines[part], tree[part]
    return line


def remove(tree: Any, place: Place) -> Any:
    for part in place[:-1]:
        tree = tree[part]
    tree.lines.pop(place[-1])
    return tree.pop(place[-1])

"""A line file that is written to another folder must still find the files that it names."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from peregon.engineering.rewriting import with_value
from peregon.line.file import tree


def moved(text: str, old_folder: Path, new_folder: Path) -> str:
    if old_folder.resolve() != new_folder.resolve():
        for place, name in _named_files(tree.parse(text)[0]):
            if not Path(name).is_absolute():
                path = os.path.relpath((old_folder / name).resolve(), new_folder.resolve())
                text = with_value(text, place, Path(path).as_posix())
    return text


def _named_files(root: Any) -> Iterator[tuple[tree.Place, str]]:
    if root.get("timetable"):
        yield ("timetable",), root["timetable"]
    for post, controller in (root.get("posts") or {}).items():
        if isinstance(controller, dict) and controller.get("table"):
            yield ("posts", post, "table"), controller["table"]

"""What `peregon design` prints and saves. Each writer is imported only if it is wanted."""

import json
import os
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import Any

from peregon.engineering.catalogue import Sources
from peregon.engineering.sheet import Sheet
from peregon.errors import Explained
from peregon.formats.design.document import DesignSheet, with_headlines
from peregon.formats.design.wording import Wording
from peregon.line.file.tree import Place
from peregon.line.model import Line


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    XLSX = "xlsx"


def keep_apart(written_to: list[Path | None], read: list[Path | None]) -> None:
    taken = [path.resolve() for path in read if path]
    for path in filter(None, written_to):
        if path.resolve() in taken:
            raise Explained(f"{path} is read or written already; name another file to write")
        taken.append(path.resolve())


def rendered(view: DesignSheet, form: Format, say: Wording, *, on_screen: bool) -> bytes:
    if form is Format.JSON:
        return json.dumps(with_headlines(view), ensure_ascii=False, indent=2).encode() + b"\n"
    if form is Format.XLSX:
        from peregon.formats.design.workbook import write_workbook

        return write_workbook(view, say)
    from rich.console import Console

    from peregon.formats.design.terminal import sheet_text

    console = Console() if on_screen else Console(width=180, color_system=None)
    return sheet_text(view, say, console).encode()


def side_files(
    sheet: Sheet, title: str, sources: Sources, values: dict[str, Any], say: Wording
) -> Iterator[tuple[Path, bytes]]:
    if path := values["plot"]:
        if not sheet.plots:
            raise Explained("this calculation gave no plot; leave out --plot")
        from peregon.formats.design.drawing import draw_plots

        yield path, draw_plots(title, sheet.plots, say)
    if path := values["line_file"]:
        if not sheet.line_file:
            raise Explained("this calculation gave nothing for a line file; leave out --line-file")
        yield path, sheet.line_file.encode()
    if path := values["updated_line"]:
        if not sheet.line_changes:
            raise Explained("this calculation changes nothing in LINE; leave out --updated-line")
        from peregon.engineering.rewriting import rewritten

        line = sources.the_line()
        yield path, rewritten(line, {**sheet.line_changes, **_moved(line, path.parent)}).encode()


def _moved(line: Line, folder: Path) -> dict[Place, object]:
    """A copy in another folder must still find the files that it names."""
    if folder.resolve() == line.folder.resolve():
        return {}
    named: dict[Place, Path | None] = {("timetable",): line.timetable_path}
    for post, controller in line.controllers.items():
        named["posts", post, "table"] = line.folder / controller.table if controller.table else None
    return {
        place: Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
        for place, path in named.items()
        if path
    }

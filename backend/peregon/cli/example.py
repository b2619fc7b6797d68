"""peregon example"""

from pathlib import Path
from typing import Annotated

from typer import Argument, echo

from peregon.cli.loading import Failure
from peregon.example import LINE_FILE, TIMETABLE_FILE


def example(folder: Annotated[Path, Argument(metavar="DIR")]) -> None:
    """Write the demo's line.yaml and timetable.csv, to edit."""
    files = {folder / source.name: source.read_bytes() for source in (LINE_FILE, TIMETABLE_FILE)}
    for target, content in files.items():
        if target.exists() and target.read_bytes() != content:
            raise Failure(f"{target} exists and differs; nothing was written")
    folder.mkdir(parents=True, exist_ok=True)
    for target, content in files.items():
        target.write_bytes(content)
        echo(target)

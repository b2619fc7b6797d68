"""peregon example"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from peregon.cli.loading import Failure
from peregon.example import INDUSTRIAL_FOLDER, LINE_FILE, PAIR_FOLDER, TIMETABLE_FILE


def example(
    folder: Annotated[Path, Argument(metavar="DIR")],
    pair: Annotated[
        bool, Option("--pair", envvar="PEREGON_PAIR", help="Two small districts that meet.")
    ] = False,
    industrial: Annotated[
        bool, Option("--industrial", envvar="PEREGON_INDUSTRIAL", help="A quarry railway.")
    ] = False,
) -> None:
    """Write the demo's line.yaml and timetable.csv, to edit."""
    sources = [
        *(sorted(PAIR_FOLDER.iterdir()) if pair else ()),
        *(sorted(INDUSTRIAL_FOLDER.iterdir()) if industrial else ()),
    ] or [LINE_FILE, TIMETABLE_FILE]
    files = {folder / source.name: source.read_bytes() for source in sources}
    for target, content in files.items():
        if target.exists() and target.read_bytes() != content:
            raise Failure(f"{target} exists and differs; nothing was written")
    folder.mkdir(parents=True, exist_ok=True)
    for target, content in files.items():
        target.write_bytes(content)
        echo(target)

"""peregon check"""

from collections.abc import Sized
from pathlib import Path
from typing import Annotated

from typer import Exit, Option, echo

from peregon.cli import options
from peregon.cli.loading import Failure, load_district
from peregon.line.borders import disagreements
from peregon.line.file.faults import LineFileError
from peregon.line.file.reader import read_line


def check(
    line: options.LineArgument,
    neighbour: Annotated[
        list[Path] | None,
        Option(envvar="PEREGON_NEIGHBOUR", metavar="FILE", help="A district that it must meet."),
    ] = None,
) -> None:
    """List every fault in a line file and the files that it names. Exits with 1 if there is one."""
    try:
        model, _, warnings = load_district(line)
        if neighbour:
            warnings += disagreements([model, *map(read_line, neighbour)])
    except (LineFileError, Failure) as faults:
        echo(faults)
        raise Exit(1) from None
    for warning in warnings:
        echo(warning)
    counts: dict[str, Sized] = {
        "stations": model.stations,
        "sections": model.sections,
        "switches": model.switches,
        "signals": model.signals,
        "routes": model.routes,
    }
    summary = ", ".join(f"{what} {len(things)}" for what, things in counts.items())
    echo(f"{model.name}: no faults ({summary})")

"""peregon import"""

from collections.abc import Sized
from itertools import count
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from peregon.errors import Explained
from peregon.formats.plans import import_plan
from peregon.formats.plans.survey import PlanError


def import_(
    file: Annotated[Path, Argument(metavar="FILE", help="railML 2.2 to 3.2, or RailJSON.")],
    output: Annotated[
        Path, Option("--output", "-o", envvar="PEREGON_OUTPUT", metavar="LINE", help="To write.")
    ],
    timezone: Annotated[str, Option(envvar="PEREGON_TIMEZONE")] = "Europe/Moscow",
) -> None:
    """Make a line file from a track plan."""
    if output.resolve() == file.resolve():
        raise Explained(f"{output} is the plan itself; name another file to write")
    try:
        imported = import_plan(file, timezone)
    except PlanError as error:
        raise Explained(f"{file}: {error}") from error
    data = imported.text.encode()
    if output.is_file() and output.read_bytes() not in (data, b""):
        kept = next(p for n in count(1) if not (p := Path(f"{output}.{n}.bak")).exists())
        output.rename(kept)
        echo(f"The earlier {output} is kept as {kept}.")
    output.write_bytes(data)
    line = imported.line
    counts: dict[str, Sized] = {
        "stations": line.stations,
        "sections": line.sections,
        "switches": line.switches,
        "signals": line.signals,
        "routes": line.routes,
    }
    echo(f"{output}: " + ", ".join(f"{len(found)} {what}" for what, found in counts.items()))
    for note in imported.notes:
        echo(f"  {note}")

"""peregon timetable"""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer, echo

from peregon.cli.loading import Failure
from peregon.formats.timetable_csv import clock_text, read_timetable
from peregon.graph.timetable import Stop, TimetableError

app = Typer(help="Timetable files.", no_args_is_help=True)


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"


@app.command()
def show(
    file: Annotated[Path, Argument(metavar="FILE")],
    form: Annotated[Format, Option("--format", envvar="PEREGON_FORMAT")] = Format.TABLE,
) -> None:
    """Print what was read from a timetable."""
    try:
        timetable = read_timetable(file)
    except TimetableError as error:
        raise Failure("\n".join(f"{file}: {fault}" for fault in error.faults)) from error
    if form is Format.JSON:
        trains = [
            {"number": train.number, "stops": [_stop(stop) for stop in train.stops]}
            | ({"length": train.length} if train.length else {})
            for train in timetable.trains
        ]
        document = {"trains": trains, "warnings": timetable.warnings}
        echo(json.dumps(document, ensure_ascii=False, indent=2))
        return
    for train in timetable.trains:
        echo(train.number)
        for stop in train.stops:
            arrival = clock_text(stop.arrival) if stop.arrival < stop.departure else ""
            times = f"{arrival:8}  {clock_text(stop.departure)}"
            echo(f"  {stop.station:24} {times}  {stop.track or ''}".rstrip())
    for warning in timetable.warnings:
        echo(f"{file}: warning: {warning}", err=True)


def _stop(stop: Stop) -> dict[str, str]:
    times = {"arrival": clock_text(stop.arrival), "departure": clock_text(stop.departure)}
    return {"station": stop.station} | times | ({"track": stop.track} if stop.track else {})

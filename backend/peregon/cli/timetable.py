"""peregon timetable"""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer, echo

from peregon.cli.loading import Failure
from peregon.cli.timetable_load import load
from peregon.formats.timetable import read_timetable
from peregon.graph.station_names import short_names
from peregon.graph.timetable import Days, Stop, TimetableError, TimetableTrain, clock_text

app = Typer(help="Timetable files.", no_args_is_help=True)

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"


@app.command()
def show(
    file: Annotated[Path, Argument(metavar="FILE")],
    form: Annotated[Format, Option("--format", envvar="PEREGON_FORMAT")] = Format.TABLE,
) -> None:
    """Print what was read from a timetable: CSV, TSV, XLSX, or a GTFS zip or folder."""
    try:
        timetable = read_timetable(file)
    except TimetableError as error:
        raise Failure("\n".join(f"{file}: {fault}" for fault in error.faults)) from error
    names = short_names(stop.station for train in timetable.trains for stop in train.stops)
    if form is Format.JSON:
        trains = [_train(train, names) for train in timetable.trains]
        document = {"trains": trains, "warnings": timetable.warnings}
        echo(json.dumps(document, ensure_ascii=False, indent=2))
        return
    for train in timetable.trains:
        days = [
            f"{key} {value if isinstance(value, str) else ' '.join(value) or 'none'}"
            for key, value in _days(train.days).items()
        ]
        lines = ["  ".join([train.number, *days, *(f"({remark})" for remark in train.remarks)])]
        for stop in train.stops:
            arrival = clock_text(stop.arrival) if stop.arrival < stop.departure else ""
            times = f"{arrival:8}  {clock_text(stop.departure)}"
            lines.append(f"  {names[stop.station]:24} {times}  {stop.track or ''}".rstrip())
        echo("\n".join(lines))
    for warning in timetable.warnings:
        echo(f"{file}: warning: {warning}", err=True)


app.command()(load)


def _train(train: TimetableTrain, names: dict[str, str]) -> dict[str, object]:
    stops = [_stop(stop, names[stop.station]) for stop in train.stops]
    extras = {"length": train.length, "days": _days(train.days), "remarks": train.remarks}
    return {"number": train.number, "stops": stops} | {k: v for k, v in extras.items() if v}


def _stop(stop: Stop, name: str) -> dict[str, str]:
    times = {"arrival": clock_text(stop.arrival), "departure": clock_text(stop.departure)}
    extras = {"track": stop.track, "printed": stop.station if stop.station != name else None}
    return {"station": name} | times | {key: value for key, value in extras.items() if value}


def _days(days: Days) -> dict[str, str | list[str]]:
    """Only what sets the train apart from a daily one."""
    shown: dict[str, str | list[str]] = {}
    if len(days.weekdays) < len(_WEEKDAYS):
        shown["weekdays"] = [_WEEKDAYS[day] for day in sorted(days.weekdays)]
    if days.parity is not None:
        shown["dates"] = "odd" if days.parity else "even"
    shown |= {key: str(day) for key, day in (("from", days.first), ("until", days.last)) if day}
    for key, dates in (("also", days.also), ("except", days.but)):
        if dates:
            shown[key] = sorted(map(str, dates))
    return shown

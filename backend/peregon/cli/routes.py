"""peregon routes"""

import io
import json
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from rich.console import Console
from rich.table import Table
from rich.text import Text
from typer import Exit, Option

from peregon.cli import options
from peregon.cli.loading import Failure
from peregon.formats.route_comparison import compare
from peregon.formats.route_comparison.report import comparison_json, comparison_text
from peregon.formats.route_table import routes_csv, switch_marks, write_routes_xlsx
from peregon.formats.signed_table import read_signed_table
from peregon.formats.signed_table.model import SignedTableError
from peregon.line.file.reader import read_line
from peregon.line.model import Line
from peregon.line.names import NameNotFound, find
from peregon.protocol.route_view import route_view


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    XLSX = "xlsx"


def routes(
    line: options.LineArgument,
    form: Annotated[Format, Option("--format", envvar="PEREGON_FORMAT")] = Format.TABLE,
    output: Annotated[
        Path | None,
        Option("--output", "-o", envvar="PEREGON_OUTPUT", help="By default, standard output."),
    ] = None,
    signed: Annotated[
        Path | None,
        Option(
            "--compare",
            envvar="PEREGON_COMPARE",
            metavar="FILE",
            help="List the differences from a signed table: CSV, XLSX, JSON, railML or RailJSON. "
            "Exit 1 if a route is missing or different; extra routes alone give 0.",
        ),
    ] = None,
    station: Annotated[
        str | None,
        Option(envvar="PEREGON_COMPARE_STATION", help="Of a signed table that names none."),
    ] = None,
) -> None:
    """Print the route table that follows from a line file, or compare it with a signed one."""
    model = read_line(line)
    if signed:
        _compare(model, signed, station, form, output)
        return
    if station:
        raise Failure("--station goes with --compare")
    data = io.BytesIO()
    match form:
        case Format.TABLE:
            console = Console(width=None if sys.stdout.isatty() and not output else 160)
            with console.capture() as captured:
                console.print(*_tables(model))
            data.write(captured.get().encode())
        case Format.JSON:
            views = [route_view(route) for route in model.routes.values()]
            data.write(json.dumps(views, ensure_ascii=False, indent=2).encode() + b"\n")
        case Format.CSV:
            # Without the mark, a spreadsheet opens a file's Cyrillic as something else.
            data.write(routes_csv(model).encode("utf-8-sig" if output else "utf-8"))
        case Format.XLSX:
            if not output and sys.stdout.isatty():
                raise Failure("name a file for the workbook: --output routes.xlsx")
            write_routes_xlsx(model, data)
    _write(data.getvalue(), output)


def _write(data: bytes, output: Path | None) -> None:
    if output:
        output.write_bytes(data)
    else:
        sys.stdout.buffer.write(data)


def _compare(
    line: Line, signed: Path, station: str | None, form: Format, output: Path | None
) -> None:
    if form not in (Format.TABLE, Format.JSON):
        raise Failure("a comparison is printed as text, or with --format json")
    if output and output.resolve() == signed.resolve():
        raise Failure(f"{output} is the signed table itself; name another file to write")
    stations = {name: s.id for s in line.stations.values() for name in (s.id, s.name)}
    try:
        given = stations[find(station, stations, "station")] if station else None
        found = compare(line, read_signed_table(signed), given)
    except (SignedTableError, NameNotFound) as error:
        raise Failure(f"{signed}: {error}") from error
    if form is Format.JSON:
        text = json.dumps(comparison_json(found, line), ensure_ascii=False, indent=2) + "\n"
    else:
        text = comparison_text(found, line)
    _write(text.encode(), output)
    if not found.agrees:
        raise Exit(1)


def _tables(line: Line) -> list[Table]:
    tables = {
        station.id: Table("Route", "Kind", "Switches", "Sections", "Id", title=Text(station.name))
        for station in line.stations.values()
    }
    for route in line.routes.values():
        marks = [
            f"({mark[1]}{name})" if mark[0] == "(" else mark + name
            for name, mark in switch_marks(route, line).items()
        ]
        kind = route.kind + (", variant" if route.variant else "")
        sections = " ".join(line.sections[section].name for section in route.sections)
        cells = (route.name, kind, " ".join(marks), sections, route.id)
        tables[route.station].add_row(*map(Text, cells))
    return list(tables.values())

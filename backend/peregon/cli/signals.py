"""peregon signals"""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from rich.console import Console
from rich.table import Table
from rich.text import Text
from typer import Option

from peregon.cli import options
from peregon.cli.loading import Failure
from peregon.formats.sheets import csv_text, printable, write_csv, write_xlsx
from peregon.formats.signal_table import read_signal_table, table_sheet
from peregon.line.file.reader import read_line
from peregon.line.model import Line
from peregon.line.names import NameNotFound, find
from peregon.protocol.signals.default import default_table
from peregon.protocol.signals.table import GROUP, Bit, SignalTable


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    XLSX = "xlsx"


def signals(
    line: options.LineArgument,
    post: Annotated[
        list[str] | None, Option(envvar="PEREGON_POST", metavar="ID", help="By default, all.")
    ] = None,
    form: Annotated[
        Format | None,
        Option("--format", envvar="PEREGON_FORMAT", help="By default, as the file's name ends."),
    ] = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", envvar="PEREGON_OUTPUT", help="By default, standard output."),
    ] = None,
    default: Annotated[
        bool, Option("--default", help="The generated tables, whatever files the line names.")
    ] = False,
) -> None:
    """Print the posts' signal tables (ТС and ТУ)."""
    model = read_line(line)
    try:
        posts = dict.fromkeys(find(typed, model.posts, "post") for typed in post or model.posts)
    except NameNotFound as error:
        raise Failure(str(error)) from error
    named = [model.folder / c.table for c in model.controllers.values() if c.table]
    if (
        output
        and output.exists()
        and any(f.exists() and output.samefile(f) for f in (line, *named))
    ):
        raise Failure(f"{output} is in use by the line, and would be lost; name another file")
    tables = [default_table(model, p) if default else _in_use(model, p, output) for p in posts]
    endings = {".csv": Format.CSV, ".xlsx": Format.XLSX}
    match form or endings.get(output.suffix.lower() if output else "", Format.TABLE):
        case Format.TABLE:
            console = Console(width=None if sys.stdout.isatty() and not output else 200)
            with console.capture() as captured:
                console.print(*(grid for table in tables for grid in _grids(table)))
            data = captured.get().encode()
        case Format.CSV:
            sheet = table_sheet(model.name, tables)
            data = write_csv(sheet) if output else csv_text(sheet).encode()
        case Format.XLSX:
            if not output and sys.stdout.isatty():
                raise Failure("name a file for the workbook: --output signals.xlsx")
            data = write_xlsx(table_sheet(table.post, [table]) for table in tables)
    if output:
        output.write_bytes(data)
    else:
        sys.stdout.buffer.write(data)


def _in_use(line: Line, post: str, output: Path | None) -> SignalTable:
    controller = line.controllers.get(post)
    path = line.folder / controller.table if controller and controller.table else None
    # The line may already name the file that is about to be made.
    if path is None or (output and output.resolve() == path.resolve()):
        return default_table(line, post)
    return read_signal_table(path, line, post)[0]


def _grids(table: SignalTable) -> list[Table]:
    registers = Table("Register", "Name", "Meaning", "Scale", title=Text(f"{table.post}: ТИ"))
    for r in table.registers:
        registers.add_row(str(r.number), Text(printable(r.name)), r.meaning, f"{r.scale:g}")
    return [
        _grid(f"{table.post}: ТС (¬ is inverted)", table.telesignals),
        _grid(f"{table.post}: ТУ", table.telecontrols),
        registers,
    ]


def _grid(title: str, bits: tuple[Bit, ...]) -> Table:
    groups: dict[int, list[Text]] = {}
    for bit in bits:
        name = ("¬" if bit.inverted else "") + printable(bit.name)
        groups.setdefault(bit.group, [Text()] * GROUP)[bit.bit - 1] = Text(name)
    grid = Table("Group", *map(str, range(1, GROUP + 1)), title=Text(title))
    for column in grid.columns:
        column.overflow = "fold"
    for group, names in groups.items():
        grid.add_row(str(group), *names)
    return grid

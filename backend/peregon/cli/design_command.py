"""One calculation's command. Its options follow from its inputs."""

import sys
import time
from collections.abc import Callable, Iterator
from enum import StrEnum
from functools import partial
from inspect import Parameter, Signature
from pathlib import Path
from typing import Annotated, Any, cast

from rich.markup import escape
from typer import Argument, Option

from peregon.cli import options
from peregon.cli.design_output import Format, keep_apart, rendered, side_files
from peregon.engineering.catalogue import Calculation, Sources, calculation
from peregon.engineering.inputs import Choice, Day, Entry, Inputs, Quantities, Quantity, Rows, YesNo
from peregon.engineering.quantities import Impossible
from peregon.engineering.sheet import Text
from peregon.engineering.units import written
from peregon.errors import Explained
from peregon.formats.design.document import document
from peregon.formats.design.table_file import MAX_TABLE_BYTES, read_rows
from peregon.formats.design.wording import Language, Wording
from peregon.line.text import UnreadableFile, read_bytes


class Tongue(StrEnum):
    EN = "en"
    RU = "ru"


def _file(*names: str, envvar: str, help: str, panel: str = "Output") -> Any:
    option = Option(*names, envvar=envvar, metavar="FILE", help=help, rich_help_panel=panel)
    return Annotated[Path | None, option]


def _chosen(kind: type[StrEnum], name: str) -> Any:
    envvar = f"PEREGON_{name.upper()}"
    return Annotated[kind, Option(f"--{name}", envvar=envvar, rich_help_panel="Output")]


_OUTPUT = {
    "form": (_chosen(Format, "format"), Format.TABLE),
    "language": (_chosen(Tongue, "language"), Tongue.EN),
    "output": (
        _file("--output", "-o", envvar="PEREGON_OUTPUT", help="By default, standard output."),
        None,
    ),
    "plot": (_file(envvar="PEREGON_PLOT", help="Save the plots as SVG."), None),
    "line_file": (_file(envvar="PEREGON_LINE_FILE", help="Save the piece of line file."), None),
    "updated_line": (
        _file(envvar="PEREGON_UPDATED_LINE", help="Save a copy of LINE with the result in it."),
        None,
    ),
}
_SOURCES = {
    "timetable": {
        "timetable_file": _file(
            "--timetable",
            envvar="PEREGON_TIMETABLE",
            help="By default, the line's.",
            panel="Options",
        )
    },
    "journal": {
        "data": Annotated[
            Path | None,
            Option(envvar="PEREGON_DATA", metavar="DIR", help="Read the journal in this folder."),
        ],
        "database": options.Database,
    },
}


def command_for(name: str) -> Callable[..., None]:
    what = calculation(name)

    def command(**values: Any) -> None:
        say = Wording(cast(Language, values["language"].value))
        try:
            _run(name, what, values, say)
        except Impossible as error:
            told = (
                f"{_flag(fault.field)}: {say(fault.text)}" if fault.field else say(fault.text)
                for fault in error.faults
            )
            raise Explained("\n".join(told)) from error

    parameters = [
        Parameter(key, Parameter.KEYWORD_ONLY, annotation=kind, default=default)
        for key, kind, default in _parameters(name, what)
    ]
    command.__doc__ = what.summary.english
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    cast(Any, command).__signature__ = Signature(parameters)
    return command


def _parameters(name: str, what: Calculation[Any]) -> Iterator[tuple[str, Any, Any]]:
    if what.line == "required":
        yield "line", options.LineArgument, Parameter.empty
    else:
        yield "line", Annotated[Path | None, Argument(metavar="LINE", help="A line file.")], None
    for key, entry in what.inputs.entries().items():
        field = what.inputs.model_fields[key]
        option = partial(
            Option,
            # PEREGON_SPEED is the demo's, and a crossing's length is not a train's.
            envvar=f"PEREGON_{name}_{key}".upper(),
            help=escape(_help(entry, None if field.is_required() else field.default)),
            show_default=False,
            show_envvar=False,
            rich_help_panel=entry.group.english if entry.group else "Options",
        )
        flag = _flag(key)
        if isinstance(entry, YesNo):
            yield f"given_{key}", Annotated[bool | None, option(f"{flag}/--no-{flag[2:]}")], None
        else:
            yield f"given_{key}", Annotated[str | None, option(flag, metavar=_metavar(entry))], None
    for need in what.needs:
        yield from ((key, kind, None) for key, kind in _SOURCES[need].items())
    yield from ((key, kind, default) for key, (kind, default) in _OUTPUT.items())


def _flag(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def _metavar(entry: Entry) -> str:
    if isinstance(entry, Quantity):
        unit = {"ordinate": "113+75", "clock": "HH:MM"}.get(entry.unit.notation, "N")
        return f"'{unit}; …'" if isinstance(entry, Quantities) else unit
    return "FILE" if isinstance(entry, Rows) else "DATE" if isinstance(entry, Day) else "NAME"


def _help(entry: Entry, default: object) -> str:
    sentences = [entry.title.english, entry.hint.english if entry.hint else ""]
    if isinstance(entry, Choice) and entry.among(None):
        sentences.append(f"One of {', '.join(entry.among(None))}")
    if isinstance(entry, Rows):
        sentences.append(f"CSV or XLSX with the columns {', '.join(entry.row.model_fields)}")
    if isinstance(entry, Quantity) and isinstance(default, int | float):
        default = written(default, entry.unit.to(6)).english
    if default not in (None, ()):
        sentences.append(f"By default, {str(default).lower()}")
    return " ".join(f"{s[0].upper()}{s[1:].rstrip('.')}." for s in sentences if s)


def _run(name: str, what: Calculation[Any], values: dict[str, Any], say: Wording) -> None:
    entries, output = what.inputs.entries(), values["output"]
    given = {key: values[f"given_{key}"] for key in entries}
    tables = {k: Path(given[k]) for k, e in entries.items() if isinstance(e, Rows) and given[k]}
    given |= {key: partial(_table_in, path) for key, path in tables.items()}
    read = [values["line"], values.get("timetable_file"), *tables.values()]
    if values["form"] is Format.XLSX and not output and sys.stdout.isatty():
        raise Explained(f"name a file for the workbook: --output {name}.xlsx")
    sources = Sources(now=time.time())
    if values["line"]:
        from peregon.cli.design_sources import load_sources

        sources = load_sources(what, values)
        read.append(sources.the_line().timetable_path)
    keep_apart([output, values["plot"], values["line_file"], values["updated_line"]], read)
    if "source" in given and sources.journal:
        given["source"] = given["source"] or "journal"
    inputs = what.read(given, sources.line)
    sheet = what.calculate(inputs, sources)
    view = document(name, what, inputs, sources.line, sheet, say)
    for path, data in list(side_files(sheet, view["title"], sources, values, say)):
        path.write_bytes(data)
    data = rendered(view, values["form"], say, on_screen=not output and sys.stdout.isatty())
    (output.write_bytes if output else sys.stdout.buffer.write)(data)


def _table_in(path: Path, row: type[Inputs]) -> dict[int, dict[str, str]]:
    try:
        return read_rows(read_bytes(path, MAX_TABLE_BYTES), row)
    except UnreadableFile as error:
        raise Impossible(None, Text(*[f"{path}: {error}"] * 2)) from error

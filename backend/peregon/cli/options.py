"""Options that several commands share. Each also has a PEREGON_* variable."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

DEFAULT_DATA = Path("peregon-data")
DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 8000

LineArgument = Annotated[Path, Argument(metavar="LINE", help="A line file.")]
Data = Annotated[Path, Option(envvar="PEREGON_DATA", metavar="DIR", help="The folder for SQLite.")]
Database = Annotated[
    str | None,
    Option(envvar="PEREGON_DATABASE", metavar="URL", help="PostgreSQL, instead of --data."),
]
Host = Annotated[str, Option(envvar="PEREGON_HOST", help="The address to listen on.")]
Port = Annotated[int, Option(envvar="PEREGON_PORT", min=0, max=65535, help="0 takes any free one.")]
NoTrains = Annotated[
    bool, Option("--no-trains", envvar="PEREGON_NO_TRAINS", help="Run no timetabled trains.")
]
Stations = Annotated[
    list[str] | None,
    Option("--station", envvar="PEREGON_STATION", metavar="ID", help="By default, all."),
]

"""The peregon command."""

import logging
import sys

from typer import Typer, echo

from peregon.cli import (
    check,
    demo,
    example,
    routes,
    schema,
    serve,
    simulate,
    timetable,
    token,
    user,
)
from peregon.cli.loading import Failure
from peregon.line.file.faults import LineFileError
from peregon.store.accounts import AccountError
from peregon.store.database import StoreError

app = Typer(
    help="A dispatcher workstation for centralised traffic control.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (
    demo.demo,
    serve.serve,
    simulate.simulate,
    example.example,
    check.check,
    routes.routes,
    schema.schema,
):
    app.command()(command)
for name, group in (("timetable", timetable), ("token", token), ("user", user)):
    app.add_typer(group.app, name=name)


def main() -> None:
    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(message)s")
    try:
        app(prog_name="peregon")
    except (Failure, LineFileError, StoreError, AccountError) as error:
        echo(error, err=True)
        sys.exit(1)
    except OSError as error:
        echo(f"{error.filename}: {error.strerror}" if error.filename else error, err=True)
        sys.exit(1)

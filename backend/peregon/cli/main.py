"""The peregon command."""

import logging
import sys
from importlib import import_module
from keyword import iskeyword

from typer import Typer

from peregon.cli.garbage import uncollected
from peregon.cli.logs import start_log, tell
from peregon.errors import Explained

# Each is a module with a function of its own name, or with a group of commands called `app`.
COMMANDS = (
    "demo",
    "serve",
    "backup",
    "restore",
    "simulate",
    "example",
    "import",
    "check",
    "routes",
    "signals",
    "draw",
    "schema",
    "solve",
)
GROUPS = ("design", "timetable", "journal", "token", "user")


def build_app(wanted: str | None = None) -> Typer:
    """Only the wanted command is loaded: the web stack takes a second or two to import."""
    app = Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

    @app.callback()
    def peregon() -> None:
        """A dispatcher workstation for centralised traffic control."""

    for name in [wanted] if wanted in COMMANDS + GROUPS else COMMANDS + GROUPS:
        own = f"{name}_" if iskeyword(name) else name
        module = import_module(f"peregon.cli.{own}")
        if name in GROUPS:
            app.add_typer(module.app, name=name)
        else:
            app.command(name)(getattr(module, own))
    return app


def main() -> None:
    start_log()
    try:
        with uncollected():
            app = build_app(next(iter(sys.argv[1:]), None))
        app(prog_name="peregon")
    except Explained as error:
        tell(error, "failed", logging.ERROR)
        sys.exit(1)
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else error
        tell(cause, "failed", logging.ERROR)
        sys.exit(1)

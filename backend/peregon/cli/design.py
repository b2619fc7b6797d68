"""peregon design"""

from typing import Any

from typer import Typer
from typer.core import TyperGroup
from typer.main import get_command

from peregon.cli.design_command import command_for
from peregon.engineering.catalogue import NAMES


class _Calculations(TyperGroup):
    """Only the wanted calculation is loaded."""

    def list_commands(self, ctx: Any) -> list[str]:
        return list(NAMES)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in NAMES:
            return None
        single = Typer(add_completion=False, pretty_exceptions_enable=False)
        single.command(cmd_name)(command_for(cmd_name))
        return get_command(single)


app = Typer(cls=_Calculations, no_args_is_help=True)


@app.callback()
def design() -> None:
    """Engineering calculations, from a line file."""

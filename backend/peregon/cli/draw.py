"""peregon draw"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from peregon.errors import Explained
from peregon.formats.schematic_svg import schematic_svg
from peregon.line.drawing import layout
from peregon.line.file.reader import read_line


def draw(
    file: Annotated[Path, Argument(metavar="LINE", help="The line file.")],
    output: Annotated[
        Path | None,
        Option("--output", "-o", envvar="PEREGON_OUTPUT", metavar="FILE", help="Else stdout."),
    ] = None,
) -> None:
    """Write a line's schematic as SVG."""
    if output and output.resolve() == file.resolve():
        raise Explained(f"{output} is the line file itself; name another file to write")
    line = read_line(file)
    picture = schematic_svg(line, layout.draw(line))
    if output:
        output.write_bytes(picture)
    else:
        echo(picture, nl=False)

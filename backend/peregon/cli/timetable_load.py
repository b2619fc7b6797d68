"""peregon timetable load"""

from datetime import datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from peregon.cli import options
from peregon.cli.loading import Failure


def load(
    file: Annotated[Path, Argument(metavar="FILE")],
    valid_from: Annotated[
        datetime | None,
        Option(
            "--from",
            envvar="PEREGON_FROM",
            formats=["%Y-%m-%d", "%d.%m.%Y"],
            metavar="DATE",
            help="Its first day; by default, today.",
        ),
    ] = None,
    match: Annotated[
        list[str] | None,
        Option(envvar="PEREGON_MATCH", metavar="NAME=STATION", help="What a name in it means."),
    ] = None,
    outside: Annotated[
        list[str] | None,
        Option(envvar="PEREGON_OUTSIDE", metavar="NAME", help="No station of the district."),
    ] = None,
    others_outside: Annotated[
        bool,
        Option("--others-outside", envvar="PEREGON_OTHERS_OUTSIDE", help="Nor is any unmatched."),
    ] = False,
    partial: Annotated[
        bool, Option("--partial", envvar="PEREGON_PARTIAL", help="Leave out trains with no way.")
    ] = False,
    dry_run: Annotated[
        bool, Option("--dry-run", envvar="PEREGON_DRY_RUN", help="Only print the preview.")
    ] = False,
    name: Annotated[
        str | None, Option(envvar="PEREGON_NAME", help="The version's; by default, the file's.")
    ] = None,
    district: Annotated[
        str | None, Option(envvar="PEREGON_DISTRICT", metavar="ID", help="If there are several.")
    ] = None,
    line: Annotated[
        Path | None,
        Option(envvar="PEREGON_LINE", metavar="FILE", help="If its centre has never run."),
    ] = None,
    data: options.Data = options.DEFAULT_DATA,
    database: options.Database = None,
) -> None:
    """Make a file a version of a district's timetable, whether or not its centre is running."""
    # The database's libraries are slow to import, and `timetable show` needs none of them.
    from peregon.cli.timetable_handing import Request, hand_in
    from peregon.graph.station_matching import read_matches
    from peregon.protocol.papers.base import BadPaper

    try:
        matches = read_matches(match or (), outside or ())
    except BadPaper as error:
        raise Failure(str(error)) from error
    first = valid_from.date() if valid_from else None
    request = Request(file, name, first, matches, others_outside, partial, dry_run, district, line)
    hand_in(request, data, database)

"""What the industrial profile fills in, and what it asks of a line file."""

from pydantic import BaseModel

from peregon.line.file.faults import Faults
from peregon.line.file.schema import LineFile
from peregon.line.file.site import Site
from peregon.line.profiles import RULE_BOOKS


def with_profile(file: LineFile, faults: Faults) -> LineFile:
    """The same file, with its profile's values wherever it states none."""
    if file.profile != "industrial":
        if file.propelled:
            faults.add(("propelled",), "trains are propelled only under 'profile: industrial'")
        return file
    book = RULE_BOOKS[file.profile]

    def unstated(entry: BaseModel, **values: object) -> dict[str, object]:
        return {name: value for name, value in values.items() if name not in entry.model_fields_set}

    timers = file.timers.model_copy(update=unstated(file.timers, switch_throw=book.switch_throw))
    lines = [line.model_copy(update=unstated(line, system=book.system)) for line in file.lines]
    return file.model_copy(
        update=unstated(file, speed=book.speed) | {"timers": timers, "lines": lines}
    )


def check_block_lengths(site: Site) -> None:
    """A main line's are left to `peregon design blocks`, since many in service break its rules."""
    line, book = site.line, site.line.rule_book
    for track in line.line_tracks.values() if line.profile == "industrial" else ():
        for block in () if track.semi_automatic else map(line.sections.__getitem__, track.blocks):
            if not book.shortest_block <= block.length <= book.longest_block:
                site.faults.add(
                    (*site.places[track.id], "blocks"),
                    f"block {block.name} of {track.name} is {block.length:g} m, but an industrial "
                    f"line's are {book.shortest_block:g} to {book.longest_block:g} m",
                )

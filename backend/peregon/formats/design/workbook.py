"""A sheet as a workbook, with its numbers as numbers."""

from peregon.engineering.sheet import Text
from peregon.formats.design.document import DesignSheet
from peregon.formats.design.listing import Figure, listings
from peregon.formats.design.wording import Wording
from peregon.formats.sheets import Cell, Sheet, write_xlsx


def write_workbook(sheet: DesignSheet, say: Wording) -> bytes:
    pages: list[Sheet] = []
    for listing in listings(sheet, say):
        rows = [list(map(_cell, row)) for row in listing.rows]
        if not pages:
            rows += [[], [sheet["title"]], [sheet["subject"]]]
        pages.append(Sheet(listing.title, listing.header, rows, frozen_columns=1))
    if sheet["line_file"]:
        title = say(Text("Line file", "Файл участка"))
        pages.append(Sheet(title, [title], [[row] for row in sheet["line_file"].splitlines()]))
    return write_xlsx(pages)


def _cell(cell: str | Figure) -> Cell:
    return round(cell.value, cell.digits) if isinstance(cell, Figure) else cell or None

"""Reads the usual form: a row for each route, and a column for each switch."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from peregon.formats.signed_table import words
from peregon.formats.signed_table.model import Mark, SignedRoute, SignedTableError
from peregon.formats.timetable.sheet import Row, Sheet

_CARRIED = ("station", "direction", "kind", "signal")  # written once for a group of rows
_START_OF_NAME = re.compile(
    r"(?:от |from )?(\S+?)\s*(?:→|->|[–—-]| на | до | за | to )\s*(.+)", re.I
)


@dataclass(slots=True)
class _Block:
    """A header and the rows below it."""

    header: list[str]
    titles: tuple[str, ...]
    rows: list[Row] = field(default_factory=list)


def is_header(row: Row) -> bool:
    found = {words.heading(cell) for cell in row.cells[:40]}
    names_routes = "signal" in found or ("name" in found and len(set(row.cells) - {""}) > 2)
    return names_routes and not row.sole_text() and not any(map(words.mark, row.cells))


def routes_of(sheet: Sheet, file_name: str) -> list[SignedRoute]:
    return [route for block in _blocks(sheet, file_name) for route in _routes(block, sheet)]


def _blocks(sheet: Sheet, file_name: str) -> list[_Block]:
    blocks: list[_Block] = []
    titles: tuple[str, ...] = (sheet.name, file_name)
    for row in sheet.rows:
        cells = [cell for cell in row.cells if cell]
        if len(cells) > 3 and row.at(0) and cells == [str(n + 1) for n in range(len(cells))]:
            continue  # printed tables number their columns
        if blocks and _continues(blocks[-1], row):
            above = blocks[-1].header
            above += [""] * (len(row.cells) - len(above))
            above[:] = [row.at(column) or cell for column, cell in enumerate(above)]
        elif is_header(row):
            blocks.append(_Block(list(row.cells), titles))
        elif row.sole_text() or not blocks:
            titles = (" ".join(dict.fromkeys(cells)), *titles[:20])
            blocks += [_Block(list(block.header), titles) for block in blocks[-1:]]
        else:
            blocks[-1].rows.append(row)
    return blocks


def _continues(block: _Block, row: Row) -> bool:
    """A header's second row has the switches' numbers, under one heading for them all."""
    if block.rows or any(map(words.mark, row.cells)) or not block.header:
        return False
    keys = [words.heading(cell) for cell in block.header]
    own = [row.at(i) for i, key in enumerate(keys) if key in ("signal", "name", "to")]
    under = "switches" in keys and row.at(keys.index("switches"))
    return bool(under) and all(not cell or words.heading(cell) for cell in own)


def _routes(block: _Block, sheet: Sheet) -> Iterator[SignedRoute]:
    columns: dict[str, int] = {}
    switches: dict[int, str] = {}
    for column in range(max((len(row.cells) for row in block.rows), default=0)):
        text = block.header[column] if column < len(block.header) else ""
        key = words.heading(text)
        if key and (key not in columns or key == "ignored") and not re.search(r"\d", text):
            columns[key] = column
        elif text[:1].isdigit() or any(words.mark(row.at(column)) for row in block.rows):
            switches[column] = text
    for column, text in enumerate(block.header):  # blank all the way down
        if key := words.heading(text):
            columns.setdefault(key, column)
    carried: dict[str, str] = {}
    for row in block.rows:
        cells = {key: row.at(column) for key, column in columns.items()}
        listed = words.listed_marks(cells.get("switches", ""))
        has_marks = listed or any(words.mark(row.at(column)) for column in switches)
        if not (has_marks or cells.get("signal", cells.get("name")) or cells.get("to")):
            continue  # such as the signatures
        if listed is None:
            place = sheet.place(row.number, columns["switches"])
            raise SignedTableError(f"{place}: list the switches like this: +6 −8/10 (+16)")
        if cells.get("station") not in (None, "", carried.get("station")):
            carried = {}
        carried |= {key: cells[key] for key in _CARRIED if cells.get(key)}
        marks = listed | _marks(row, switches, sheet)
        yield _route(cells | carried, marks, bool(switches), block.titles, sheet.place(row.number))


def _marks(row: Row, switches: dict[int, str], sheet: Sheet) -> dict[str, Mark]:
    marks: dict[str, Mark] = {}
    for column, switch in switches.items():
        if cell := row.at(column):
            place = sheet.place(row.number, column)
            if (mark := words.mark(cell)) is None:
                raise SignedTableError(f"{place}: '{cell[:40]}' is none of +, −, (+) and (−)")
            if not switch:
                raise SignedTableError(f"{place}: no heading says which switch this is")
            if marks.setdefault(switch, mark) != mark:
                raise SignedTableError(f"{place}: switch {switch} has two marks that differ")
    return marks


def _route(
    cells: dict[str, str], marks: dict[str, Mark], whole: bool, titles: tuple[str, ...], place: str
) -> SignedRoute:
    name, start, end = (cells.get(key, "") for key in ("name", "signal", "to"))
    if "signal" not in cells and (parts := _START_OF_NAME.fullmatch(name)):
        start, end = parts[1], end or parts[2]
    if not start:
        raise SignedTableError(f"{place}: the route has no signal")
    told = (cells.get("kind", ""), cells.get("direction", ""), name, *titles[:-1])
    return SignedRoute(
        place=place,
        start=start,
        marks=marks,
        id=cells.get("id", ""),
        name=name,
        ends=(end,) if end else (),
        station=cells.get("station", ""),
        titles=titles,
        shunting=words.is_shunting(*told),
        variant=words.is_yes(cells["variant"]) if "variant" in cells else words.is_variant(*told),
        sections=cells.get("sections") or None,
        fouling=cells.get("fouling"),
        all_running=whole,
        all_flank=whole,
    )

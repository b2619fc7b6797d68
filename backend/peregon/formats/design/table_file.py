"""An engineer's own table, such as a running curve, from CSV, TSV or XLSX."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

from peregon.engineering.inputs import Inputs, Quantity
from peregon.engineering.quantities import Impossible, quoted
from peregon.engineering.sheet import Text, joined
from peregon.formats.table import DELIMITERS, Row, trim
from peregon.graph.timetable import TimetableError
from peregon.line.text import UnreadableFile, decode_text, within

MAX_TABLE_BYTES = 2**20
_HEADER_WITHIN = 30  # rows from the top
_SPELLINGS = str.maketrans({"ё": "е", "_": " "})
_OTHER_SYMBOLS = {"sec": "s", "сек": "с", "kmh": "km/h", "kph": "km/h", "км/час": "км/ч"}


def read_rows(data: bytes, row: type[Inputs]) -> dict[int, dict[str, str]]:
    """Each row's cells by input, under the row's number in the file."""
    needed = [name for name, field in row.model_fields.items() if field.is_required()]
    try:
        for rows in _readings(within(data, MAX_TABLE_BYTES)):
            for index, (_, header) in enumerate(rows[:_HEADER_WITHIN]):
                found = [_input_of(cell, row) for cell in header]
                # Cut at the wrong delimiter, `s,t` is one heading with a unit.
                is_cut = len(header) > 1 or len(row.model_fields) == 1
                if is_cut and any(found) and set(needed) <= set(found):
                    return _below(header, found, rows[index + 1 :], row)
    except (UnreadableFile, TimetableError, csv.Error) as error:
        text = Text("{cause}", "файл не прочитан ({cause})")
        raise Impossible(None, text.fill(cause=error)) from error
    text = Text("no row has the headings {names}", "нет строки с заголовками {names}")
    names = joined(quoted_title(row, name) for name in needed or row.model_fields)
    raise Impossible(None, text.fill(names=names))


def quoted_title(row: type[Inputs], name: str) -> Text:
    title = row.entries()[name].title
    return Text(quoted(title.english).english, quoted(title.russian).russian)


def _readings(data: bytes) -> Iterator[list[Row]]:
    """Each sheet of a workbook, or a text cut at each delimiter in turn."""
    if data.startswith(b"PK"):
        from peregon.formats.timetable.archive import Archive
        from peregon.formats.timetable.findings import Findings
        from peregon.formats.timetable.workbook import read_workbook

        if "xl/workbook.xml" not in (files := Archive(data)).names:
            raise UnreadableFile("this is not an XLSX workbook; save its table as XLSX or CSV")
        for sheet in read_workbook(files, Findings()):
            yield [(row.number, list(row.cells)) for row in sheet.rows]
        return
    text = decode_text(data)
    # A comma comes last, since it also stands in headings and in numbers.
    for delimiter in reversed(DELIMITERS):
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        trimmed = ((reader.line_num, list(map(trim, cells))) for cells in reader)
        yield [(number, cells) for number, cells in trimmed if any(cells)]


def _parts(heading: str) -> tuple[str, str]:
    """`Speed, km/h` and `speed (km/h)` are both a name and a unit."""
    name, *unit = re.split(r"[,(\[]", heading.casefold().translate(_SPELLINGS), maxsplit=1)
    symbol = "".join(unit).strip(" .)]")
    return name.strip(" :*"), _OTHER_SYMBOLS.get(symbol, symbol)


def _input_of(heading: str, row: type[Inputs]) -> str | None:
    for name, entry in row.entries().items():
        if _parts(heading)[0] in (_parts(n)[0] for n in (name, *entry.label, *entry.aliases)):
            return name
    return None


def _below(
    header: Sequence[str], found: Sequence[str | None], rows: Sequence[Row], row: type[Inputs]
) -> dict[int, dict[str, str]]:
    for heading, name in zip(header, found, strict=True):
        if name and found.count(name) > 1:
            text = Text("two columns are {name}", "два столбца {name}")
            raise Impossible(None, text.fill(name=quoted_title(row, name)))
        if name:
            _check_unit(heading, row, name)
    table = {}
    for number, cells in rows:
        if any(cells[len(header) :]):
            text = Text(
                "row {n} has more cells than headings; with decimal commas, part the cells by “;”",
                "в строке {n} ячеек больше, чем заголовков; при десятичной запятой нужна «;»",
            )
            raise Impossible(None, text.fill(n=number))
        own = {name: cell for name, cell in zip(found, cells, strict=False) if name}
        if any(own.values()) and cells != header:
            table[number] = own
    if not table:
        raise Impossible(None, Text("there are no rows under the headings", "в таблице нет строк"))
    return table


def _check_unit(heading: str, row: type[Inputs], name: str) -> None:
    """Minutes taken for seconds would give a wrong answer that looks right."""
    entry, symbol = row.entries()[name], _parts(heading)[1]
    if not isinstance(entry, Quantity) or not symbol or not entry.unit.symbol.english:
        return
    known = [own.casefold() for own in entry.unit.symbol]
    if symbol not in known + (["пк", "pk"] if entry.unit.notation == "ordinate" else []):
        text = Text("the column {given} must be in {unit}", "столбец {given} должен быть в {unit}")
        raise Impossible(None, text.fill(given=quoted(heading), unit=entry.unit.symbol))

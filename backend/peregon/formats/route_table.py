"""The route table in its usual form: a row for each route, a column for each switch."""

import csv
import io
from typing import IO

from openpyxl import Workbook
from openpyxl.styles import Font

from peregon.line.model import Line
from peregon.line.routes.route import Route

_HEADER = ["station", "id", "kind", "variant", "signal", "to", "sections", "fouling"]


def _table(line: Line, stations: list[str]) -> list[list[str]]:
    switches = [switch for switch in line.switches.values() if switch.station in stations]
    columns = list(dict.fromkeys(switch.name for switch in switches))
    rows = [_HEADER + columns]
    for route in line.routes.values():
        if route.station in stations:
            marks = switch_marks(route, line)
            rows.append(
                [
                    line.stations[route.station].name,
                    route.id,
                    route.kind.value,
                    "yes" if route.variant else "",
                    line.signals[route.start].name,
                    route.name.partition(" → ")[2],
                    " ".join(line.sections[section].name for section in route.sections),
                    " ".join(line.sections[foul.section].name for foul in route.fouling),
                    *(marks.get(column, "") for column in columns),
                ]
            )
    return rows


def switch_marks(route: Route, line: Line) -> dict[str, str]:
    """`+`, `−`, or in brackets for a flank switch, by the switch's name."""
    marks = {line.switches[s].name: position.sign for s, position in route.switches.items()}
    return marks | {line.switches[s].name: f"({at.sign})" for s, at in route.flank.items()}


def routes_csv(line: Line) -> str:
    text = io.StringIO()
    rows = _table(line, list(line.stations))
    csv.writer(text, lineterminator="\n").writerows(map(_as_text, row) for row in rows)
    return text.getvalue()


def _as_text(cell: str) -> str:
    """A spreadsheet would run a name such as `=1+1`. A lone sign is harmless."""
    return f"'{cell}" if len(cell) > 1 and cell[0] in "=+-@" else cell


def write_routes_xlsx(line: Line, file: IO[bytes]) -> None:
    book = Workbook()
    book.remove(book.worksheets[0])
    for station in line.stations.values():
        sheet = book.create_sheet(station.name.translate(dict.fromkeys(b"[]:*?/\\", " "))[:28])
        for row in _table(line, [station.id]):
            sheet.append(row[1:])
        for column in sheet.columns:
            width = max(len(str(cell.value)) for cell in column) + 2
            sheet.column_dimensions[column[0].coordinate[:-1]].width = width
            column[0].font = Font(bold=True)
            for cell in column:
                cell.data_type = "s"  # never a formula
        sheet.freeze_panes = "B2"
    book.save(file)

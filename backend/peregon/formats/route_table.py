"""The route table in its usual form: a row for each route, a column for each switch."""

from typing import IO

from peregon.formats.sheets import Sheet, csv_text, write_xlsx
from peregon.line.model import Line
from peregon.line.routes.route import Route

_HEADER = ["station", "id", "kind", "variant", "signal", "to", "sections", "fouling"]


def _table(line: Line, stations: list[str]) -> list[list[str]]:
    routes = [route for route in line.routes.values() if route.station in stations]
    own = [switch.name for switch in line.switches.values() if switch.station in stations]
    # Between joined stations, a route also runs over its neighbour's switches.
    columns = list(dict.fromkeys([*own, *(name for r in routes for name in switch_marks(r, line))]))
    rows = [_HEADER + columns]
    for route in routes:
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
    marks = {_heading(s, route, line): position.sign for s, position in route.switches.items()}
    return marks | {_heading(s, route, line): f"({at.sign})" for s, at in route.flank.items()}


def _heading(switch_id: str, route: Route, line: Line) -> str:
    """A joined station's switch goes by its id where the name alone would mean another."""
    switch, area = line.switches[switch_id], line.area_of[route.station]
    shared = switch.station != route.station and any(
        other.name == switch.name and other is not switch and other.station in area
        for other in line.switches.values()
    )
    return switch.id if shared else switch.name


def routes_csv(line: Line) -> str:
    header, *rows = _table(line, list(line.stations))
    return csv_text(Sheet("routes", header, rows))


def write_routes_xlsx(line: Line, file: IO[bytes]) -> None:
    sheets = []
    for station in line.stations.values():
        header, *rows = (row[1:] for row in _table(line, [station.id]))
        sheets.append(Sheet(station.name, header, rows, frozen_columns=1))
    file.write(write_xlsx(sheets))

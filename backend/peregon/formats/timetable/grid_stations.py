"""What each row of a grid is: a station's arrival or departure, or something about the trains."""

from typing import NamedTuple

from peregon.formats.timetable.clock import Clock
from peregon.formats.timetable.grid_columns import EVENTS, KINDS, Side
from peregon.formats.timetable.grid_tables import ABOUT_TRAINS, is_timed
from peregon.formats.timetable.labels import Label, meaning, split_event
from peregon.formats.timetable.sheet import Row
from peregon.graph.station_names import short_names


class Line(NamedTuple):
    row: Row
    kind: Label | None
    station: str = ""
    visit: int = 0  # the same for rows of one station that follow each other
    is_named: bool = True


def read_lines(rows: list[Row], side: Side, clock: Clock) -> list[Line]:
    parts = [_name_and_kind(row, side) for row in rows]
    short = short_names(name for name, _ in parts)
    spellings: dict[str, str] = {}
    lines: list[Line] = []
    last = Line(Row(0, ()), None)
    for row, (name, kind), (next_name, next_kind) in zip(
        rows, parts, [*parts[1:], ("", None)], strict=True
    ):
        if kind and kind not in KINDS:
            lines.append(Line(row, kind))
            continue
        # A name that is centred between its two rows may have landed on the second.
        if not name and (kind, next_kind) == EVENTS and (last.kind or not last.station):
            name = next_name
        if not name and not kind and not is_timed(row, clock):
            lines.append(Line(row, None))
            continue
        # A junction is listed again above its branch, perhaps with another prefix.
        station = spellings.setdefault(short[name].casefold(), name) if name else last.station
        visit = last.visit + (station != last.station)
        lines.append(last := Line(row, kind, station, visit, bool(name or kind)))
    return lines


def _name_and_kind(row: Row, side: Side) -> tuple[str, Label | None]:
    cell = row.at(side.stations)
    beside = meaning(row.at(side.events)) if side.events is not None else None
    label = meaning(cell) or (None if cell else meaning(next(filter(None, row.cells))))
    if label in (*ABOUT_TRAINS, Label.DISTANCE, Label.INDEX) or (cell and label in KINDS):
        return "", label
    name, event = split_event(cell)
    return name, beside if beside in KINDS else event

"""Finds the grids of stations by trains that a sheet holds, one under another."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from peregon.formats.timetable.clock import Clock
from peregon.formats.timetable.headings import read_heading
from peregon.formats.timetable.labels import Label, meaning, split_event
from peregon.formats.timetable.sheet import Row, Sheet

ABOUT_TRAINS = (Label.DAYS, Label.LENGTH, Label.REMARKS)
_NEVER_TIMES = {*ABOUT_TRAINS, Label.DISTANCE}
_NEVER_TRAINS = {*_NEVER_TIMES, Label.TRACK, Label.DWELL, Label.INDEX}


@dataclass(slots=True)
class Table:
    header: Row  # the train numbers
    above: list[Row]  # titles, and perhaps running days
    body: list[Row] = field(default_factory=list)


def find_tables(sheet: Sheet, clock: Clock) -> list[Table]:
    """A row of train numbers begins a table, if times follow it."""
    tables: list[Table] = []
    waiting: list[Row] = []
    looked = 0
    for row in sheet.rows:
        if is_timed(row, clock):
            ranks = {i: _rank(waiting[i], tables) for i in range(looked, len(waiting))}
            best = max(ranks, key=ranks.__getitem__, default=None)
            if best is not None and ranks[best]:
                own = _first_own_row(waiting, best, tables[-1]) if tables else 0
                if tables:
                    tables[-1].body += waiting[:own]
                tables.append(Table(waiting[best], waiting[own:best]))
                waiting = waiting[best + 1 :]
            if tables:
                tables[-1].body += [*waiting, row]
                waiting, looked = [], 0
                continue
            looked = len(waiting) + 1
        waiting.append(row)
    if tables:
        tables[-1].body += waiting
    return tables


def turned_parts(sheet: Sheet, clock: Clock) -> Iterator[Sheet]:
    """A sheet with a row for each train, as grids with a column for each."""
    part: list[Row] = []
    has_times = False
    for row in sheet.rows:
        if is_timed(row, clock):
            has_times = True
        elif row.sole_text() and not read_heading(row.sole_text()):
            continue
        elif has_times and not any(map(read_heading, row.cells[:2])):
            yield Sheet(part, sheet.name).turned()
            part, has_times = [], False
        part.append(row)
    if has_times:
        yield Sheet(part, sheet.name).turned()


def is_timed(row: Row, clock: Clock) -> bool:
    return any(map(clock.is_time, row.cells)) and row_label(row) not in _NEVER_TIMES


def row_label(row: Row) -> Label | None:
    return meaning(next(filter(None, row.cells)))


def _rank(row: Row, tables: list[Table]) -> tuple[int, ...]:
    """How much a row looks like train numbers. Empty, if it cannot be."""
    texts = [cell for _, cell in row.filled()]
    found = [heading for text in texts for heading in read_heading(split_event(text)[0])[:1]]
    labels = set(map(meaning, texts))
    is_named = bool(labels & {Label.NUMBER, Label.STATION})
    if not found or (row_label(row) in _NEVER_TRAINS and not is_named):
        return ()
    figures = max(sum(map(str.isdigit, heading.number)) for heading in found)
    if not is_named:
        # Among stations, small numbers are platforms, coaches or whole hours.
        if tables and figures < 3 and texts[0] not in tables[-1].header.cells[:2]:
            return ()
        if 2 * len(found) < len(texts) - 1:
            return ()
    return (not row.sole_text(), min(figures, 3), is_named, len(found))


def _first_own_row(waiting: list[Row], header: int, previous: Table) -> int:
    """Between two tables, titles belong to the second, as do rows that the first had above it."""
    expected = {row_label(row) for row in previous.above if not row.sole_text()}
    own = header
    while own and (waiting[own - 1].sole_text() or row_label(waiting[own - 1]) in expected):
        own -= 1
    return own

"""Finds the grids of stations by trains that a sheet holds, one under another."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from peregon.formats.timetable.clock import Clock
from peregon.formats.timetable.headings import read_heading
from peregon.formats.timetable.labels import Label, meaning, split_event
from peregon.formats.timetable.sheet import Row, Sheet

ABOUT_TRAINS = (Label.DAYS, Label.LENGTH, Label.REMARKS)
_NEVER_TIMES = {*ABOUT_TRAINS, Label.DISTANCE}
_NEVER_TRAINS = {*_NEVER_TIMES, Label.TRACK, Label.INDEX}


@dataclass(slots=True)
class Table:
    header: Row  # the train numbers
    above: list[Row]  # titles, and perhaps running days
    body: list[Row] = field(default_factory=list)
    names: set[str] = field(default_factory=set)

    def add(self, rows: list[Row]) -> None:
        self.body += rows
        self.names.update(map(_name, rows))


def find_tables(sheet: Sheet, clock: Clock) -> list[Table]:
    """A row of train numbers begins a table, if times follow it."""
    tables: list[Table] = []
    waiting: list[Row] = []
    looked = 0
    for row in sheet.rows:
        if is_timed(row, clock):
            rank, best = max(
                ((_rank(waiting[i], tables), -i) for i in range(looked, len(waiting))),
                default=((), 0),
            )
            if rank:
                waiting = _begin_table(tables, waiting, -best, row)
            if tables:
                tables[-1].add([*waiting, row])
                waiting, looked = [], 0
                continue
            looked = len(waiting) + 1
        waiting.append(row)
    if tables:
        tables[-1].add(waiting)
    return tables


def _begin_table(tables: list[Table], waiting: list[Row], header: int, timed: Row) -> list[Row]:
    """Returns the waiting rows that belong to the body."""
    own, below = 0, waiting[header + 1 :]
    if tables:
        previous = tables[-1]
        names = [_name(row) for row in [*below, timed] if not row_label(row)]
        if (
            previous.header.cells == waiting[header].cells
            and names
            and names[-1] not in previous.names
        ):
            # The same trains at further stations: a printed page has turned.
            head = {row.cells for row in previous.above + previous.body[: len(below)]}
            return [row for row in waiting[:header] + below if row.cells not in head]
        own = _first_own_row(waiting, header, previous)
        previous.add(waiting[:own])
    tables.append(Table(waiting[header], waiting[own:header]))
    return below


def _name(row: Row) -> str:
    return next((cell for cell in row.cells if any(map(str.isalpha, cell))), "")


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
        # Among stations, small numbers are platforms or whole hours, and a lone 431 is a slip.
        is_slight = figures < 3 or (len(found) == 1 < len(texts) and figures < 4)
        if tables and is_slight and texts[0] not in tables[-1].header.cells[:2]:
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

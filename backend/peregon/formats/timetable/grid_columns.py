"""What each column of a grid is: a train's times, the stations, or `приб.` and `отпр.`."""

from bisect import bisect
from collections import Counter
from dataclasses import dataclass, field

from peregon.formats.timetable.clock import Clock
from peregon.formats.timetable.grid_tables import Table, is_timed
from peregon.formats.timetable.headings import Heading, read_heading
from peregon.formats.timetable.labels import Label, meaning, split_event
from peregon.formats.timetable.sheet import Row

EVENTS = (Label.ARRIVAL, Label.DEPARTURE)
KINDS = (*EVENTS, Label.TIME, Label.DWELL, Label.TRACK)


@dataclass(slots=True)
class TrainColumns:
    title: str
    kinds: dict[int, Label | None]  # by column
    headings: tuple[Heading, ...] = ()


@dataclass(slots=True)
class Side:
    """A column of stations and the trains that go by it. Tables may stand side by side."""

    stations: int
    events: int | None = None
    trains: list[TrainColumns] = field(default_factory=list)


@dataclass(slots=True)
class Layout:
    sides: list[Side]
    subheads: set[int]  # the rows that only name columns
    unnumbered: list[TrainColumns]
    unused: list[int]


def lay_out(table: Table, clock: Clock) -> Layout | None:
    """None if no column holds stations."""
    first = next(index for index, row in enumerate(table.body) if is_timed(row, clock))
    subheads = [row for row in table.body[:first] if _is_subhead(row, table.header)]
    labels = {c: label for row in subheads for c, cell in row.filled() if (label := meaning(cell))}
    numbers = {row.number for row in subheads}
    times, words, events, filled = Counter[int](), Counter[int](), Counter[int](), set[int]()
    for row in table.body:
        if row.number in numbers or (row.sole_text() and not is_timed(row, clock)):
            continue
        for column, cell in row.filled():
            filled.add(column)
            if clock.is_time(cell):
                times[column] += 1
            elif meaning(cell) in KINDS:
                events[column] += 1
            elif any(map(str.isalpha, cell)):
                words[column] += 1
    named = labels | {c: label for c, cell in table.header.filled() if (label := meaning(cell))}
    groups = _groups(table.header, labels, times)
    timed = [group for group in groups if any(times[column] for column in group.kinds)]
    title = read_heading(table.header.sole_text())
    if title and timed and not any(group.headings for group in timed):
        # The number stands over the whole table, not over its times.
        groups, timed[0].headings = timed, title
    trains = [group for group in groups if group.headings]
    taken = sorted(column for train in trains for column in train.kinds)
    sides = _sides(taken, words - times, events, named, len(table.body))
    if not sides or not trains:
        return None
    starts = [side.stations for side in sides]
    for train in trains:
        sides[max(0, bisect(starts, min(train.kinds)) - 1)].trains.append(train)
    unnumbered = [
        group
        for group in groups
        if not group.headings
        and any(times[c] > words[c] and named.get(c) is not Label.DISTANCE for c in group.kinds)
    ]
    known = {*taken, *starts, *(side.events for side in sides)}
    known.update(column for group in unnumbered for column in group.kinds)
    known.update(
        c for c, label in named.items() if label in (Label.DISTANCE, Label.INDEX, Label.NUMBER)
    )
    return Layout(
        [side for side in sides if side.trains], numbers, unnumbered, sorted(filled - known)
    )


def _is_subhead(row: Row, header: Row) -> bool:
    labels = [(column, meaning(cell)) for column, cell in row.filled()]
    if any(label is Label.STATION for _, label in labels):
        return any(label in KINDS for _, label in labels) or bool(row.sole_text())
    return sum(label in KINDS for _, label in labels) > 1 or any(
        label in KINDS and read_heading(header.at(column)) for column, label in labels
    )


def _groups(header: Row, labels: dict[int, Label], times: Counter[int]) -> list[TrainColumns]:
    """A number stands over one of its columns, or, where cells were merged, over all of them."""
    groups: list[TrainColumns] = []
    for column in range(max(len(header.cells) - 1, *times, *labels) + 1):
        title, event = split_event(header.at(column))
        kind = event or labels.get(column)
        if kind not in KINDS:
            if kind in (Label.STATION, Label.DISTANCE) and not times[column]:
                continue
            kind = None
        title = "" if meaning(title) in (Label.NUMBER, *KINDS) else title
        if not (kind or times[column] or read_heading(title)):
            continue
        last = groups[-1] if groups else TrainColumns("", {})
        if (
            kind
            and last.kinds.get(column - 1)
            and kind not in last.kinds.values()
            and (not title or last.title in ("", title))
        ):
            last.kinds[column], last.title = kind, last.title or title
        else:
            groups.append(TrainColumns(title, {column: kind}))
    for group in groups:
        group.headings = read_heading(group.title)
    return groups


def _sides(
    taken: list[int], words: Counter[int], events: Counter[int], named: dict[int, Label], rows: int
) -> list[Side]:
    """In each gap between trains, the column with most names."""
    gaps: dict[int, list[int]] = {}
    for column in sorted({*words, *events} - set(taken)):
        if named.get(column) not in (Label.REMARKS, Label.DAYS, Label.DISTANCE):
            gaps.setdefault(bisect(taken, column), []).append(column)
    sides: list[Side] = []
    for gap, columns in gaps.items():
        best = max(columns, key=lambda c: (named.get(c) is Label.STATION, words[c]))
        is_sure = named.get(best) is Label.STATION or not sides or 2 * words[best] >= rows
        if words[best] and is_sure and (gap < len(taken) or not sides):
            others = [column for column in columns if column != best and events[column]]
            sides.append(Side(best, max(others, key=events.__getitem__, default=None)))
    return sides

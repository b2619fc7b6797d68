"""Reading 5,000 trains takes at most 12 times as long as 500, and a bomb is refused quickly."""

import gc
import io
import sys
import time
import zipfile
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from statistics import median

from openpyxl import Workbook

from peregon.formats.timetable import MAX_UPLOAD_BYTES, parse_timetable
from peregon.graph.timetable import DAY, TimetableError, clock_text

STATIONS = [f"Пункт {number}" for number in range(1, 21)]
FEW, MANY, MOST_TIMES = 500, 5000, 12

Table = list[list[str]]


def times(train: int) -> list[int]:
    return [(train * 7 % 1440 + 5 * stop) * 60 for stop in range(len(STATIONS))]


def stops(count: int) -> Iterator[tuple[str, int, str, str]]:
    for train in range(1, count + 1):
        for stop, seconds in enumerate(times(train)):
            yield str(train), stop, clock_text(seconds), clock_text(seconds + 60)


def rows(count: int) -> Table:
    body = [[train, STATIONS[stop], *both] for train, stop, *both in stops(count)]
    return [["number", "station", "arrival", "departure"], *body]


def turned(count: int) -> Table:
    body = [
        [str(train), *(clock_text(seconds % DAY)[:5] for seconds in times(train))]
        for train in range(1, count + 1)
    ]
    return [["Поезд", *STATIONS], *body]


def grid(count: int) -> Table:
    return [list(row) for row in zip(*turned(count), strict=True)]


def pages(count: int) -> Table:
    whole = grid(count)
    return [[row[0], *row[first : first + 10]] for first in range(1, count, 10) for row in whole]


def text(table: Table) -> bytes:
    return "\n".join(map(",".join, table)).encode()


def workbook(table: Table) -> bytes:
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in table:
        sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def zipped(files: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def gtfs(count: int) -> bytes:
    tables = {
        "stops.txt": [["stop_id", "stop_name"], *([str(n), s] for n, s in enumerate(STATIONS))],
        "trips.txt": [["trip_id"], *([str(train)] for train in range(1, count + 1))],
        "stop_times.txt": [
            ["trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"],
            *([train, str(stop), str(stop), *both] for train, stop, *both in stops(count)),
        ],
    }
    return zipped({name: text(table) for name, table in tables.items()})


def saved(form: Callable[[Table], bytes], shape: Callable[[int], Table], count: int) -> bytes:
    return form(shape(count))


def reading_time(data: bytes, count: int) -> float:
    """The small file is read ten times, so that both are timed over as long a spell of noise."""
    seconds, repeats = 0.0, MANY // count
    for _ in range(repeats):
        gc.collect()
        began = time.process_time()
        trains = parse_timetable(data, "").trains
        seconds += time.process_time() - began
        assert [len(train.stops) for train in trains] == [len(STATIONS)] * count
        del trains
    return seconds / repeats


def refusals() -> None:
    feed = dict.fromkeys(("stops.txt", "trips.txt"), b"")
    files = {
        "oversized": bytes(MAX_UPLOAD_BYTES + 1),
        "zip bomb": zipped(feed | {"stop_times.txt": bytes(2**28)}),
        "16 million cells": b"," * 16_000_000,
    }
    for name, data in files.items():
        began = time.process_time()
        try:
            parse_timetable(data, "")
        except TimetableError as error:
            print(f"{name}: {time.process_time() - began:.3f} s, {error}")


def main() -> int:
    makers: dict[str, Callable[[int], bytes]] = {"GTFS": gtfs}
    for name, form in (("CSV", text), ("XLSX", workbook)):
        for shape in (rows, grid, pages, turned):
            makers[f"{name} {shape.__name__}"] = partial(saved, form, shape)
    print(f"CPU seconds, median of 5; {len(STATIONS)} stops a train")
    print(f"{'':12} {FEW:6} {MANY:6}  ratio")
    worst = 0.0
    for name, make in makers.items():
        files = {count: make(count) for count in (FEW, MANY)}
        rounds = [[reading_time(data, count) for count, data in files.items()] for _ in range(5)]
        few, many = map(median, zip(*rounds, strict=True))
        print(f"{name:12} {few:6.3f} {many:6.3f} {many / few:6.1f}", flush=True)
        worst = max(worst, many / few)
    refusals()
    return int(worst > MOST_TIMES)


if __name__ == "__main__":
    sys.exit(main())

"""Real timetables, against a plain count of their own cells."""

import csv
import re
from collections import Counter
from pathlib import Path

import pytest

from peregon.formats.timetable import read_timetable
from peregon.graph.timetable import DAY, clock_text

DATA = Path(__file__).parents[3] / "shared" / "data" / "timetables"

pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data is absent")


def test_every_time_of_the_moscow_grid_is_read_or_named():
    path = DATA / "moscow" / "timetable_1.tsv"
    header, *rows = (line.split("\t") for line in path.read_text(encoding="utf-8").splitlines())
    printed = Counter(
        (number, row[0], int(cell[:-3]) * 3600 + int(cell[-2:]) * 60)
        for row in rows
        for heading, cell in zip(header[1:], row[1:], strict=True)
        for number in re.findall(r"\d+", heading)
        if cell not in ("", "-")
    )

    timetable = read_timetable(path)

    read = Counter(
        (t.number, s.station, s.arrival % DAY) for t in timetable.trains for s in t.stops
    )
    assert len(timetable.trains) == 128
    assert read + Counter([("6617", "Беговая", 18 * 3600 + 23 * 60)]) == printed
    (warning,) = timetable.warnings
    assert warning.startswith("row 3, column 103 (CY): '18.23'")


def test_every_stop_time_of_the_warsaw_feed_is_read():
    def table(name):
        text = (DATA / "wkd-gtfs" / name).read_text(encoding="utf-8")
        return list(csv.DictReader(text.splitlines()))

    numbers = {row["trip_id"]: row["trip_short_name"] for row in table("trips.txt")}
    names = {row["stop_id"]: row["stop_name"] for row in table("stops.txt")}
    printed = [
        (numbers[row["trip_id"]], names[row["stop_id"]], row["arrival_time"], row["departure_time"])
        for row in table("stop_times.txt")
    ]

    trains = read_timetable(DATA / "wkd-gtfs").trains

    assert (len(trains), len(printed)) == (206, 2331)
    assert sorted(printed) == sorted(
        (train.number, stop.station, clock_text(stop.arrival), clock_text(stop.departure))
        for train in trains
        for stop in train.stops
    )

"""A GTFS feed's trips, with their stops."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from peregon.formats.timetable.archive import Files
from peregon.formats.timetable.findings import Findings, quote
from peregon.formats.timetable.gtfs_feed import Feed
from peregon.formats.timetable.gtfs_trips import read_trips
from peregon.formats.timetable.limits import MAX_STOPS, Budget
from peregon.formats.timetable.order import Timing, calls, in_sequence, rises
from peregon.formats.timetable.sheet import cell_text
from peregon.graph.timetable import Stop, TimetableError, TimetableTrain, clock_text

_TIME = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")
_TIME_COLUMNS = ("arrival_time", "departure_time")

_Call = tuple[int, int, str, int | None, int | None]  # sequence, row, station, and the two times


def read_gtfs(files: Files, folder: str, findings: Findings) -> list[TimetableTrain]:
    feed = Feed(files, folder)
    if missing := [name for name in ("stops.txt", "trips.txt") if not feed.has(name)]:
        raise TimetableError([f"the GTFS feed has no {name}" for name in missing])
    stations, names = _stations(feed)
    trips = read_trips(feed, findings)
    budget = Budget(MAX_STOPS, "stop times")
    by_trip = _stop_times(feed, trips, stations, budget, findings)
    starts = _starts(feed, by_trip, budget, findings)
    trains: list[TimetableTrain] = []
    for trip, train in trips.items():
        stops = tuple(
            Stop(names[stop.station], stop.arrival, stop.departure, None, stop.row)
            for _, stop in calls(_timings(by_trip.pop(trip, []), train.number, findings))
        )
        if not stops:
            findings.warn("trips.txt", f"trip {quote(trip)} has no times, and is left out")
        elif trip in starts:
            trains += _repeats(replace(train, stops=stops), sorted(starts[trip]))
        else:
            trains.append(replace(train, stops=stops))
    if not trains:
        findings.raise_faults()
        raise TimetableError(["the GTFS feed has no trip with times", *findings.warnings()[:20]])
    return trains


def _stations(feed: Feed) -> tuple[dict[str, str], dict[str, str]]:
    """Each stop's station, which for a platform is its parent, and each station's name."""
    rows = [cells for _, cells in feed.rows("stops.txt", "stop_id", "stop_name parent_station")]
    names = {stop: cell_text(name or stop) for stop, name, _ in rows}
    return {stop: parent if parent in names else stop for stop, _, parent in rows}, names


def _seconds(text: str) -> int | None:
    match = _TIME.fullmatch(text)
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0) if match else None


def _stop_times(
    feed: Feed,
    trips: dict[str, TimetableTrain],
    stations: dict[str, str],
    budget: Budget,
    findings: Findings,
) -> dict[str, list[_Call]]:
    by_trip: dict[str, list[_Call]] = defaultdict(list)
    seconds = cache(_seconds)
    rows = feed.rows("stop_times.txt", "trip_id stop_id stop_sequence", " ".join(_TIME_COLUMNS))
    for row, (trip, stop, sequence, *texts) in rows:
        budget.spend(1)
        problems = [
            f"{column} {quote(text)} is not a time"
            for column, text in zip(_TIME_COLUMNS, texts, strict=True)
            if text and seconds(text) is None
        ]
        if trip not in trips:
            problems.append(f"trip_id {quote(trip)} is not in trips.txt")
        elif stop not in stations:
            problems.append(f"stop_id {quote(stop)} is not in stops.txt")
        elif not sequence.isdecimal() or len(sequence) > 18:
            problems.append(f"stop_sequence {quote(sequence)} is not a whole number")
        elif not any(texts):
            problems.append("the stop has no time")
        else:
            call = (int(sequence), row, stations[stop], seconds(texts[0]), seconds(texts[1]))
            by_trip[trip].append(call)
        for problem in problems:
            findings.warn(f"stop_times.txt, row {row}", f"{problem}, so it is left out")
    return by_trip


def _timings(trip: list[_Call], number: str, findings: Findings) -> list[Timing]:
    timings = [
        Timing(station, time, row, column)
        for _, row, station, *times in sorted(trip)
        for column, time in enumerate(times)
        if time is not None
    ]
    if rises(timings):
        return timings
    run, slips = in_sequence(timings)  # some feeds go from 23:59 to 00:01
    for slip in slips:
        time = f"{_TIME_COLUMNS[slip.column]} {clock_text(slip.seconds)}"
        text = f"{time} is out of order for train {number}, so it is left out"
        findings.warn(f"stop_times.txt, row {slip.row}", text)
    return run


def _starts(
    feed: Feed, by_trip: dict[str, list[_Call]], budget: Budget, findings: Findings
) -> dict[str, set[int]]:
    starts: dict[str, set[int]] = defaultdict(set)
    rows = feed.rows("frequencies.txt", "trip_id start_time end_time headway_secs")
    for row, (trip, start, end, headway) in rows:
        first, last, place = _seconds(start), _seconds(end), f"frequencies.txt, row {row}"
        if first is None or last is None or last < first:
            findings.fault(
                place, f"start_time {quote(start)} to end_time {quote(end)} is no period"
            )
        elif not re.fullmatch(r"0*[1-9]\d{0,8}", headway):
            findings.fault(place, f"headway_secs {quote(headway)} must be a whole number above 0")
        elif trip not in by_trip:
            findings.warn(place, f"trip_id {quote(trip)} has no stops, so it is left out")
        else:
            times = range(first, max(last, first + 1), int(headway))
            budget.spend(len(times) * len(by_trip[trip]))
            starts[trip].update(times)
    return starts


def _repeats(train: TimetableTrain, starts: list[int]) -> Iterator[TimetableTrain]:
    for count, start in enumerate(starts, start=1):
        shift = start - train.stops[0].departure
        stops = tuple(
            Stop(s.station, max(0, s.arrival + shift), s.departure + shift, None, s.row)
            for s in train.stops
        )
        yield replace(train, number=f"{train.number[:9]}-{count}", stops=stops)

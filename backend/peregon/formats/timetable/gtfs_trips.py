"""GTFS trips as trains with no stops yet: a number, running days and remarks."""

import re
from collections.abc import Iterator
from itertools import count

from peregon.formats.timetable.findings import Findings, quote
from peregon.formats.timetable.gtfs_calendar import read_services
from peregon.formats.timetable.gtfs_feed import Feed
from peregon.formats.timetable.sheet import cell_text
from peregon.graph.timetable import Days, TimetableTrain
from peregon.protocol.commands import TRAIN_NUMBER

_BUS = re.compile(r"3|11|[278]\d\d")  # route_type, basic and extended
_FIGURES = re.compile(r"(?<!\d)\d{1,5}(?:/\d{1,5})?(?!\d)")


def read_trips(feed: Feed, findings: Findings) -> dict[str, TimetableTrain]:
    services = read_services(feed, findings)
    routes = feed.rows("routes.txt", "route_id", "route_type")
    buses = {route for _, (route, kind) in routes if _BUS.fullmatch(kind)}
    rows = list(
        feed.rows("trips.txt", "trip_id", "trip_short_name service_id route_id direction_id")
    )
    numbers = [_number(short_name, trip) for _, (trip, short_name, *_) in rows]
    taken = set(numbers)
    spare = {"0": _spare(1, taken), "1": _spare(2, taken)}
    trains: dict[str, TimetableTrain] = {}
    for number, (row, (trip, short_name, service, route, way)) in zip(numbers, rows, strict=True):
        place = f"trips.txt, row {row}"
        if trip in trains:
            findings.warn(place, f"trip_id {quote(trip)} is listed again; the first is used")
            continue
        remarks = []
        if not number:
            number = next(spare.get(way, spare["0"]))
            findings.warn(place, "the trip has no train number, so it is given a spare one")
            remarks.append(f"trip {cell_text(trip)}")
        if short_name and short_name.upper() != number:
            remarks.append(cell_text(short_name))
        if route in buses:
            findings.warn(place, f"route {quote(route)} is a bus, and is read like a train")
            remarks.append("bus")
        if service not in services:
            findings.warn(place, f"service_id {quote(service)} has no calendar, so it runs daily")
        trains[trip] = TimetableTrain(
            number, (), None, services.get(service, Days()), tuple(remarks)
        )
    return trains


def _number(short_name: str, trip: str) -> str:
    """Commands and the graph need a number that begins with figures: `IC 1620` is 1620."""
    if re.fullmatch(TRAIN_NUMBER, short_name):
        return short_name.upper()
    if figures := _FIGURES.findall(short_name):
        return str(max(figures, key=len))
    return trip.upper() if re.fullmatch(TRAIN_NUMBER, trip) else ""


def _spare(first: int, taken: set[str]) -> Iterator[str]:
    return (str(number) for number in count(first, 2) if str(number) not in taken)

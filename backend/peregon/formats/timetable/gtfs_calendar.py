"""The days of each GTFS service."""

from dataclasses import replace
from datetime import date
from functools import lru_cache

from peregon.formats.timetable.findings import Findings, quote
from peregon.formats.timetable.gtfs_feed import Feed
from peregon.graph.timetable import Days

_WEEK = "monday tuesday wednesday thursday friday saturday sunday"


def read_services(feed: Feed, findings: Findings) -> dict[str, Days]:
    """A wrong date is a fault: it would move every train of the service."""
    services: dict[str, Days] = {}
    columns = f"service_id start_date end_date {_WEEK}"
    for row, (service, start, end, *flags) in feed.rows("calendar.txt", columns):
        try:
            for name, flag in zip(_WEEK.split(), flags, strict=True):
                if flag not in ("0", "1"):
                    raise ValueError(f"{name} is {quote(flag)}, and must be 0 or 1")
            weekdays = frozenset(day for day, flag in enumerate(flags) if flag == "1")
            services[service] = Days(weekdays, _date(start, "start_date"), _date(end, "end_date"))
        except ValueError as error:
            findings.fault(f"calendar.txt, row {row}", str(error))
    changes: dict[str, dict[str, set[date]]] = {}
    columns = "service_id date exception_type"
    for row, (service, day, kind) in feed.rows("calendar_dates.txt", columns):
        try:
            if kind not in ("1", "2"):
                raise ValueError(f"exception_type is {quote(kind)}, and must be 1 or 2")
            changes.setdefault(service, {"1": set(), "2": set()})[kind].add(_date(day, "date"))
        except ValueError as error:
            findings.fault(f"calendar_dates.txt, row {row}", str(error))
    for service, dates in changes.items():
        usual = services.get(service, Days(frozenset()))
        services[service] = replace(usual, also=frozenset(dates["1"]), but=frozenset(dates["2"]))
    return services


@lru_cache(maxsize=1024)
def _date(text: str, column: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{column} {quote(text)} is not a date such as 20250601") from None

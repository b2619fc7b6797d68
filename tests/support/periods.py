"""Threads and marks written by hand, for reports and exports."""

from itertools import count

from peregon.graph.report.period import Period
from peregon.graph.strokes import stroke_of
from peregon.protocol.times import to_text
from tests.support.lines import MIDNIGHT, line_named

_IDS = count()
SIGNED = {"by": "Иванова", "time": to_text(MIDNIGHT)}


def at(minutes):
    return to_text(MIDNIGHT + 60 * minutes)


def event(station, kind, minutes, late=None, **more):
    planned = {} if late is None else {"planned": at(minutes - late)}
    return {"station": station, "kind": kind, "time": at(minutes), "track": ""} | planned | more


def thread(number, *events, **more):
    """Its id is its number."""
    return {
        "id": number,
        "number": number,
        "category": line_named("demo").numbers.category(number),
        "provisional": False,
        "run": None,
        "events": list(events),
        "stroke": stroke_of(number),
    } | more


def mark(kind, stations, start, end=None, **more):
    return {
        "id": f"m{next(_IDS)}",
        "kind": kind,
        "stations": stations.split(),
        "start": at(start),
        "end": at(start if end is None else end),
        "planned_end": None,
        "text": "",
        "entered": SIGNED,
    } | more


def period(threads, marks=(), *, line=None, hours=(0, 12), schedule=None, live=()):
    line = line or line_named("demo")
    start, end = (MIDNIGHT + 3600 * hour for hour in hours)
    runs = {run.id: run for run in schedule.runs_between(start, end)} if schedule else {}
    return Period(line, start, end, end, threads, marks, live, runs)

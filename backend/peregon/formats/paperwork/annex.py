"""The graph's annex: all that the sheet shows, and what it has no room for."""

from collections.abc import Sequence
from typing import Literal

from peregon.formats.paperwork.marks import particulars, place_of
from peregon.formats.paperwork.report import Rows
from peregon.formats.paperwork.words import Words
from peregon.formats.sheets import Sheet
from peregon.graph.report.lateness import minutes_late
from peregon.graph.report.period import Period
from peregon.protocol.state import ThreadView

AnnexTable = Literal["events", "trains", "marks", "corrections"]


def annex_sheets(period: Period, say: Words) -> dict[AnnexTable, Sheet]:
    threads = [t for t in period.threads if any(period.holds(e["time"]) for e in t["events"])]
    events = say.each("Train", "Station", "Event", "Time", "Planned", "Late", "Lost", "Track")
    events += say.each("Corrected by", "Original")
    trains = say.each("Train", "Category", "Origin", "From", "Destination", "Until", "Index")
    trains += say.each("Mass", "Length", "Locomotive", "Driver")
    marks = say.each("Kind", "Place", "From", "Until", "Train", "Particulars", "Text", "Author")
    marks += say.each("Entered")
    corrections = say.each("Train", "Kind", "Former number", "Reason", "Author", "Entered")
    return {
        "events": Sheet(say("Events"), events, _events(threads, period, say), 1),
        "trains": Sheet(say("Trains"), trains, _trains(threads, period, say), 1),
        "marks": Sheet(say("Marks"), marks, _marks(period, say)),
        "corrections": Sheet(say("Corrections"), corrections, _corrections(threads, period, say)),
    }


def _events(threads: Sequence[ThreadView], period: Period, say: Words) -> Rows:
    for thread in threads:
        for event in (event for event in thread["events"] if period.holds(event["time"])):
            corrected, track = event.get("corrected"), period.line.sections.get(event["track"])
            yield [
                thread["number"],
                period.station_name(event["station"]),
                say(event["kind"]),
                period.local(event["time"]),
                period.local(event["planned"]) if "planned" in event else None,
                minutes_late(event),
                event.get("running"),
                track.name if track else event["track"],
                corrected["by"] if corrected else None,
                period.local(was) if corrected and (was := corrected["original"]) else None,
            ]


def _trains(threads: Sequence[ThreadView], period: Period, say: Words) -> Rows:
    for thread in threads:
        first, last, card = thread["events"][0], thread["events"][-1], thread.get("card")
        yield [
            thread["number"],
            say(thread["category"]),
            period.station_name(first["station"]),
            period.local(first["time"]),
            period.station_name(last["station"]),
            period.local(last["time"]),
            *((card.get("index"), card.get("mass"), card.get("length")) if card else [None] * 3),
            *((card.get("locomotive"), card.get("driver")) if card else [None] * 2),
        ]


def _marks(period: Period, say: Words) -> Rows:
    for mark in period.marks_between(period.start, period.end):
        yield [
            say(mark["kind"]),
            place_of(mark, period),
            period.local(mark["start"]),
            period.local(mark["end"]) if mark["end"] and "object" in mark else None,
            mark.get("number"),
            ", ".join(particulars(mark, period, say)),
            mark["text"],
            mark["entered"]["by"],
            period.local(mark["entered"]["time"]),
        ]


def _corrections(threads: Sequence[ThreadView], period: Period, say: Words) -> Rows:
    for thread in threads:
        for correction in thread.get("corrections", ()):
            yield [
                thread["number"],
                say(correction["type"]),
                correction["former"]["number"] if "former" in correction else None,
                correction["reason"],
                correction["by"],
                period.local(correction["time"]),
            ]

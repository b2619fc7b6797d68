"""The layouts that tests run on."""

from datetime import datetime
from functools import cache
from pathlib import Path
from zoneinfo import ZoneInfo

from peregon.example import LINE_FILE
from peregon.graph.schedule import Schedule
from peregon.graph.timetable import Stop, Timetable, TimetableTrain
from peregon.line.file.reader import parse_line

LINES = Path(__file__).parent.parent / "lines"
MIDNIGHT = datetime(2026, 3, 2, tzinfo=ZoneInfo("Europe/Moscow")).timestamp()


def text_of(name):
    return (LINE_FILE if name == "demo" else LINES / f"{name}.yaml").read_text(encoding="utf-8")


@cache
def line_named(name, *edits):
    """`edits` are pairs of old and new text."""
    text = text_of(name)
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return parse_line(text)


def schedule_of(line, trains):
    """`trains` maps numbers to stops such as `a 00:10-00:12 3П` or `b 00:20`."""

    def stop(text):
        station, times, *track = text.split()
        seconds = [int(time[:2]) * 3600 + int(time[3:]) * 60 for time in times.split("-")]
        return Stop(station, seconds[0], seconds[-1], *track)

    laid = [TimetableTrain(number, tuple(map(stop, stops))) for number, stops in trains.items()]
    return Schedule(line, Timetable(tuple(laid)))

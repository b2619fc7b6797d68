"""Timetable files made in memory, and a short way to write what was read."""

import io
import zipfile

from peregon.formats.timetable import parse_timetable


def parsed(text, encoding="utf-8"):
    return parse_timetable(text.encode(encoding), "timetable.csv")


def runs(timetable):
    """Each train as `6001 Липки 4:25, Дубки 4:40-4:50`."""
    return [
        f"{train.number} " + ", ".join(f"{s.station} {_times(s)}" for s in train.stops)
        for train in timetable.trains
    ]


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def _times(stop):
    times = dict.fromkeys((stop.arrival, stop.departure))
    return "-".join(f"{time // 3600}:{time // 60 % 60:02}" for time in times)

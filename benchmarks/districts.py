"""Generates a double-track district of any length, with an even freight timetable."""

import csv
import json
from pathlib import Path

from ruamel.yaml import YAML

from peregon.example import LINE_FILE

SPACING = 12  # km
RUNNING_TIME = 10  # minutes from one station to the next


def write_district(folder: Path, stations: int, pairs: int = 24) -> Path:
    """Every station is like the demo's first. Returns the line file."""
    pattern = YAML(typ="safe").load(LINE_FILE)["stations"][0]
    pattern["switches"] = [str(switch) for switch in pattern["switches"]]
    ids = [f"s{number}" for number in range(1, stations + 1)]
    starts = ["boundary", *(f"{station}.east" for station in ids)]
    ends = [*(f"{station}.west" for station in ids), "boundary"]
    line = {
        "format": 1,
        "id": f"long{stations}",
        "name": f"Станция 1 — Станция {stations}",
        "timetable": "timetable.csv",
        "stations": [
            pattern | {"id": station, "name": f"Станция {k + 1}", "km": k * SPACING}
            for k, station in enumerate(ids)
        ],
        "lines": [
            {
                "from": start,
                "to": end,
                "tracks": 2,
                "blocks": 3 if "boundary" in (start, end) else 6,
            }
            for start, end in zip(starts, ends, strict=True)
        ],
    }
    folder.mkdir(parents=True, exist_ok=True)
    _write_timetable(folder / "timetable.csv", stations, pairs)
    path = folder / "line.yaml"
    path.write_text(json.dumps(line, ensure_ascii=False), encoding="utf-8")
    return path


def _write_timetable(path: Path, stations: int, pairs: int) -> None:
    names = [f"Станция {number}" for number in range(1, stations + 1)]
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(("number", "station", "arrival", "departure"))
        for pair in range(pairs):
            for number, way in ((2001 + 2 * pair, names), (2002 + 2 * pair, names[::-1])):
                for k, station in enumerate(way):
                    hours, minutes = divmod(pair * 1440 // pairs + k * RUNNING_TIME, 60)
                    table.writerow((number, station, "", f"{hours:02}:{minutes:02}"))

"""A timetable with one row for each stop."""

import re
from dataclasses import replace
from pathlib import Path

from peregon.formats.table import read_table
from peregon.graph.timetable import DAY, Stop, Timetable, TimetableError, TimetableTrain
from peregon.line.text import UnreadableFile
from peregon.protocol.commands import TRAIN_NUMBER

_COLUMNS = {
    "number": (
        "number",
        "train",
        "train number",
        "номер",
        "поезд",
        "номер поезда",
        "№ поезда",
        "№",
    ),
    "station": ("station", "станция", "раздельный пункт"),
    "arrival": ("arrival", "прибытие", "приб"),
    "departure": ("departure", "отправление", "отпр"),
    "track": ("track", "путь"),
    "length": ("length", "длина"),
}
_REQUIRED = ("number", "station", "arrival", "departure")
_NAMES = {spelling: name for name, spellings in _COLUMNS.items() for spelling in spellings}
_BLANK = {"", "-", "–", "—"}
_TIME = re.compile(r"(\d{1,3})[:.](\d\d)(?:[:.](\d\d))?(?: ?([ap])\.?m\.?)?", re.IGNORECASE)
_MAX_FAULTS = 50


def read_timetable(path: Path) -> Timetable:
    """Raises TimetableError with every fault and its row."""
    try:
        rows = read_table(path, _is_header)
    except UnreadableFile as error:
        raise TimetableError([str(error)]) from error
    header = [_column(cell) for cell in rows[0][1]] if rows else []
    if missing := [name for name in _REQUIRED if name not in header]:
        raise TimetableError([f"no header row has the columns: {', '.join(missing)}"])
    if twice := [name for name in _COLUMNS if header.count(name) > 1]:
        raise TimetableError([f"row {rows[0][0]}: two columns are named {twice[0]}"])
    unknown = [cell for cell, name in zip(rows[0][1], header, strict=True) if cell and not name]
    warnings = [f"the column '{cell}' is not used" for cell in unknown]
    faults: list[str] = []
    trains: dict[str, TimetableTrain] = {}
    number = ""
    for row, cells in rows[1:]:
        if [_column(cell) for cell in cells] == header:
            continue  # repeated at the top of each printed page
        record = {name: cell for name, cell in zip(header, cells, strict=False) if name}
        # Merged cells give a train's number on its first row only.
        number = record.get("number", "").upper().removesuffix(".0") or number
        try:
            if any(cells[len(header) :]):
                raise ValueError("there are more cells than the header has")
            train = trains.get(number) or TimetableTrain(_number(number), ())
            trains[number] = _add_stop(train, record, row, warnings)
        except ValueError as error:
            faults.append(f"row {row}: {error}")
    if not trains:
        warnings.append("there are no trains below the header")
    if faults:
        raise TimetableError(faults[:_MAX_FAULTS])
    return Timetable(tuple(train for train in trains.values() if train.stops), tuple(warnings))


def _is_header(cells: list[str]) -> bool:
    return len(set(map(_column, cells)).intersection(_REQUIRED)) >= len(_REQUIRED) - 1


def _column(cell: str) -> str | None:
    return _NAMES.get(re.sub(r"[,(].*", "", cell).replace("_", " ").strip(" .").lower())


def _number(text: str) -> str:
    if not re.fullmatch(TRAIN_NUMBER, text):
        raise ValueError(f"'{text}' is not a train number")
    return text


def _add_stop(
    train: TimetableTrain, record: dict[str, str], row: int, warnings: list[str]
) -> TimetableTrain:
    station = record.get("station", "")
    if not station:
        raise ValueError("the station is missing")
    if (length := record.get("length", "")) not in _BLANK:
        train = replace(train, length=_length(length))
    given = [_time(record.get(name, ""), name) for name in ("arrival", "departure")]
    times = [time for time in given if time is not None]
    if not times:
        warnings.append(f"row {row}: train {train.number} has no time at {station}, so it passes")
        return train
    arrival = _after(times[0], train.stops[-1].departure if train.stops else 0)
    track = record.get("track", "").removesuffix(".0")
    stop = Stop(
        station, arrival, _after(times[-1], arrival), None if track in _BLANK else track, row
    )
    return replace(train, stops=(*train.stops, stop))


def _length(text: str) -> float:
    metres = re.fullmatch(r"(\d[\d ]*(?:[.,]\d\d?)?) ?[mм]?", text)
    length = float(metres[1].replace(" ", "").replace(",", ".")) if metres else 0
    if not 10 <= length <= 5000:
        raise ValueError(f"the length '{text}' must be 10 to 5000 metres")
    return length


def _time(text: str, column: str) -> int | None:
    if text in _BLANK:
        return None
    match = _TIME.fullmatch(text)
    if not match or int(match[2]) > 59 or int(match[3] or 0) > 59:
        raise ValueError(f"the {column} '{text}' is not a time; write it as 07:05 or 07:05:30")
    hours = int(match[1])
    if match[4]:
        hours = hours % 12 + (12 if match[4].lower() == "p" else 0)
    return hours * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def _after(time: int, earlier: int) -> int:
    """A time that goes far back has passed midnight; one that goes back a little is a slip."""
    if time >= earlier:
        return time
    time += -((time - earlier) // DAY) * DAY
    if time - earlier > DAY / 2:
        raise ValueError(f"{clock_text(time % DAY)} is before the train's previous time")
    return time


def clock_text(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"

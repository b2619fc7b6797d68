"""What a cell that should hold a time does hold."""

import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from peregon.formats.timetable.labels import Label, meaning
from peregon.formats.timetable.sheet import Sheet
from peregon.graph.timetable import DAY

NOT_A_TIME = "is not a time; write it as 07:05 or 07:05:30"

_LOST_ZERO = "the time is taken to have lost its zeros in a spreadsheet, as 4.5 for 04:50"

_NO_TIME = re.compile(
    r"[-‐‑‒–—―−_|¦│.…·•~↓↑<>:/ ]*|[xх×]|б/о|пр(?:оход|ох|осл)?\.?|без ост(?:\.|ановки|ановок)?"
    r"|pass(?:es)?|n/a|null|none|nan",
    re.IGNORECASE,
)
_TIME = re.compile(
    r"""(?<!\d)(?<!\d[:.,])
    (?P<hours>\d{1,3}) (?:\ ?:\ ?|[.,\-–]|\ ?[чh]\.?\ ?) (?P<minutes>\d\d)
    (?:[:.](?P<seconds>\d\d)(?:[.,]0+)? | (?P<half>\ ?½|[.,]5) | \ ?(?:мин|м|min)\b\.?)?
    (?!\d|[:.,]\d)
    (?:\ ?(?P<noon>[ap])\.?m\b\.?)?
    (?:\ ?\(?\+(?P<days>\d)\b\)?)?""",
    re.IGNORECASE | re.VERBOSE,
)
_DATE_BEFORE = re.compile(r"^(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})[ T](?=\d\d?:)")
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?[.-][а-яa-z]{3}|[а-яa-z]{3}[.-]\d\d", re.I
)
_SAME_HOUR = re.compile(r"(\d\d?)([:.,])(\d\d) ?[/-] ?(\d\d)")
_DECIMAL = re.compile(r"(\d\d?)(?:[.,](\d+))?")
_TRIMMINGS = " ()[]/\\-–—,;"


class Reading(NamedTuple):
    times: tuple[int, ...] = ()
    remark: str = ""  # words beside the times, or in place of them
    doubt: str = ""  # why figures are not taken for a time, or what was assumed to take them


class Clock:
    """Reads the times of one sheet, whose other cells settle what `4.5` means.

    A spreadsheet takes `4.50` for a number and drops its zero. In a text file that is believed
    only where there are times like `4.25`, and none that still ends in a zero.
    """

    def __init__(self, sheet: Sheet) -> None:
        forms = Counter(_form(cell) for cell in {c for row in sheet.rows for c in row.cells})
        self._fractions = forms["fraction"] > forms["minutes"]
        self._forms, self._numeric = forms, sheet.numeric
        self.read = cache(self._read)

    def is_time(self, cell: str) -> bool:
        """Whole numbers are left out, since they may as well be trains or tracks."""
        return not cell.isdigit() and bool(self.read(cell).times)

    def _read(self, cell: str) -> Reading:
        if _NO_TIME.fullmatch(cell):
            return Reading()
        if (decimal := _DECIMAL.fullmatch(cell)) and (reading := self._decimal(decimal)):
            return reading
        if _DATE.fullmatch(cell):
            return Reading(doubt="is a date, which a spreadsheet may have made of a time")
        text = re.sub(r"^(\d\d?) (\d\d)$", r"\1:\2", _DATE_BEFORE.sub("", cell))
        if short := _SAME_HOUR.fullmatch(text):
            text = f"{short[1]}:{short[3]} {short[1]}:{short[4]}"
        return _times_and_words(text)

    def _decimal(self, match: re.Match[str]) -> Reading | None:
        whole, digits = int(match[1]), match[2] or ""
        if whole < 2 and digits and (self._fractions or len(digits) > 3):
            # A spreadsheet's own time, which has lost its format: the part of a day.
            seconds = float(f"{whole}.{digits}") * DAY
            slack = max(0.01, min(5, DAY / 10 ** len(digits)))
            if abs(seconds - round(seconds / 30) * 30) <= slack:
                return Reading((round(seconds / 30) * 30,))
            return Reading((round(seconds),)) if len(digits) > 5 else Reading(doubt=NOT_A_TIME)
        if len(digits) == 2:
            return None
        if len(digits) < 2 and whole < 48 and digits < "6" and not self._fractions:
            times, has_minutes = (whole * 3600 + int(digits or 0) * 600,), self._forms["minutes"]
            if match[0] in self._numeric:
                if has_minutes or self._forms["zero"]:
                    return Reading(times)
                if self._forms["tenths"]:
                    return Reading(times, doubt=_LOST_ZERO)
            elif has_minutes and not self._forms["zero"]:
                return Reading(times, doubt=_LOST_ZERO)
        return Reading(doubt=NOT_A_TIME)


def _form(cell: str) -> str | None:
    match = _DECIMAL.fullmatch(cell)
    digits = match[2] or "" if match else ""
    if match and len(digits) > 3 and int(match[1]) < 2:
        return "fraction"
    if len(digits) == 2 and digits < "60":
        return "zero" if digits.endswith("0") else "minutes"
    return "tenths" if len(digits) == 1 else None


def _times_and_words(text: str) -> Reading:
    found = list(_TIME.finditer(text))
    if not found:
        mostly_figures = 2 * sum(map(str.isdigit, text)) >= sum(map(str.isalnum, text)) > 0
        return Reading(doubt=NOT_A_TIME) if mostly_figures else Reading(remark=text)
    before, *between, after = (
        "" if meaning(words) in (Label.ARRIVAL, Label.DEPARTURE) else words
        for words in (part.strip(_TRIMMINGS) for part in _TIME.sub("\n", text).split("\n"))
    )
    # After words, figures are a date or another place's time: `с 01.06`, `из Твери в 4.25`.
    if len(before) > 2 or before.lower() in ("с", "c", "до", "по", "в") or before.isdigit():
        return Reading(remark=text)
    if any(between):
        found, after = found[:1], text[found[0].end() :].strip(_TRIMMINGS)
    times = [time for match in found if (time := _seconds(match)) is not None]
    if len(times) < len(found) or len(times) > 2:
        return Reading(doubt=NOT_A_TIME)
    return Reading(tuple(times), f"{before} {after}".strip(" ."))


def _seconds(match: re.Match[str]) -> int | None:
    hours, minutes = int(match["hours"]), int(match["minutes"])
    seconds = 30 if match["half"] else int(match["seconds"] or 0)
    if minutes > 59 or seconds > 59:
        return None
    if match["noon"]:
        hours = hours % 12 + (12 if match["noon"].lower() == "p" else 0)
    return int(match["days"] or 0) * DAY + hours * 3600 + minutes * 60 + seconds

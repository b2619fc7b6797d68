"""Titles and footnotes, which may give running days or explain a mark."""

import re
from collections.abc import Iterable

from peregon.formats.timetable.days import WEEK, read_days
from peregon.formats.timetable.sheet import Row
from peregon.graph.timetable import Days

_FOOTNOTE = re.compile(r"(\*+|[^\W\d](?= ?[-–—=:] )|\d\)) ?[-–—=:]? ?(\w.*)")
_NEXT_FOOTNOTE = re.compile(r"[;,.] (?=(?:\*+|[^\W\d]) ?[-–—=] )")
_TITLE_WORDS = re.compile(r"\b(?:рабоч\w+ дн|будн|выходн|weekday|weekend|saturday|sunday)\w*")


def footnotes(text: str) -> dict[str, str]:
    """`* — кроме субботы; Р — по рабочим` by their marks."""
    if not _FOOTNOTE.fullmatch(text):
        return {}
    notes = map(_FOOTNOTE.fullmatch, _NEXT_FOOTNOTE.split(text))
    return {note[1]: note[2] for note in notes if note}


def read_legend(rows: Iterable[Row]) -> dict[str, str]:
    legend: dict[str, str] = {}
    for row in rows:
        texts = list(dict.fromkeys(filter(None, row.cells)))
        if len(texts) <= 2:
            legend |= footnotes(" — ".join(texts))
    return legend


def title_days(title: str) -> Days | None:
    """The days in `Расписание по выходным дням`, or in a sheet named `Будни`."""
    if footnotes(title):
        return None
    mark = read_days(title) if len(title) > 1 else None
    if not mark and not re.search(r"\b(?:кроме|отмен\w*|не|except|not)\b", title.lower()):
        words = _TITLE_WORDS.findall(title.lower())
        mark = read_days(" ".join(word.split()[0] for word in words))
    return Days(mark.days.weekdays) if mark and frozenset() < mark.days.weekdays < WEEK else None

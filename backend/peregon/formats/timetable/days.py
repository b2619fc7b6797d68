"""Running-day marks: `Р`, `по выходным`, `кроме сб, вс`, `Mo-Fr`, `с 01.06.2025 по 31.08.2025`."""

import re
from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from peregon.graph.timetable import Days

WEEK = frozenset(range(7))
WORKING_DAYS = frozenset(range(5))
WEEKEND = WEEK - WORKING_DAYS

_WEEKDAYS = (
    r"пн|пнд|пон|понедельник\w*|mo|mon|mondays?",
    r"вт|втр|вторник\w*|tu|tues?|tuesdays?",
    r"ср|срд|сред(?:а|у|ы|ам)|we|wed|wednesdays?",
    r"чт|чтв|четверг\w*|th|thu|thurs?|thursdays?",
    r"пт|птн|пятн|пятниц\w*|fr|fri|fridays?",
    r"сб|сбт|суб|суббот\w*|sa|sat|saturdays?",
    r"вс|вск|воскр?|воскресен\w*|su|sun|sundays?",
)
# Latin P and B are typed for Р and В.
_GROUPS = {
    r"е|еж|ежд|ежедн\w*|daily|every": WEEK,
    r"р|p|раб|рабоч\w*|буд|будн\w*|weekdays?|workdays?|working": WORKING_DAYS,
    r"в|b|вых|выходн\w*|weekends?": WEEKEND,
}
_PARITIES = {r"неч|нечет|нечетн\w*|odd": 1, r"чет|четн\w*|even": 0}
_EXCEPT = re.compile(r"кроме|кр|except|not|не|отм|отмен\w*")
_FILLER = re.compile(
    r"по|и|дн|дни|дня|дням|дней|день|числ\w*|только|празд\w*|курсирует|следует|ходит|г"
    r"|on|and|only|days?|dates?|runs|holidays?"
)
_SEASON = re.compile(r"лет(?:о|ом)|зим(?:а|ой)|summer|winter")
_TOKEN = re.compile(r"\d{4}-\d\d-\d\d|\d\d?\.\d\d\.(?:\d{4}|\d\d)|\d+|[^\W\d]+|[-*]")
_FROM, _UNTIL = ("с", "c", "from"), ("по", "до", "to", "until", "-")


class Mark(NamedTuple):
    days: Days
    whole: bool = True  # false where it also names a season, whose dates are not known


@lru_cache(maxsize=1024)
def read_days(text: str, figures: bool = False) -> Mark | None:
    """None unless every word is understood. With `figures`, `1-5` and `67` are days too."""
    text = re.sub(r"[–—−]", "-", text.lower().replace("ё", "е"))
    if figures and re.fullmatch(r"[01]{7}", text):
        return Mark(Days(frozenset(day for day in WEEK if text[day] == "1")))
    if figures and re.fullmatch(r"[1-7 ,.-]+", text):
        text = " ".join(text)
    words = _TOKEN.findall(text)
    if (
        sum(word in _FROM or word == "-" for word in words) > 1
        and sum(map(bool, map(_date, words))) > 2
    ):
        return None  # several periods, which Days cannot hold
    days, chosen, excepted, negative = Days(), set[int](), set[int](), False
    for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
        if _EXCEPT.fullmatch(word):
            negative = True
        elif word == "в" and len(after) > 1 and _weekdays(after, False) and not chosen:
            continue  # the preposition: `в рабочие дни`
        elif named := _weekdays(word, figures):
            (excepted if negative else chosen).update(named)
        elif (parity := _parity(word)) is not None:
            days = replace(days, parity=parity ^ negative)
        elif (day := _date(word)) and not (negative and (before in _FROM or after in _UNTIL)):
            days = _with_date(days, day, before, after, negative)
        elif not (_FILLER.fullmatch(word) or _SEASON.fullmatch(word) or word in _FROM + _UNTIL):
            return None
        elif after and word in _UNTIL and (span := _span(before, word, after, words, figures)):
            (excepted if negative else chosen).update(span)
    if not (chosen or excepted) and days == Days():
        return None
    only_dates = days.also and not (chosen or days.first or days.last) and days.parity is None
    weekdays = frozenset() if only_dates else frozenset(chosen or WEEK) - excepted
    return Mark(replace(days, weekdays=weekdays), not any(map(_SEASON.fullmatch, words)))


def days_at_end(text: str) -> tuple[str, Mark | None]:
    """Splits `Москва — Тверь, по выходным` into the remark and the mark."""
    if mark := read_days(text):
        return "", mark
    for gap in list(re.finditer(r"[ (]+", text))[-8:]:
        remark, rest = text[: gap.start()], text[gap.end() :]
        # `до Твери по выходным` is about a part of the way, and the train runs on other days too.
        if re.search(r"\b(?:до|от|не|кроме|отм\w*|to|from|not)\b", remark.lower()):
            break
        if len(rest) > 2 and (mark := read_days(rest)):
            return remark.strip(" ,;"), mark
    return text, None


def _weekday(word: str, figures: bool) -> int | None:
    if figures and len(word) == 1 and word in "1234567":
        return int(word) - 1
    return next((day for day, names in enumerate(_WEEKDAYS) if re.fullmatch(names, word)), None)


def _weekdays(word: str, figures: bool) -> frozenset[int]:
    if (day := _weekday(word, figures)) is not None:
        return frozenset({day})
    return next((days for names, days in _GROUPS.items() if re.fullmatch(names, word)), frozenset())


def _span(before: str, link: str, after: str, words: list[str], figures: bool) -> set[int]:
    """`пт-пн` and `с пт по пн` run over the weekend; `по пн, по пт` are two days."""
    first, last = _weekday(before, figures), _weekday(after, figures)
    if first is None or last is None or (link == "по" and not set(_FROM).intersection(words)):
        return set()
    return {(first + step) % 7 for step in range((last - first) % 7 + 1)}


def _parity(word: str) -> int | None:
    return next((parity for names, parity in _PARITIES.items() if re.fullmatch(names, word)), None)


def _date(word: str) -> date | None:
    try:
        if "." not in word:
            return date.fromisoformat(word) if "-" in word else None
        day, month, year = map(int, word.split("."))
        return date(year if year > 99 else 2000 + year, month, day)
    except ValueError:
        return None


def _with_date(days: Days, day: date, before: str, after: str, negative: bool) -> Days:
    if negative:
        return replace(days, but=days.but | {day})
    if before in _FROM or after == "-":
        return replace(days, first=day)
    if before in _UNTIL:
        return replace(days, last=day)
    return replace(days, also=days.also | {day})

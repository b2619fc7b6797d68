"""A train's heading: `6001`, `№ 2001ВМ`, `6001 по выходным`, `6069 Р 6071 В`."""

import re
from functools import lru_cache
from typing import NamedTuple

from peregon.formats.timetable.days import Mark, days_at_end
from peregon.protocol.commands import TRAIN_NUMBER

_OPENING = re.compile(r"(?i:поезд|электропоезд|train|п\.)? ?(?:№|(?i:no\.?)|N(?= )|#)? ?")
_BRAND = re.compile(r"([A-Z]{1,4})[ -]?(?=\d)")
_NUMBER = re.compile(r"\d{1,5}(?:[A-Za-zА-Яа-я]{1,4}\d{0,4}|[/-]\d{1,5}[A-Za-zА-Яа-я]{0,2})*")
_NEXT_NUMBER = re.compile(r"(?<![\d.])(?=\d{3,5}(?![\d.]|\s?(?:км|km|г\b)))")
_NOT_A_TRAIN = re.compile(r"[.,:]\d|-?(?:й|ый|ой|ий)? ?(?:км|km|мин|min|года?|г)\b", re.IGNORECASE)
_SUBURBAN_MARK = re.compile(r"^([67]\d{3})([РВPBрв])(?!\w)")


class Heading(NamedTuple):
    number: str
    mark: Mark | None = None
    remark: str = ""


@lru_cache(maxsize=2**14)
def read_heading(cell: str) -> tuple[Heading, ...]:
    """The trains that share a column. None of them, if the cell does not begin with a number."""
    text = _OPENING.sub("", cell, count=1)
    text = re.sub(r"^(\d)[ ,.](\d{3})$|^(\d+)[.,]0$", r"\1\2\3", text)
    if brand := _BRAND.match(text):
        text = f"{text[brand.end() :]} {brand[1]}"
    pieces = [piece.strip(" ,;/") for piece in _NEXT_NUMBER.split(text) if piece]
    several = [heading for piece in pieces if (heading := _heading(piece))]
    if len(several) == len(pieces) > 1:
        if all(heading.mark for heading in several):
            return tuple(several)
        # Two numbers with no days are one train, which changes its number on the way.
        if not any(heading.mark or heading.remark for heading in several[:-1]) and "-" not in text:
            number = "/".join(heading.number for heading in several)
            if re.fullmatch(TRAIN_NUMBER, number):
                return (several[-1]._replace(number=number),)
    one = _heading(text)
    return (one,) if one else ()


def _heading(text: str) -> Heading | None:
    # Only a suburban number's letter is a day: in `092В` and `2001ВМ` it is part of the number.
    text = _SUBURBAN_MARK.sub(r"\1 \2", text)
    number = _NUMBER.match(text)
    if not number or not re.fullmatch(TRAIN_NUMBER, number[0]):
        return None
    rest = text[number.end() :]
    if rest[:1].isalnum() or _NOT_A_TRAIN.match(rest) or re.search(r"(?i)км|km", number[0]):
        return None
    rest = rest.strip(" ,;")
    if rest.startswith("(") and rest.endswith(")"):
        rest = rest[1:-1]
    remark, mark = days_at_end(rest)
    if mark and not mark.whole:
        remark = rest
    return Heading(number[0].upper(), mark, remark)

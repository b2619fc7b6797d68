"""The short forms in a track's list, and what a signal's name says about it."""

import re

from pydantic import ValidationError

from peregon.line.file.schema import SectionItem, SignalItem
from peregon.line.names import fold, spell
from peregon.line.objects import Direction, Position, SignalKind

_ROLES = (
    (r"М\d+", SignalKind.SHUNTING),
    (r"[НЧ]М[\dIV]+\w?", SignalKind.ROUTE),
    (r"[НЧ][\dIV]+\w?", SignalKind.EXIT),
    (r"[НЧ][А-Я]{0,3}", SignalKind.ENTRY),
)


class BadItem(ValueError):
    pass


def expand(item: str | SignalItem | SectionItem) -> SignalItem | SectionItem:
    if not isinstance(item, str):
        return item
    if match := re.fullmatch(r"([^<>]+?)\s*>", item):
        return SignalItem(signal=match[1], faces="forward")
    if match := re.fullmatch(r"<\s*([^<>]+)", item):
        return SignalItem(signal=match[1], faces="back")
    if match := re.fullmatch(r"([^<>]+?)\s+(-?[\d.,]+)\s*[mм]?(?:\s*@\s*(\d+))?", item):
        if match[3] and not 5 <= int(match[3]) <= 400:
            raise BadItem(f"the speed on {match[1]} must be 5 to 400 km/h, not {match[3]}")
        try:
            return SectionItem.model_validate(
                {"section": match[1], "length": match[2], "speed": match[3]}
            )
        except ValidationError as error:
            raise BadItem(
                f"the length of {match[1]} must be 1 to 200000 metres, not '{match[2]}'"
            ) from error
    raise BadItem(
        f"'{item}' is neither a signal ('Н>' or '<Ч') nor a section with its length ('IП 1050')"
    )


def role_of(item: SignalItem) -> SignalKind:
    if item.kind:
        return SignalKind(item.kind)
    for pattern, role in _ROLES:
        if re.fullmatch(pattern, fold(item.signal)):
            return role
    raise BadItem(
        f"the name {spell(item.signal)} does not tell the signal's kind; "
        f"write {{signal: {item.signal}, faces: {item.faces}, kind: …}}"
    )


def direction_of(signal_name: str) -> Direction | None:
    return {"Н": Direction.ODD, "Ч": Direction.EVEN}.get(fold(signal_name)[:1])


def switch_position(text: str) -> tuple[str, Position]:
    """`-6` is switch 6 at minus."""
    sign, name = fold(text[0]), text[1:].strip()
    if sign not in ("+", "-") or not name:
        raise BadItem(f"'{text}' must be a switch with its position, such as +6 or -2/4")
    return name, Position.PLUS if sign == "+" else Position.MINUS

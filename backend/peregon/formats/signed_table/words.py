"""The headings, marks and titles of a route table, in Russian and English."""

import re

from peregon.formats.signed_table.model import Mark
from peregon.line.names import fold
from peregon.line.objects import Position

_HEADINGS = {
    "ignored": "примечани.*|notes?|remarks?|comments?|согласи.*|враждебн.*|hostile.*|показани.*"
    "|(№|n|no|номер|number)( ?п ?п| маршрут.*| of route)?|route (no|number|№)",
    "station": "станция|раздельный пункт|(наименование|название) станции|station( name)?",
    "id": "id|route id|идентификатор",
    "kind": "kind|type|route type|(вид|род|тип|категория)( маршрут.*)?",
    "direction": "направлени.*|direction|горловина",
    "variant": "variant|вариант(ный)?",
    "to": "to|end|destination|exit( signal)?|(end|to) signal|до|куда|конец.*|назначение|путь"
    "|track|на путь|до светофора|конечн.*",
    "signal": "(start |entry |from )?signal|from|start|entry|от|откуда|начало( маршрута)?"
    "|(литер.? |от |по |начальный )?(светофор|сигнал)(а|у|ы)?|литера?",
    "name": "(наименование|название)( маршрут.*)?|маршруты?|routes?( name)?|name",
    "sections": "sections|секции|участки",
    "fouling": "fouling( sections)?|негабарит.*",
    "switches": "(determining )?(switches|points)|(определяющие |положение )?стрел(ки|ок)( .*)?",
}
_SHAPES = str.maketrans("abcehkmoptxyё", "авсенкмортхуе")
_PATTERNS = {key: re.compile(words.translate(_SHAPES)) for key, words in _HEADINGS.items()}
_SIGNS = {
    **dict.fromkeys(map(fold, ("+", "плюс", "plus")), Position.PLUS),
    **dict.fromkeys(map(fold, ("-", "—", "‒", "‑", "‐", "минус", "minus")), Position.MINUS),
}
_LISTED = re.compile(r"([(\[]?)\s*([+−–—-])\s*([^\s,;()\[\]+−–—]+)\s*[)\]]?[\s,;]*")
_SHUNTING = re.compile("маневр|shunt".translate(_SHAPES))
_TRAIN = re.compile(
    "поездн|прием|отправлен|передач|train|reception|departure|transfer".translate(_SHAPES)
)
_VARIANT, _MAIN = (re.compile(w.translate(_SHAPES)) for w in ("вариант|variant", "основн|main"))
_NO = {word.translate(_SHAPES) for word in ("", "no", "нет", "false", "ложь", "0")}


def _plain(text: str) -> str:
    return " ".join(re.sub(r"[^\w№]|_", " ", text.lower().translate(_SHAPES)).split())


def heading(cell: str) -> str | None:
    text = _plain(cell)
    return next((key for key, pattern in _PATTERNS.items() if pattern.fullmatch(text)), None)


def mark(cell: str) -> Mark | None:
    text = fold(cell).replace(" ", "")
    flank = text[:1] + text[-1:] in ("()", "[]")
    position = _SIGNS.get(text[1:-1] if flank else text)
    return Mark(position, flank) if position else None


def listed_marks(cell: str) -> dict[str, Mark] | None:
    """Such as `+6 −8/10 (+16)`. None if it is something else."""
    if mark(cell):
        return {}  # a dash for "none"
    if _LISTED.sub("", cell):
        return None
    return {
        name: Mark(_SIGNS[fold(sign)], bool(bracket))
        for bracket, sign, name in _LISTED.findall(cell)
    }


def is_shunting(*texts: str) -> bool | None:
    return _first_to_tell(texts, _SHUNTING, _TRAIN)


def is_variant(*texts: str) -> bool | None:
    return _first_to_tell(texts, _VARIANT, _MAIN)


def is_yes(cell: str) -> bool:
    return cell == "+" or (_plain(cell) not in _NO and is_variant(cell) is not False)


def _first_to_tell(
    texts: tuple[str, ...], yes: re.Pattern[str], no: re.Pattern[str]
) -> bool | None:
    for text in map(_plain, texts):
        if (found := bool(yes.search(text))) != bool(no.search(text)):
            return found
        if found:  # a title for both kinds
            break
    return None

"""Finding a railway name however it was typed: Latin and Cyrillic share many letter shapes."""

import unicodedata
from collections.abc import Collection, Iterable
from difflib import get_close_matches

_LATIN = "ABCEHKMOPTXY"
_CYRILLIC = "АВСЕНКМОРТХУ"
_SAME_SHAPE = str.maketrans(_LATIN + "ІЁ−–", _CYRILLIC + "IЕ--")


class NameNotFound(LookupError):
    """No name, or more than one, can be meant."""


def fold(name: str) -> str:
    """One spelling for all names that look alike on a screen."""
    return unicodedata.normalize("NFKC", name).strip().upper().translate(_SAME_SHAPE)


def find(typed: str, names: Iterable[str], what: str) -> str:
    """The one name that `typed` can mean. `what` is the noun for the error."""
    known = names if isinstance(names, Collection) else list(names)
    if typed in known:
        return typed
    wanted = fold(typed)
    alike = [name for name in known if fold(name) == wanted]
    if len(alike) == 1:
        return alike[0]
    if alike:
        choices = " or ".join(spell(name) for name in alike)
        raise NameNotFound(f"{what} {spell(typed)} may mean {choices}")
    close = get_close_matches(typed, list(known), n=1, cutoff=0.75)
    hint = f"; did you mean '{close[0]}'?" if close else ""
    raise NameNotFound(f"there is no {what} {spell(typed)}{hint}")


def spell(name: str) -> str:
    """The name in quotes, with any Latin letter that passes for a Cyrillic one pointed out."""
    own_part = name.rpartition(":")[2]
    latin = [letter for letter in own_part if letter.isascii() and letter.isalpha()]
    if latin and all(letter.upper() in _LATIN + "I" for letter in latin):
        return f"'{name}' (with Latin {', '.join(dict.fromkeys(latin))})"
    return f"'{name}'"

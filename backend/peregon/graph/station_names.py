"""Station names as timetables print them."""

import re
from collections import defaultdict
from collections.abc import Iterable

# Without a stop or a space after it, an abbreviation is the start of the name: Стрельна, Плюсса.
_PREFIX = re.compile(
    r"""(?:
        (?:ж/?д|ж\.\ ?д\.)\ (?:станция|ст\.?)
        | станция | станція | платформа | разъезд | блок-?пост | путевой\ пост
        | остановочн(?:ый\ пункт|ая\ платформа) | ост\.\ ?(?:пункт|пл?\b\.?)
        | [оo]\.\ ?п\b\.? | о/п | з\.\ ?п\b\.? | б\.\ ?п\b\.? | п\.\ ?п\b\.?
        | (?:[сc]т|пл|платф|оп|зп|рзд|раз|р-д|бп|б/п)\b\.?
    )(?:(?<=\.)|\b)\ ?""",
    re.IGNORECASE | re.VERBOSE,
)
_KIND = re.compile(r" ?\(([^()]*)\)$|, ?([^,]*)$")


def bare_name(name: str) -> str:
    """`ст. Липки`, `о.п.Липки` and `Липки (рзд.)` are all `Липки`."""
    name = " ".join(name.split())
    if (kind := _KIND.search(name)) and _PREFIX.fullmatch(kind[1] or kind[2] or ""):
        return name[: kind.start()] or name
    prefix = _PREFIX.match(name)
    return (name[prefix.end() :] if prefix else name) or name


def short_names(names: Iterable[str]) -> dict[str, str]:
    """Each name without its prefix, unless that is needed: `рзд. 9`, or `ст. Лог` by `пл. Лог`."""
    bare = {name: bare_name(name) for name in set(names)}
    kinds = defaultdict(set)
    for name, short in bare.items():
        if name != short:
            kinds[short].add(name.replace(short, "").strip(" .,()").lower()[:1])
    return {
        name: name if len(kinds[short]) > 1 or short.lstrip("№ ").isdigit() else short
        for name, short in bare.items()
    }

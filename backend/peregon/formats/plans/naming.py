"""Names for a line file: the source's own where they tell things apart, and never two alike."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable

from peregon.formats.plans.survey import PlanError
from peregon.line.names import fold

_LONGEST = 60
_NUMBERED_TRACK = re.compile(
    r"(?:spor|spår|track|gleis|voie|путь)[\s№]*(\d\w{0,3})$", re.IGNORECASE
)


class Names:
    def __init__(self, ids: Iterable[str], labels: Iterable[tuple[Hashable, str]]) -> None:
        """`ids` are the source's own, which are kept as they are. Each label has its scope."""
        counted = Counter(ids)
        for own, count in counted.items():
            if count > 1:
                raise PlanError(f"two signals, switches or sections have the id '{own}'")
            if not 0 < len(own) <= 100 or not own.isprintable():
                raise PlanError(f"the id {own[:100]!r} is empty, too long or unprintable")
        self._ids = {fold(own) for own in counted}
        self._labels = Counter((scope, fold(_clean(label))) for scope, label in labels)
        self._given: set[tuple[Hashable, str]] = set()
        self._anywhere: set[str] = set()

    def of(self, own_id: str, label: str, scope: Hashable = None) -> str:
        """For an object that has an id of its own. Its name need only be single in its scope."""
        name = _clean(label)
        wanted = name if name and self._labels[scope, fold(name)] <= 1 else _clean(own_id)
        return self._unused(wanted, scope, lambda folded: (scope, folded) in self._given)

    def new(self, wanted: str) -> str:
        """For an object whose name will be its id."""
        return self._unused(_clean(wanted), None, lambda x: x in self._anywhere or x in self._ids)

    def slug(self, wanted: str) -> str:
        return self.new(slug(wanted))

    def _unused(self, wanted: str, scope: Hashable, is_taken: Callable[[str], bool]) -> str:
        name, count = wanted or "_", 1
        while is_taken(fold(name)):
            name, count = f"{wanted}_{count + 1}", count + 1
        self._given.add((scope, fold(name)))
        self._anywhere.add(fold(name))
        return name


def track_name(label: str) -> str:
    """`ARNA-HP_SPOR 13` is track 13."""
    numbered = _NUMBERED_TRACK.search(label)
    return numbered[1] if numbered else label[:50]


def without_remark(name: str) -> str:
    """`5 (was 7)` is 5."""
    return name.partition(" (")[0]


def slug(text: str) -> str:
    return re.sub(r"[^\w-]+", "-", text).strip("-")[:_LONGEST] or "line"


def _clean(text: str) -> str:
    """A line file gives `/`, `<`, `>` and `@` meanings of their own."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(re.sub(r"[/<>@]", "-", printable).split())[:_LONGEST].strip()

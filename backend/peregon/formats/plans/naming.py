"""Names for a line file: the source's own where they tell things apart, and never two alike."""

import re
from collections import Counter
from collections.abc import Container, Iterable

from peregon.formats.plans.survey import PlanError
from peregon.line.names import fold

_LONGEST = 60


class Names:
    def __init__(self, ids: Iterable[str], labels: Iterable[str]) -> None:
        """`ids` are the source's own, which are kept as they are."""
        counted = Counter(ids)
        for own, count in counted.items():
            if count > 1:
                raise PlanError(f"two signals, switches or sections have the id '{own}'")
            if not 0 < len(own) <= 100 or not own.isprintable():
                raise PlanError(f"the id {own[:100]!r} is empty, too long or unprintable")
        self._ids = {fold(own) for own in counted}
        self._labels = Counter(fold(_clean(label)) for label in labels)
        self._given: set[str] = set()

    def of(self, own_id: str, label: str) -> str:
        """For an object that has an id of its own."""
        name = _clean(label)
        return self._unused(name if name and self._labels[fold(name)] == 1 else _clean(own_id), ())

    def new(self, wanted: str) -> str:
        """For an object whose name will be its id."""
        return self._unused(_clean(wanted), self._ids)

    def slug(self, wanted: str) -> str:
        return self.new(slug(wanted))

    def _unused(self, wanted: str, ids: Container[str]) -> str:
        name, count = wanted or "_", 1
        while fold(name) in self._given or fold(name) in ids:
            name, count = f"{wanted}_{count + 1}", count + 1
        self._given.add(fold(name))
        return name


def slug(text: str) -> str:
    return re.sub(r"[^\w-]+", "-", text).strip("-")[:_LONGEST] or "line"


def _clean(text: str) -> str:
    """A line file gives `/`, `<`, `>` and `@` meanings of their own."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(re.sub(r"[/<>@]", "-", printable).split())[:_LONGEST].strip()

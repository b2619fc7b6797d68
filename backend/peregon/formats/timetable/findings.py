"""What a reader has to say about a file."""

from collections import Counter

from peregon.graph.timetable import TimetableError

_MAX_FAULTS = 50
_MAX_WARNINGS = 1000


class Findings:
    """A fault refuses the file. A warning names what was left out or had to be assumed."""

    def __init__(self) -> None:
        self._faults: list[str] = []
        self._first_places: dict[str, str] = {}
        self._counts: Counter[str] = Counter()

    def fault(self, place: str, text: str) -> None:
        self._faults.append(_placed(place, text))
        if len(self._faults) >= _MAX_FAULTS:
            raise TimetableError(self._faults)

    def warn(self, place: str, text: str) -> None:
        """The same words about several places make one warning, with a count."""
        self._first_places.setdefault(text, place)
        self._counts[text] += 1

    def raise_faults(self) -> None:
        if self._faults:
            raise TimetableError(self._faults)

    def warnings(self) -> tuple[str, ...]:
        lines = []
        for text, place in list(self._first_places.items())[:_MAX_WARNINGS]:
            others = self._counts[text] - 1 if place else 0
            lines.append(_placed(place, text) + (f" (and {others} more like it)" if others else ""))
        if (unlisted := len(self._first_places) - _MAX_WARNINGS) > 0:
            lines.append(f"{unlisted} more warnings are not listed")
        return tuple(lines)


def quote(text: str) -> str:
    return f"'{text}'" if len(text) <= 80 else f"'{text[:79]}…'"


def _placed(place: str, text: str) -> str:
    return f"{place}: {text}" if place else text

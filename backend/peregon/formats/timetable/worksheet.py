"""The XML of a workbook's part, and the rows that a worksheet's part holds."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import lru_cache
from xml.parsers import expat

from peregon.formats.timetable.limits import Budget
from peregon.formats.timetable.sheet import Row
from peregon.graph.timetable import TimetableError
from peregon.line.text import UnreadableFile

Attributes = dict[str, str]

_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,7})")


class Part:
    def __init__(self, name: str, data: bytes, tags: Budget) -> None:
        tags.spend(data.count(b"<"))
        self._name, self._data = name, data

    def elements(self, wanted: str) -> list[Attributes]:
        found: list[Attributes] = []
        self.parse(lambda tag, attributes: found.append(attributes) if tag == wanted else None)
        return found

    def parse(
        self,
        start: Callable[[str, Attributes], None],
        end: Callable[[str, str], None] | None = None,
        gathered: str = "",
    ) -> None:
        """Calls `end` as each `gathered` element closes, with the text of its values."""
        pieces: list[str] = []
        is_value = is_phonetic = False

        def on_start(name: str, attributes: Attributes) -> None:
            nonlocal is_value, is_phonetic
            tag = name.rpartition(":")[2]
            is_phonetic = is_phonetic or tag == "rPh"
            is_value = tag in ("v", "t") and not is_phonetic
            start(tag, attributes)

        def on_end(name: str) -> None:
            nonlocal is_value, is_phonetic
            is_value = False
            if end and (tag := name.rpartition(":")[2]) == gathered:
                end(tag, "".join(pieces))
                pieces.clear()
                is_phonetic = False

        def refuse_entities(*_: object) -> None:
            raise UnreadableFile(
                f"the workbook is refused: {self._name} declares XML entities, as a bomb does"
            )

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = refuse_entities
        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler = lambda text: pieces.append(text) if is_value else None
        try:
            parser.Parse(self._data, True)
        except (UnreadableFile, TimetableError):
            raise
        except (expat.ExpatError, ValueError, LookupError) as error:
            raise UnreadableFile(f"the workbook is damaged: {self._name} cannot be read") from error


class Worksheet:
    """The size that a sheet declares is ignored: only cells that hold something count."""

    def __init__(self, show: Callable[[str, str, str], str], cells: Budget) -> None:
        self._show, self._cells = show, cells
        self._rows: dict[int, list[str]] = {}
        self._merged: list[str] = []
        self._row, self._column = 0, -1
        self._cell: Attributes = {}
        self._is_formula = False

    def read(self, part: Part) -> list[Row]:
        part.parse(self._start, self._end, gathered="c")
        numbers = sorted(self._rows)
        self._fill_merged(numbers)
        return [Row(number, tuple(self._rows.pop(number))) for number in numbers]

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._cell, self._is_formula = attributes, False
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = _column(letters) if letters else self._column + 1
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), -1
        elif tag == "f":
            self._is_formula = True
        elif tag == "mergeCell":
            self._merged.append(attributes.get("ref", ""))

    def _end(self, tag: str, value: str) -> None:
        kind = self._cell.get("t", "n")
        if value:
            text = self._show(kind, self._cell.get("s", "0"), value)
        else:
            text = "=a formula with no saved value" if self._is_formula and kind != "str" else ""
        if text:
            self._put(self._rows.setdefault(self._row, []), self._column, text)

    def _put(self, cells: list[str], column: int, text: str) -> None:
        if (short := column + 1 - len(cells)) > 0:
            self._cells.spend(short)
            cells += [""] * short
        cells[column] = text

    def _fill_merged(self, numbers: list[int]) -> None:
        """Every cell of a merged range gets its text, as far as the sheet has anything."""
        width = max(map(len, self._rows.values()), default=0)
        for reference in self._merged:
            if len(corners := _ADDRESS.findall(reference)) != 2:
                continue
            (left, top), (right, bottom) = ((_column(a), int(b)) for a, b in corners)
            first = self._rows.get(top, [])
            if left >= len(first) or not (text := first[left]):
                continue
            is_title = len(first) == left + 1 <= 2 and not any(first[:left])
            columns = range(left, left + 1 if is_title else min(right + 1, width))
            for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
                self._cells.spend(len(columns) or 1)
                for column in columns:
                    self._put(self._rows[number], column, text)


@lru_cache(maxsize=2**14)
def _column(letters: str) -> int:
    if not re.fullmatch(r"[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1

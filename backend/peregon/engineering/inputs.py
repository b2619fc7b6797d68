"""A calculation's inputs. One declaration gives an option, a REST field and a box on the form.

class CrossingInputs(Inputs):
    length: Annotated[float, Quantity(Text("Length", "Длина"), METRES, 3, 200)]
"""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from datetime import date
from time import strptime
from typing import Any, Self, cast

from pydantic import BaseModel, ConfigDict

from peregon.district.chronicle.phrase import Text, joined
from peregon.engineering.plots import Words
from peregon.engineering.quantities import Fault, Impossible, check_range, quoted, read_number
from peregon.engineering.units import Unit, titled
from peregon.line.model import Line

_MOST_FAULTS = 20
_MOST_NAMED = 12


@dataclass(frozen=True, eq=False)
class Entry:
    label: Text
    _: KW_ONLY
    hint: Text | None = None  # for one that may be left out, say what is taken then
    group: Text | None = None  # a heading on the form
    advanced: bool = False  # folded away on the form
    aliases: Sequence[str] = ()  # further headings, for a column of a table

    @property
    def title(self) -> Text:
        return self.label

    def read(self, given: object, line: Line | None) -> object:
        raise NotImplementedError

    def blame(self, text: Text) -> Text:
        return joined([self.title, text], ": ")


@dataclass(frozen=True, eq=False)
class Quantity(Entry):
    """A `float`, or an `int` if it is `whole`. Both bounds are allowed."""

    unit: Unit
    low: float
    high: float
    whole: bool = False

    @property
    def title(self) -> Text:
        return titled(self.label, self.unit)

    def read(self, given: object, line: Line | None) -> object:
        number = read_number(given, self.unit)
        check_range(number, self.unit, self.low, self.high)
        if self.whole and not number.is_integer():
            text = Text("{given} is not a whole number", "{given} — не целое число")
            raise Impossible(None, text.fill(given=quoted(given)))
        return int(number) if self.whole else number


@dataclass(frozen=True, eq=False)
class Quantities(Quantity):
    """A `tuple[float, ...]`, typed with spaces or semicolons between."""

    most: int = 200

    @property
    def together(self) -> int:
        """How many numbers make one item, such as a speed with its force."""
        return 1

    def read(self, given: object, line: Line | None) -> object:
        items = re.split(r",?[;\s]+", given.strip(" ;")) if isinstance(given, str) else given
        items = items if isinstance(items, list | tuple) else [items]
        _at_most(len(items), self.most)
        return tuple(Quantity.read(self, item, line) for item in items)


@dataclass(frozen=True, eq=False)
class Choice(Entry):
    """A `str` or `Literal`: one of the keys. A user may type its name instead."""

    options: Mapping[str, Words] | Callable[[Line], Mapping[str, Words]]

    def among(self, line: Line | None) -> Mapping[str, Words]:
        if isinstance(self.options, Mapping):
            return self.options
        return self.options(line) if line else {}

    def read(self, given: object, line: Line | None) -> object:
        if line is None and callable(self.options):
            raise Impossible(None, Text("this needs a line file", "нужен файл участка"))
        options, typed = self.among(line), str(given).strip()
        if typed in options:
            return typed
        found = [
            key
            for key, name in options.items()
            if _loosely(typed) in map(_loosely, [key, *([name] if isinstance(name, str) else name)])
        ]
        if len(found) == 1:
            return found[0]
        keys = found or list(options)
        listed = ", ".join(keys[:_MOST_NAMED]) + ("…" if len(keys) > _MOST_NAMED else "")
        text = Text("{given} is not one of: {keys}", "{given} — нет среди вариантов: {keys}")
        if found:
            text = Text("{given} could be any of: {keys}", "{given} — неоднозначно: {keys}")
        elif not keys:
            text = Text("the line has none, so not {given}", "на участке таких нет: {given}")
        raise Impossible(None, text.fill(given=quoted(given), keys=listed))


@dataclass(frozen=True, eq=False)
class YesNo(Entry):
    """A `bool`."""

    def read(self, given: object, line: Line | None) -> object:
        word = str(given).strip().lower()
        if word not in ("true", "yes", "да", "1", "false", "no", "нет", "0"):
            text = Text("{given} is neither yes nor no", "{given} — нужно «да» или «нет»")
            raise Impossible(None, text.fill(given=quoted(given)))
        return word in ("true", "yes", "да", "1")


@dataclass(frozen=True, eq=False)
class Day(Entry):
    """A `date`."""

    def read(self, given: object, line: Line | None) -> object:
        for form in ("%Y-%m-%d", "%d.%m.%Y"):
            with suppress(ValueError):
                day = date(*strptime(str(given).strip(), form)[:3])
                if 1971 <= day.year < 8999:
                    return day
        text = Text("{given} is not a date such as 2026-03-02", "{given} — не дата вида 02.03.2026")
        raise Impossible(None, text.fill(given=quoted(given)))


@dataclass(frozen=True, eq=False)
class Rows(Entry):
    """A `tuple[row, ...]`, from a CSV or XLSX file with a column for each input of `row`."""

    row: type["Inputs"]
    most: int = 5000

    def read(self, given: object, line: Line | None) -> object:
        """Takes a list of rows, rows under their numbers in a file, or a file's reader."""
        given = given(self.row) if callable(given) else given
        numbered = dict(enumerate(given, 1)) if isinstance(given, list | tuple) else given
        if not isinstance(numbered, dict) or not all(
            isinstance(row, Mapping | self.row) for row in numbered.values()
        ):
            raise Impossible(None, Text("this is not a table", "это не таблица"))
        _at_most(len(numbered), self.most)
        rows, faults = [], []
        for number, row in numbered.items():
            try:
                rows.append(row if isinstance(row, self.row) else self.row.read(row, line))
            except Impossible as error:
                place = Text("row {n}", "строка {n}").fill(n=number)
                faults += [Fault(None, joined([place, f.text], ": ")) for f in error.faults]
        refuse(faults)
        return tuple(rows)


class Inputs(BaseModel):
    """Each field is annotated with an `Entry`. One with no default must be given."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def entries(cls) -> dict[str, Entry]:
        return {
            name: next(note for note in field.metadata if isinstance(note, Entry))
            for name, field in cls.model_fields.items()
        }

    @classmethod
    def read(cls, given: Mapping[str, object], line: Line | None = None) -> Self:
        """Raises Impossible with every fault. A blank is a value left out."""
        entries = cls.entries()
        values: dict[str, Any] = {}
        unknown = Text("there is no input {name}", "нет исходного данного {name}")
        faults = [Fault(None, unknown.fill(name=quoted(n))) for n in given if n not in entries]
        for name, entry in entries.items():
            try:
                if not is_blank(given.get(name)):
                    values[name] = entry.read(given[name], line)
                elif cls.model_fields[name].is_required():
                    faults += cls.missing(name).faults
            except Impossible as error:
                faults += [Fault(name, entry.blame(fault.text)) for fault in error.faults]
        refuse(faults)
        return cast(Self, cls.model_construct(**values))

    @classmethod
    def impossible(cls, name: str, why: Text) -> Impossible:
        """To raise from a calculation. It puts the input's label and unit before `why`."""
        return Impossible(name, cls.entries()[name].blame(why))

    @classmethod
    def missing(cls, name: str) -> Impossible:
        return cls.impossible(name, Text("no value is given", "значение не задано"))


def is_blank(given: object) -> bool:
    return given is None or (isinstance(given, str) and not given.strip())


def refuse(faults: Sequence[Fault]) -> None:
    if faults:
        raise Impossible(faults[0].field, faults[0].text, *faults[1:_MOST_FAULTS])


def _at_most(count: int, most: int) -> None:
    if count > most:
        text = Text("{n} is too many; give at most {most}", "слишком много ({n}); не более {most}")
        raise Impossible(None, text.fill(n=count, most=most))


def _loosely(name: str) -> str:
    return re.sub(r"[\s\-–—]+", "-", name.casefold().replace("ё", "е"))

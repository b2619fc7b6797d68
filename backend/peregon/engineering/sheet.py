"""What a calculation gives. The command, the workbook and the page all show this one shape."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from peregon.district.chronicle.phrase import Text, joined
from peregon.engineering.plots import Bars, Flag, Plot, Words
from peregon.engineering.units import PLAIN, Unit, written
from peregon.line.file.tree import Place

__all__ = ["Column", "Finding", "Result", "Row", "Sheet", "Step", "Table", "Text", "joined", "sums"]

# A number is left unrounded: its unit says how it is shown.
Value: TypeAlias = bool | int | float | Text | str | None


@dataclass(frozen=True, slots=True)
class Result:
    """A headline figure. JSON gives it at the top level, under its key."""

    key: str
    label: Text
    value: Value
    unit: Unit = PLAIN
    flag: Flag | None = None
    note: Words = ""


@dataclass(frozen=True, slots=True)
class Step:
    """An intermediate value, with enough beside it to be checked on paper."""

    label: Text
    formula: Words  # in symbols; empty for a value that is given
    value: Value
    unit: Unit = PLAIN
    numbers: Words = ""  # the formula with its numbers put in; see `sums`
    group: Words = ""  # a heading, shared by the steps that stand together


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    label: Text
    unit: Unit = PLAIN


@dataclass(frozen=True, slots=True)
class Row:
    cells: Sequence[Value]
    flag: Flag | None = None


@dataclass(frozen=True, slots=True)
class Table:
    key: str
    title: Text
    columns: Sequence[Column]
    rows: Sequence[Row]
    folded: bool = False  # a long listing, which the page opens only when asked

    def records(self) -> list[dict[str, Value]]:
        keys = [column.key for column in self.columns]
        return [dict(zip(keys, row.cells, strict=True)) for row in self.rows]


@dataclass(frozen=True, slots=True)
class Finding:
    flag: Flag | Literal["note"]
    text: Text


@dataclass(frozen=True, slots=True)
class Sheet:
    results: Sequence[Result]
    steps: Sequence[Step] = ()
    tables: Sequence[Table] = ()
    findings: Sequence[Finding] = ()
    plots: Sequence[Plot | Bars] = ()
    line_file: str | None = None  # YAML, to go into the line file
    subject: Words = ""  # what was calculated, such as a section's name
    line_changes: Mapping[Place, object] | None = None  # the same piece, for `rewriting.rewritten`

    def __getitem__(self, key: str) -> Value:
        return {result.key: result.value for result in self.results}[key]

    def table(self, key: str) -> Table:
        return {table.key: table for table in self.tables}[key]


def sums(template: str, *numbers: float, digits: int = 2) -> Text:
    """`sums("{} · {}", 0.28, 120)` is 0.28 · 120, and 0,28 · 120 in Russian."""
    shown = [written(number, PLAIN.to(digits)) for number in numbers]
    return Text(*(template.format(*(number[side] for number in shown)) for side in (0, 1)))

"""A sheet's words and numbers in one language."""

from dataclasses import dataclass
from typing import Literal

from typing_extensions import TypedDict

from peregon.engineering.plots import Words
from peregon.engineering.sheet import Text, Value
from peregon.engineering.units import Notation, Unit, amount, titled, written

Language = Literal["ru", "en"]
Scalar = bool | int | float | str | None

RESULTS = Text("Results", "Результаты")
INPUTS = Text("Inputs", "Исходные данные")
STEPS = Text("Working", "Ход расчёта")
FLAGS = {
    "good": Text("good", "норма"),
    "note": Text("note", "примечание"),
    "warning": Text("warning", "внимание"),
    "fault": Text("fault", "нарушение"),
}
_DIGITS_KEPT = 4


class DesignUnit(TypedDict):
    symbol: str
    digits: int
    notation: Notation


@dataclass(frozen=True)
class Wording:
    language: Language

    def __call__(self, words: Words) -> str:
        return words if isinstance(words, str) else words[self.language == "ru"]

    def unit(self, unit: Unit) -> DesignUnit:
        return DesignUnit(symbol=self(unit.symbol), digits=unit.digits, notation=unit.notation)

    def heading(self, label: Words, unit: Unit) -> str:
        both = Text(label, label) if isinstance(label, str) else label
        return self(titled(both, unit) if unit.notation == "number" else both)

    def scalar(self, value: Value) -> Scalar:
        """For a program: a number stays a number, without the noise in its last places."""
        if isinstance(value, float):
            return round(value, _DIGITS_KEPT) + 0.0 if abs(value) < float("inf") else None
        return self(value) if isinstance(value, Text) else value

    def shown(self, value: Value, unit: Unit, *, with_unit: bool = False) -> str:
        """For a reader."""
        if isinstance(value, bool):
            return self(Text("yes", "да") if value else Text("no", "нет"))
        if isinstance(value, Text | str):
            return self(value)
        if value is None or self.scalar(value) is None:
            return "—"
        return self((amount if with_unit else written)(value, unit))

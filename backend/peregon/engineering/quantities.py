"""Numbers as engineers type them, and refusals that name the value and its unit."""

import math
import re
from dataclasses import dataclass

from peregon.district.chronicle.phrase import Text, joined
from peregon.engineering.units import Unit, amount
from peregon.errors import Explained

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?", re.ASCII)
# 113+75 and ПК113+75 count hundreds of metres. 11 км 375, with three figures, is not one.
_ORDINATE = re.compile(r"(?:пк|pk)?(-?)(\d{1,6})\+(\d{1,2}(?:\.\d+)?)", re.ASCII)
_CLOCK = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_THOUSANDS = re.compile(r"(?<=\d) (?=\d{3}(?!\d))")
_LONGEST_QUOTED = 40


@dataclass(frozen=True, slots=True)
class Fault:
    field: str | None  # the input to correct; None where no one input is to blame
    text: Text


class Impossible(Explained):
    """The calculation cannot be made from these inputs."""

    def __init__(self, field: str | None, text: Text, *more: Fault) -> None:
        self.faults = [Fault(field, text), *more]
        super().__init__(joined((fault.text for fault in self.faults), "\n").english)


def read_number(given: object, unit: Unit) -> float:
    """Takes 36,1 and 4 500 and "80 km/h", and 113+75 or 07:45 where the unit is written so."""
    number = None
    if isinstance(given, str):
        number = _from_text(given, unit)
    elif isinstance(given, int | float) and not isinstance(given, bool) and abs(given) < 1e300:
        number = float(given)
    if number is None or not math.isfinite(number):
        wanted = {
            "number": Text("a number", "число"),
            "ordinate": Text(
                "an ordinate such as 113+75, or metres", "ордината (113+75) или метры"
            ),
            "clock": Text("a time such as 07:45", "время вида 07:45"),
        }[unit.notation]
        text = Text("{given} is not {wanted}", "{given} — не {wanted}")
        raise Impossible(None, text.fill(given=quoted(given), wanted=wanted))
    return number


def _from_text(given: str, unit: Unit) -> float | None:
    text = _THOUSANDS.sub("", " ".join(given.lower().split()))
    text = text.replace(",", ".").replace("−", "-")
    for symbol in unit.symbol:
        text = text.removesuffix(symbol.lower()).rstrip()
    if unit.notation == "clock":
        clock = _CLOCK.fullmatch(text)
        return int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0) if clock else None
    tight = re.sub(r"(?<=\D) | (?=\D)", "", text)
    if unit.notation == "ordinate" and (ordinate := _ORDINATE.fullmatch(tight)):
        return (int(ordinate[2]) * 100 + float(ordinate[3])) * (-1 if ordinate[1] else 1)
    return float(text) if _NUMBER.fullmatch(text) else None


def check_range(number: float, unit: Unit, low: float, high: float) -> None:
    if not low <= number <= high:
        exact = unit.to(6)
        given = amount(number, exact) if abs(number) < 1e12 else f"{number:g}"
        text = Text(
            "{given} is impossible; give {low} to {high}",
            "значение {given} невозможно; допустимо от {low} до {high}",
        )
        raise Impossible(
            None, text.fill(given=given, low=amount(low, exact), high=amount(high, exact))
        )


def quoted(given: object) -> Text:
    text = "".join(letter if letter.isprintable() else "\ufffd" for letter in str(given)[:200])
    short = text if len(text) <= _LONGEST_QUOTED else f"{text[:_LONGEST_QUOTED]}…"
    return Text(f"“{short}”", f"«{short}»")

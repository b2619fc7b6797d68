"""Units, and how a value in each is written for a reader."""

from dataclasses import dataclass
from typing import Literal

from peregon.district.chronicle.phrase import Text, joined

Notation = Literal["number", "ordinate", "clock"]


@dataclass(frozen=True, slots=True)
class Unit:
    symbol: Text
    digits: int = 0  # after the point, at most
    notation: Notation = "number"

    def to(self, digits: int) -> "Unit":
        return Unit(self.symbol, digits, self.notation)


PLAIN = Unit(Text("", ""), 2)
METRES = Unit(Text("m", "м"))
KILOMETRES = Unit(Text("km", "км"), 3)
ORDINATE = Unit(Text("m", "м"), notation="ordinate")  # metres, written 113+75
SECONDS = Unit(Text("s", "с"), 1)
MINUTES = Unit(Text("min", "мин"), 2)
HOURS = Unit(Text("h", "ч"), 1)
CLOCK = Unit(Text("", ""), notation="clock")  # seconds from midnight, written 07:45
KMH = Unit(Text("km/h", "км/ч"), 1)
ACCELERATION = Unit(Text("m/s²", "м/с²"), 2)
TONNES = Unit(Text("t", "т"))
KILONEWTONS = Unit(Text("kN", "кН"), 1)
KILOWATTS = Unit(Text("kW", "кВт"))
PER_MILLE = Unit(Text("‰", "‰"), 1)
PERCENT = Unit(Text("%", "%"), 1)
TRAINS_A_DAY = Unit(Text("trains a day", "поездов/сут"), 1)
PAIRS_A_DAY = Unit(Text("pairs a day", "пар/сут"), 1)


def ordinate_text(metres: float) -> str:
    """11375 m is 113+75."""
    pickets, rest = divmod(abs(round(metres)), 100)
    return f"{'-' if round(metres) < 0 else ''}{pickets}+{rest:02}"


def written(value: float, unit: Unit = PLAIN) -> Text:
    """The number alone, with a decimal comma in Russian."""
    if unit.notation == "ordinate":
        text = ordinate_text(value)
    elif unit.notation == "clock":
        minutes = round(value / 60)
        text = f"{minutes // 60 % 24:02}:{minutes % 60:02}"
    else:
        text = f"{round(value, unit.digits) + 0.0:.{unit.digits}f}"
        text = text.rstrip("0").rstrip(".") if unit.digits else text
    return Text(text, text.replace(".", ","))


def amount(value: float, unit: Unit) -> Text:
    """The number with its unit, to stand in a sentence."""
    if unit.notation != "number" or not unit.symbol.english:
        return written(value, unit)
    return Text("{n} {u}", "{n} {u}").fill(n=written(value, unit), u=unit.symbol)


def titled(label: Text, unit: Unit) -> Text:
    """As over a column: Length, m."""
    return joined([label, unit.symbol if unit.symbol.english else None])

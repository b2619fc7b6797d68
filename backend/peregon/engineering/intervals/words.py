"""The names of intervals and trains, and the inputs that choose a design train."""

from dataclasses import replace
from typing import Annotated

from peregon.engineering.inputs import Choice, Inputs, Quantity
from peregon.engineering.intervals.formulas import Sum
from peregon.engineering.intervals.running import Design
from peregon.engineering.quantities import Impossible
from peregon.engineering.sheet import Step, Text, joined, sums
from peregon.engineering.units import KMH, METRES, MINUTES
from peregon.graph.itinerary import Leg
from peregon.line.file.intervals import line_id
from peregon.line.intervals import Interval
from peregon.line.model import Line
from peregon.line.norms import Category
from peregon.traction import performance
from peregon.traction.stock import train_of

NAMES = {
    Interval.ARRIVAL: Text("Non-simultaneous arrival", "Неодновременное прибытие"),
    Interval.CROSSING: Text("Crossing", "Скрещение"),
    Interval.NON_STOP: Text("Non-stop crossing", "Безостановочное скрещение"),
    Interval.FOLLOWING: Text("Following", "Попутное следование"),
    Interval.FOLLOWING_FROM_REST: Text("Following, from rest", "Попутное следование, с места"),
    Interval.HEADWAY: Text("Headway", "Межпоездной интервал"),
}
_CATEGORIES = {
    "freight": Text("freight", "грузовой"),
    "passenger": Text("passenger", "пассажирский"),
    "suburban": Text("suburban", "пригородный"),
    "other": Text("other", "прочий"),
}
SHOWN = Text("What to show", "Что показать")
_TRAIN = Text("Design train", "Расчётный поезд")
_USUAL = Text("By default, the category's", "По умолчанию — как у категории")


class TrainInputs(Inputs):
    category: Annotated[str, Choice(Text("Category", "Категория"), _CATEGORIES, group=_TRAIN)] = (
        "freight"
    )
    length: Annotated[
        float | None, Quantity(Text("Length", "Длина"), METRES, 20, 3000, hint=_USUAL, group=_TRAIN)
    ] = None
    speed: Annotated[
        float | None,
        Quantity(Text("Top speed", "Наибольшая скорость"), KMH, 10, 400, hint=_USUAL, group=_TRAIN),
    ] = None

    def design(self, line: Line) -> Design:
        require_block_lines(line)
        category = Category(self.category)
        train = train_of(category, line, self.length)
        if self.speed:
            train = replace(train, top_speed=self.speed * performance.KMH)
        return Design(line, category, train)


def require_block_lines(line: Line) -> None:
    if not line.line_tracks:
        why = Text("The line file has no block line", "В файле участка нет перегонов")
        raise Impossible(None, why)


def leg_name(leg: Leg, line: Line) -> str:
    ends = leg.track.sender(leg.direction), leg.to
    beyond = leg.track.boundary or line_id(leg.track)
    return " → ".join(line.stations[end].name if end else beyond for end in ends)


def symbols_of(total: Sum) -> str:
    return " + ".join(term.symbol for term in total.terms)


def numbers_of(total: Sum) -> Text:
    return joined((sums("{}", term.minutes) for term in total.terms), " + ")


def step_of(label: Text, total: Sum, group: Text | str) -> Step:
    return Step(label, symbols_of(total), total.minutes, MINUTES, numbers_of(total), group)

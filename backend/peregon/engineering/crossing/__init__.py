"""Level crossings: warning time, approach length, closing delay and signal delay."""

from peregon.engineering.catalogue import Calculation, Sources
from peregon.engineering.crossing.by_numbers import by_numbers
from peregon.engineering.crossing.by_routes import by_routes
from peregon.engineering.crossing.inputs import CrossingInputs
from peregon.engineering.sheet import Sheet, Text


def calculate(given: CrossingInputs, sources: Sources) -> Sheet:
    if sources.line is None or given.has_numbers or not sources.line.crossings:
        return by_numbers(given, sources.line)
    return by_routes(given, sources.line)


CALCULATION = Calculation(
    Text("Level crossing", "Переезд"),
    Text(
        "Warning time, approach length, and the closing and signal delays for each route.",
        "Время извещения, участок приближения, задержки закрытия и сигнала по каждому маршруту.",
    ),
    CrossingInputs,
    calculate,
)

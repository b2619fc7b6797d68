"""How a train's thread is drawn, by its number."""

import re

from peregon.line.norms import leading_number
from peregon.protocol.state import Stroke

_RANGES: tuple[tuple[int, int, Stroke], ...] = (
    (401, 599, "dashed"),  # one-off passenger
    (3401, 3498, "dash_dot"),  # pick-up
    (3801, 3898, "dashed"),  # dispatcher's engine
    (4001, 4398, "dashed"),  # banker, light engine
)


def stroke_of(number: str) -> Stroke:
    # Heavy, long and coupled trains; people type the Т in either alphabet.
    if re.search("[ТTД]|СП", number.upper()):
        return "double"
    value = leading_number(number)
    return next((stroke for first, last, stroke in _RANGES if first <= value <= last), "solid")

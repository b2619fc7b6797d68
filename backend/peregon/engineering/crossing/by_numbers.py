"""A crossing that is given by its length and speeds."""

from peregon.engineering.crossing.inputs import CrossingInputs
from peregon.engineering.crossing.plot import approach_plot
from peregon.engineering.crossing.timing import Timing
from peregon.engineering.inputs import refuse
from peregon.engineering.plots import Landmark
from peregon.engineering.sheet import Sheet, Text
from peregon.engineering.units import KMH, amount
from peregon.line.crossings import Zone
from peregon.line.model import Line


def by_numbers(given: CrossingInputs, line: Line | None) -> Sheet:
    known = line.crossings[given.crossing] if line and given.crossing else None
    length = given.length or (known.length if known else None)
    speed = given.speed or max(given.approach_speeds + given.start_speeds, default=None)
    if length is None or speed is None:
        absent = [name for name, value in (("length", length), ("speed", speed)) if value is None]
        refuse([fault for name in absent for fault in given.missing(name).faults])
    assert length and speed
    approach, start = (_zones(given, name, speed) for name in ("approach", "start"))
    least = line.rule_book.least_warning if line else 0
    timing = Timing(
        length, given.detection_delay, given.acceleration, speed, approach, start, least
    )
    signal = [Landmark(sum(given.start), Text("Signal", "Светофор"), "signal")] if start else []
    return Sheet(
        list(timing.results()),
        list(timing.steps()),
        findings=[timing.shortfall()] if timing.is_short else [],
        plots=[approach_plot(timing, Text("The approach", "Участок приближения"), signal)],
        subject=known.name if known else "",
    )


def _zones(given: CrossingInputs, name: str, speed: float) -> list[Zone]:
    lengths, field = getattr(given, name), f"{name}_speeds"
    limits = getattr(given, field) or ([speed] if len(lengths) == 1 else [])
    if limits and not lengths:
        raise given.missing(name)
    if len(limits) != len(lengths):
        text = Text("give one for each of the {n} zones", "нужно по одной на каждую из зон ({n})")
        raise given.impossible(field, text.fill(n=len(lengths)))
    if max(limits, default=0) > speed:
        text = Text("{it} is above the highest speed, {top}", "{it} выше наибольшей скорости {top}")
        raise given.impossible(
            field, text.fill(it=amount(max(limits), KMH), top=amount(speed, KMH))
        )
    return list(map(Zone, lengths, limits))

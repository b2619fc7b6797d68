"""How late a train was along its way, and where it lost time."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

from peregon.graph.report.view import Running
from peregon.protocol.state import EventView
from peregon.protocol.times import to_seconds


def minutes_late(event: EventView) -> int | None:
    """Negative for a train that is early."""
    if "planned" not in event:
        return None
    return round((to_seconds(event["time"]) - to_seconds(event["planned"])) / 60)


def lateness(events: Sequence[EventView]) -> list[tuple[str, int]]:
    """At each timetabled event. Early counts as on time, so that waiting for time is no delay."""
    timed = ((event["station"], minutes_late(event)) for event in events)
    return [(station, max(0, late)) for station, late in timed if late is not None]


def running_of(late_in: int, late_out: int, tolerance: int) -> Running:
    """Judged by what became of the delay within the district."""
    if late_out - late_in > tolerance:
        return "late"
    return "reduced" if late_in > tolerance and late_out < late_in else "on_time"


def losses(late: Sequence[tuple[str, int]]) -> Counter[str]:
    """Minutes lost at each station, or on the way to it."""
    lost: Counter[str] = Counter()
    for (_, before), (station, after) in pairwise(late):
        lost[station] += max(0, after - before)
    return lost


def delay_of(late: Sequence[tuple[str, int]], tolerance: int, explained: bool) -> int:
    """Minutes to charge. Time that is made up later was still lost, but jitter is no delay."""
    steps = [after - before for (_, before), (_, after) in pairwise(late) if after != before]
    climbs = [sum(run) for rising, run in groupby(steps, lambda step: step > 0) if rising]
    delay = max(sum(steps), sum(climb for climb in climbs if climb > tolerance))
    if delay > tolerance:
        return delay
    return max([delay, *climbs]) if explained else 0

"""The trains that each section has to carry."""

from collections import Counter
from datetime import timedelta
from typing import NamedTuple

from peregon.engineering.capacity.inputs import CapacityInputs
from peregon.engineering.sheet import Text
from peregon.graph.schedule import Schedule
from peregon.line.file.intervals import line_id
from peregon.line.norms import leading_number
from peregon.line.objects import Direction

_ACCELERATED, _PICK_UP = range(1001, 1599), range(3401, 3499)
_WEEK = 7


class Traffic(NamedTuple):
    """Trains a day in one direction."""

    passenger: float
    freight: float
    pick_up: float  # and accelerated; they are among the freight trains


def timetabled(schedule: Schedule, now: float) -> dict[str, Traffic]:
    """By section: its busier direction on its busiest day of the coming week."""
    counts: dict[tuple[str, int, Direction], Counter[str]] = {}
    for day in range(_WEEK):
        for run in schedule.runs_on(schedule.date_at(now) + timedelta(days=day)):
            kinds = ["passenger" if run.category.carries_passengers else "freight"]
            number = leading_number(run.number)
            if kinds == ["freight"] and (number in _ACCELERATED or number in _PICK_UP):
                kinds.append("pick_up")
            for leg in filter(None, (call.onward for call in run.calls)):
                counts.setdefault((line_id(leg.track), day, leg.direction), Counter()).update(kinds)
    busiest = sorted(counts.items(), key=lambda item: (item[1].total(), item[1]["passenger"]))
    return {key[0]: Traffic(*(count[kind] for kind in Traffic._fields)) for key, count in busiest}


def as_given(booked: Traffic | None, given: CapacityInputs) -> Traffic | None:
    typed = {kind: n for kind in Traffic._fields if (n := getattr(given, kind)) is not None}
    if not typed:
        return booked
    traffic = (booked or Traffic(0, 0, 0))._replace(**typed)
    if given.pick_up is not None and traffic.pick_up > traffic.freight:
        why = Text("there are more of them than freight trains", "их больше, чем грузовых")
        raise given.impossible("pick_up", why)
    return traffic._replace(pick_up=min(traffic.pick_up, traffic.freight))

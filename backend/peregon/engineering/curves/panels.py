"""A run's plot: speed, time and height against the ordinate."""

from collections.abc import Callable, Sequence
from math import ceil

from peregon.engineering import units
from peregon.engineering.curves.run import DesignRun
from peregon.engineering.plots import Axis, Panel, Point, Series
from peregon.engineering.sheet import Text
from peregon.traction.curve import allowed
from peregon.traction.performance import KMH

NORMAL = Text("Normal running", "Рациональный режим")
ALL_OUT = Text("All-out", "Форсированный режим")
_POINTS = 300


def along(run: DesignRun) -> Axis:
    ground, places = run.ground, run.normal.places
    low, high = sorted(ground.ordinate(place) for place in (places[0], places[-1]))
    return Axis(Text("Ordinate", "Ордината"), units.ORDINATE, low, high, reverse=ground.sign < 0)


def traced(run: DesignRun, value: Callable[[float], float], behind: float = 0) -> list[Point]:
    """`value` of the head's place, drawn at the part of the train that is `behind` the head."""
    first, last = run.normal.places[0] + behind, run.normal.places[-1]
    if last <= first:
        return []
    # Closer together at the ends, where a train starts and stops.
    shares = ((k / _POINTS) ** 2 * (3 - 2 * k / _POINTS) for k in range(_POINTS + 1))
    heads = (first + (last - first) * share for share in shares)
    return [(run.ground.ordinate(head - behind), value(head)) for head in heads]


def speed_panel(run: DesignRun) -> Panel:
    series = [Series(NORMAL, traced(run, lambda head: run.normal.speed_at(head) / KMH))]
    if run.all_out is not run.normal:
        points = traced(run, lambda head: run.all_out.speed_at(head) / KMH)
        series.append(Series(ALL_OUT, points, tone="second", dashed=True))
    if not run.is_own:
        name = Text("Limit for the whole train", "Ограничение для всего поезда")
        series.insert(0, Series(name, _limits(run), tone="muted"))
    top = max(speed for one in series for _, speed in one.points)
    axis = Axis(Text("Speed", "Скорость"), units.KMH, 0, 10 * ceil(top / 10 + 0.3))
    return Panel(axis, series)


def time_panel(series: Sequence[Series]) -> Panel:
    return Panel(Axis(Text("Time", "Время"), units.MINUTES, 0), series)


def height_panels(run: DesignRun) -> list[Panel]:
    profile, first, last = run.ground.course.profile, run.normal.places[0], run.normal.places[-1]
    if not profile:
        return []
    places = [first, *(place for place in profile.places if first < place < last), last]
    points = [(run.ground.ordinate(place), profile.height(place)) for place in places]
    series = Series(Text("Profile", "Профиль"), points, "area", "muted")
    return [Panel(Axis(Text("Height", "Высота"), units.METRES.to(1)), [series], height=0.45)]


def _limits(run: DesignRun) -> list[Point]:
    places = run.normal.places
    row = allowed(run.train, run.ground.course.limits, places[0], places[-1])
    return [(run.ground.ordinate(place), speed / KMH) for *ends, speed in row for place in ends]

"""An engineer's own running curve, from a table."""

from collections.abc import Sequence
from itertools import pairwise

from peregon.engineering import units
from peregon.engineering.curves.ground import Ground
from peregon.engineering.curves.inputs import CurvePoint, RunInputs
from peregon.engineering.quantities import Impossible
from peregon.engineering.sheet import Text
from peregon.engineering.units import ORDINATE, amount
from peregon.traction.curve import Curve
from peregon.traction.performance import KMH
from peregon.traction.running import times_over

_FASTEST = 400 * KMH
_SLOWEST = 0.01  # m/s
_DISAGREEMENT = 0.25  # of the running time, between the times and the speeds


def own_curves(given: RunInputs, ground: Ground, length: float) -> tuple[Curve, Curve | None]:
    """The normal curve, and the all-out one if the table has it."""
    points = list(given.curve)
    if len(points) < 2:
        raise _fault(Text("a curve needs two rows at least", "нужно не меньше двух строк"))
    if ground.place(points[0].ordinate) > ground.place(points[-1].ordinate):
        points.reverse()
    ahead = length / 2 if given.curve_of == "middle" else 0
    places = [ground.place(point.ordinate) + ahead for point in points]
    for k, (here, there) in enumerate(pairwise(places)):
        if there - here < 0.01:
            text = Text(
                "{this} is out of order, or is given twice", "{this} — не по порядку или дважды"
            )
            raise _fault(text.fill(this=amount(points[k + 1].ordinate, ORDINATE)))
    times, speeds = _column(points, "time", 1), _column(points, "speed", KMH)
    if times:
        means = _mean_speeds(points, places, times)
        normal = Curve(places, speeds or _speeds_from(means, times), times)
        if speeds:
            _check_agreement(normal, _by_speeds(points, places, speeds))
    elif speeds:
        normal = _by_speeds(points, places, speeds)
    else:
        text = Text("give a time in s, or a speed in km/h", "нужно время, с, или скорость, км/ч")
        raise _fault(text)
    all_out = _column(points, "all_out", KMH)
    return normal, _by_speeds(points, places, all_out) if all_out else None


def _fault(text: Text) -> Impossible:
    return RunInputs.impossible("curve", text)


def _column(points: Sequence[CurvePoint], name: str, factor: float) -> list[float]:
    """Empty if no row has it."""
    blank = [point for point in points if getattr(point, name) is None]
    if blank and len(blank) < len(points):
        text = Text("at {place} there is no value of: {what}", "на {place} не задано: {what}")
        what = CurvePoint.entries()[name].title
        raise _fault(text.fill(place=amount(blank[0].ordinate, ORDINATE), what=what))
    return [] if blank else [getattr(point, name) * factor for point in points]


def _by_speeds(points: Sequence[CurvePoint], places: list[float], speeds: list[float]) -> Curve:
    for point, pair in zip(points, pairwise(speeds), strict=False):
        if sum(pair) < _SLOWEST:
            text = Text(
                "the speed is 0 km/h at {place} and in the next row too",
                "скорость 0 км/ч и на {place}, и в следующей строке",
            )
            raise _fault(text.fill(place=amount(point.ordinate, ORDINATE)))
    cells = [(there - here, 0.0) for here, there in pairwise(places)]
    return Curve(places, speeds, times_over(cells, speeds))


def _mean_speeds(
    points: Sequence[CurvePoint], places: list[float], times: list[float]
) -> list[float]:
    means = []
    for k in range(len(points) - 1):
        metres, seconds = places[k + 1] - places[k], times[k + 1] - times[k]
        if seconds * _FASTEST < metres:
            text = Text(
                "no train runs the {metres} to {place} in {time}; times are in seconds, and rise",
                "{metres} до {place} не пройти за {time}; время задаётся в секундах и растёт",
            )
            place, time = amount(points[k + 1].ordinate, ORDINATE), amount(seconds, units.SECONDS)
            raise _fault(text.fill(metres=amount(metres, units.METRES), place=place, time=time))
        means.append(metres / seconds)
    return means


def _speeds_from(means: list[float], times: list[float]) -> list[float]:
    """Each mean speed is the speed halfway through its time."""
    inner = [
        means[k] + (means[k + 1] - means[k]) * (times[k + 1] - times[k]) / (times[k + 2] - times[k])
        for k in range(len(means) - 1)
    ]
    if not inner:
        return means * 2
    return [max(2 * means[0] - inner[0], 0), *inner, max(2 * means[-1] - inner[-1], 0)]


def _check_agreement(timed: Curve, by_speeds: Curve) -> None:
    if abs(timed.seconds - by_speeds.seconds) > _DISAGREEMENT * timed.seconds:
        text = Text(
            "its times make {timed}, but its speeds {other}; the units are m, s and km/h",
            "по времени выходит {timed}, а по скоростям {other}; единицы — м, с и км/ч",
        )
        timed_text, other = (amount(c.seconds, units.SECONDS) for c in (timed, by_speeds))
        raise _fault(text.fill(timed=timed_text, other=other))

"""The approach to a crossing: speeds, and the time that is left, against distance."""

from collections.abc import Iterator, Sequence

from peregon.engineering.crossing.timing import WARNING, Timing
from peregon.engineering.plots import Axis, Landmark, Limit, Panel, Plot, Series, Span, Tone
from peregon.engineering.sheet import Text, joined
from peregon.engineering.units import KMH, METRES, SECONDS, amount
from peregon.line import crossings as rule
from peregon.line.crossings import Stretch, Zone

_POINTS_IN_A_CURVE = 16


def approach_plot(
    timing: Timing, title: Text, signals: Sequence[Landmark] = (), spans: Sequence[Span] = ()
) -> Plot:
    zones = timing.approach or [Zone(timing.needed, timing.speed)]
    runs: list[tuple[Text, Sequence[Stretch], Tone]] = [
        (
            Text("Not stopping", "С ходу"),
            list(rule.quickest_run(zones, timing.acceleration)),
            "first",
        )
    ]
    if timing.start:
        runs.append((Text("From rest", "С места"), timing.starting, "second"))
    speeds = [Series(Text("Limit", "Ограничение"), list(_limits(zones)), "step", "muted", True)]
    times = []
    for name, run, tone in runs:
        points = list(_points(run))
        speeds.append(Series(name, [(left, speed) for left, speed, _ in points], tone=tone))
        times.append(Series(name, [(left, time) for left, _, time in points], tone=tone))
    needed = joined([Text("needed", "расчётный"), amount(timing.needed, METRES)], " ")
    landmarks = [
        Landmark(0, Text("Crossing", "Переезд"), "crossing"),
        Landmark(timing.needed, needed, tone="fault" if timing.is_short else "good"),
        *signals,
    ]
    warning = Limit(timing.warning, joined([WARNING, amount(timing.warning, SECONDS)], " "))
    return Plot(
        title,
        Axis(Text("To the crossing", "До переезда"), METRES, low=0, reverse=True),
        [
            Panel(Axis(Text("Speed", "Скорость"), KMH, low=0), speeds, height=0.7),
            Panel(
                Axis(Text("Time left", "Осталось"), SECONDS, low=0), times, [warning], height=0.8
            ),
        ],
        landmarks,
        spans,
    )


def _limits(zones: Sequence[Zone]) -> Iterator[tuple[float, float]]:
    left = sum(zone.length for zone in zones)
    for zone in zones:
        yield left, zone.limit
        left -= zone.length
    yield 0, zones[-1].limit


def _points(run: Sequence[Stretch]) -> Iterator[tuple[float, float, float]]:
    """Metres left, km/h and seconds left."""
    metres, seconds = sum(part.length for part in run), sum(part.time for part in run)
    for length, entering, leaving, time in run:
        count = _POINTS_IN_A_CURVE if leaving > entering else 1
        for share in (n / count for n in range(count + 1)):
            speed = entering + (leaving - entering) * share
            covered = rule.KMH * (entering + speed) / 2 * time * share
            yield max(0, metres - covered), speed, max(0, seconds - time * share)
        metres, seconds = metres - length, seconds - time

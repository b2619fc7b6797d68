"""The running curves with the signals on them."""

from collections.abc import Sequence

from peregon.engineering.blocks import words
from peregon.engineering.blocks.case import Case
from peregon.engineering.blocks.survey import Survey
from peregon.engineering.blocks.tables import SERIES
from peregon.engineering.curves import panels
from peregon.engineering.plots import Flag, Landmark, Plot, Series, Span, Tone, Words
from peregon.engineering.sheet import Text, joined
from peregon.engineering.units import METRES, amount

_TONES: tuple[Tone, ...] = ("first", "second", "third", "fourth")


def plot(found: Survey, case: Case, names: Sequence[Words]) -> Plot:
    run, ground, stretch = case.run, case.ground, case.stretch
    places = [*(block.start for block in found.blocks), stretch.entry]

    def minutes(head: float) -> float:
        return (run.normal.time_at(head) - run.normal.times[0]) / 60

    worst = found.worst
    first, last = places[worst.first], places[worst.last]
    corner = (first, first), (first, last + run.train.length), (last, last + run.train.length)
    times = [
        Series(Text("Head", "Голова"), panels.traced(run, minutes)),
        Series(Text("Tail", "Хвост"), panels.traced(run, minutes, run.train.length), tone="third"),
        Series(
            Text("Largest headway, {t}", "Наибольший интервал, {t}").fill(
                t=words.minutes(worst.seconds)
            ),
            [(ground.ordinate(place), minutes(head)) for place, head in corner],
            tone="warning",
            dashed=True,
        ),
    ]
    landmarks = []
    for index, (name, place) in enumerate(zip(names, places, strict=True)):
        series = index % case.rules.aspects
        note = Text("{place}, series {n}", "{place}, серия {n}")
        note = note.fill(place=ground.written(place), n=SERIES[series])
        landmarks.append(Landmark(ground.ordinate(place), name, "signal", _TONES[series], note))
    spans = []
    for index, block in enumerate(found.blocks):
        flag: Flag | None = None
        note = joined(map(words.failure, block.failures), "; ")
        if block.failures:
            flag = "fault"
        elif index == found.limiting:
            flag, note = "warning", Text("The limiting block", "Ограничивающий блок-участок")
        ends = ground.ordinate(block.start), ground.ordinate(block.end)
        spans.append(Span(*ends, amount(block.length, METRES), flag, note))
    return Plot(
        Text("Running curves and signals", "Кривые хода и светофоры"),
        panels.along(run),
        [panels.speed_panel(run), panels.time_panel(times), *panels.height_panels(run)],
        landmarks,
        spans,
    )

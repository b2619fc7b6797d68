"""A violation as a sentence."""

from peregon.engineering.intervals.words import NAMES, leg_name
from peregon.engineering.sheet import Text, joined
from peregon.engineering.units import MINUTES, amount
from peregon.engineering.violations.check import Kind, Violation
from peregon.line.model import Line

KINDS: dict[Kind, Text] = {
    "running_time": Text("Running time", "Время хода"),
    **{interval.value: name for interval, name in NAMES.items()},
    "opposing": Text("Meet on a single line", "Встреча на однопутном перегоне"),
    "overtaking": Text("Overtake on the line", "Обгон на перегоне"),
    "track": Text("Track taken", "Путь занят"),
    "no_track": Text("No free track", "Нет свободного пути"),
}
_FOLLOWS = Text(
    "{second} leaves {station} {gap} {first} has reached {beyond}",
    "{second} уходит со ст. {station} {gap} прибытия {first} на ст. {beyond}",
)
_CROSSES = Text(
    "{second} leaves {station} {gap} the opposing {first} has come in",
    "{second} уходит со ст. {station} {gap} прибытия встречного {first}",
)
_LEAVES = Text(
    "{second} leaves {station} {gap} {first}", "{second} уходит со ст. {station} {gap} {first}"
)
_WHAT: dict[Kind, Text] = {
    "running_time": Text(
        "{first} is given {actual} for {leg}", "поезду {first} дано {actual} на перегон {leg}"
    ),
    "arrival": Text(
        "{second} reaches {station} {gap} the opposing {first}",
        "{second} приходит на ст. {station} {gap} встречного {first}",
    ),
    "crossing": _CROSSES,
    "non_stop": _CROSSES,
    "following": _FOLLOWS,
    "following_from_rest": _FOLLOWS,
    "headway": Text(
        "{second} reaches {station} {gap} {first}",
        "{second} приходит на ст. {station} {gap} {first}",
    ),
    "opposing": Text(
        "{second} leaves {beyond} for {station} {gap} the opposing {first} has come in",
        "{second} уходит со ст. {beyond} на ст. {station} {gap} прибытия встречного {first}",
    ),
    "overtaking": Text(
        "{second} leaves {station} behind {first}, but reaches {beyond} {gap} it",
        "{second} уходит со ст. {station} вслед за {first}, а приходит на ст. {beyond} {gap} него",
    ),
    "track": Text(
        "{second} comes to {track} at {station} {gap} {first} leaves it",
        "{second} приходит на {track} ст. {station} {gap} ухода {first} с этого пути",
    ),
    "no_track": Text(
        "{second} comes to {station} {gap} {first} frees a track",
        "{second} приходит на ст. {station} {gap} того, как {first} освободит путь",
    ),
}
_AFTER, _BEFORE = Text("{n} after", "через {n} после"), Text("{n} before", "за {n} до")
_STATED = Text("the line file requires {least}", "по файлу участка нужно {least}")
_CALCULATED = Text("it needs {least}", "по расчёту нужно {least}")
_TENTHS = MINUTES.to(1)


def sentence(violation: Violation, line: Line) -> Text:
    leg, kind, actual = violation.leg, violation.kind, violation.actual
    unit = _TENTHS if round(violation.required, 1) > round(actual, 1) else MINUTES
    what = (_LEAVES if kind == "headway" and violation.leaves else _WHAT[kind]).fill(
        first=violation.trains[0],
        second=violation.trains[-1],
        station=line.stations[violation.station].name,
        beyond=line.stations[leg.to].name if leg and leg.to else "",
        leg=leg_name(leg, line) if leg else "",
        track=line.sections[violation.track].name if violation.track else "",
        actual=amount(actual, unit),
        gap=(_BEFORE if actual < 0 else _AFTER).fill(n=amount(abs(actual), unit)),
    )
    least = amount(violation.required, unit)
    if actual < 0:
        least = Text("{n} after", "{n} после").fill(n=least)
    needed = (_STATED if violation.stated else _CALCULATED).fill(least=least)
    told = joined([what, needed if violation.required else None], "; ")
    return Text("{kind}: {told}.", "{kind}: {told}.").fill(kind=KINDS[kind], told=told)

"""Station intervals and headways, and their form for the line file."""

from typing import Annotated

from peregon.engineering.catalogue import Calculation, Sources
from peregon.engineering.inputs import Choice, Quantity
from peregon.engineering.intervals import lines, stations
from peregon.engineering.intervals.formulas import rounded_up
from peregon.engineering.intervals.sides import headway_of, sides_of
from peregon.engineering.intervals.words import SHOWN, TrainInputs, leg_name
from peregon.engineering.rewriting import entry_text
from peregon.engineering.sheet import Finding, Result, Sheet, Text
from peregon.engineering.units import METRES, MINUTES
from peregon.line.intervals import Interval
from peregon.line.model import Line

_LONGEST_HEADWAY = Text("Longest headway", "Наибольший межпоездной интервал")
_UNDER_AUTOMATIC_BLOCK = Text(
    "Longest headway under automatic block", "Наибольший интервал при автоблокировке"
)
_RECEIVED_TOGETHER = Text(
    "Where opposing trains may be received at once, non-simultaneous arrival binds only one that "
    "passes, so it is left out of the line file.",
    "Где одновременный приём разрешён, интервал неодновременного прибытия касается только поезда, "
    "идущего с ходу, поэтому в файл участка он не записывается.",
)
_KEY = Text(
    "Lp: run while the driver takes in the signal; Lb: block; Lbr: braking distance; Le: entry "
    "signal to track; Lu: track. In a headway, t1 is the first block's running time and h1 that of "
    "half a train there; t0: axis to exit signal; tc: the tail clears the entry signal; te: entry "
    "signal to axis; to: the follower's route is set.",
    "Lp — путь за время восприятия сигнала; Lb — блок-участок; Lbr — тормозной путь; Le — от "
    "входного светофора до пути; Lu — путь приёма. В межпоездном интервале t1 — время хода по "
    "первому блок-участку, h1 — то же для половины поезда; t0 — от оси до выходного; tc — проход "
    "входного хвостом; te — от входного до оси; to — приготовление маршрута второму поезду.",
)


def _stations(line: Line) -> dict[str, str]:
    return {s.id: s.name for s in line.stations.values() if line.line_tracks_at[s.id]}


class IntervalInputs(TrainInputs):
    station: Annotated[
        str | None,
        Choice(
            Text("Station", "Станция"),
            _stations,
            hint=Text("By default, all", "По умолчанию — все"),
            group=SHOWN,
        ),
    ] = None
    insert: Annotated[
        float | None,
        Quantity(
            Text("Double-track insert", "Двухпутная вставка"),
            METRES,
            500,
            20_000,
            hint=Text(
                "Between its reference axes, to try non-stop crossings at every loop",
                "Между расчётными осями: безостановочное скрещение на всех разъездах",
            ),
            advanced=True,
        ),
    ] = None
    rounding: Annotated[
        float,
        Quantity(
            Text("Round up to", "Округлять вверх до"),
            MINUTES,
            0.1,
            1,
            hint=Text(
                "Station intervals in the line file", "Станционные интервалы в файле участка"
            ),
            advanced=True,
        ),
    ] = 0.5


def calculate(given: IntervalInputs, sources: Sources) -> Sheet:
    line = sources.the_line()
    design = given.design(line)
    chosen = [given.station] if given.station else line.stations
    sides = [side for station in chosen for side in sides_of(station, line)]
    legs = list(dict.fromkeys(leg for side in sides for leg in (side.outward, side.inward)))
    automatic = [leg for leg in legs if not leg.track.semi_automatic]
    worst = max(automatic or legs, key=lambda leg: headway_of(design, leg))
    table = stations.station_table(design, sides, given.insert)

    def longest(kind: Interval, label: Text) -> Result:
        rows = (row for row in table.records() if row[kind] is not None)
        row = max(rows, key=lambda row: float(str(row[kind])), default={})
        return Result(kind.value, label, row.get(kind), MINUTES, note=str(row.get("station", "")))

    entries = [stations.file_entry(design, side, given.rounding) for side in sides]
    return Sheet(
        results=[
            longest(
                Interval.ARRIVAL,
                Text(
                    "Longest non-simultaneous arrival",
                    "Наибольший интервал неодновременного прибытия",
                ),
            ),
            longest(Interval.CROSSING, Text("Longest crossing", "Наибольший интервал скрещения")),
            Result(
                "headway",
                _UNDER_AUTOMATIC_BLOCK if automatic else _LONGEST_HEADWAY,
                rounded_up(headway_of(design, worst)),
                MINUTES,
                note=leg_name(worst, line),
            ),
        ],
        steps=[
            *stations.given_steps(design),
            *(step for side in sides for step in stations.side_steps(design, side, given.insert)),
            *lines.semi_automatic_steps(design, legs),
        ],
        tables=[
            table,
            lines.headway_table(design, legs),
            lines.block_table(design, legs, folded=not given.station),
        ],
        findings=[
            *(finding for side in sides for finding in stations.understated(design, side)),
            *(
                [Finding("note", _RECEIVED_TOGETHER)]
                if any("arrival" not in e for e in entries)
                else []
            ),
            Finding("note", _KEY),
        ],
        plots=[
            lines.headway_bars(design, legs),
            *([lines.block_bars(design, worst)] if automatic else []),
        ],
        line_file=entry_text("intervals", entries) + "\n",
        # The entries of one station must not take the place of the whole list.
        line_changes=None if given.station else {("intervals",): entries},
        subject=line.stations[given.station].name if given.station else "",
    )


CALCULATION = Calculation(
    Text("Intervals", "Интервалы"),
    Text(
        "Intervals at each side of each station, and each line's headway, block by block.",
        "Станционные интервалы по каждой горловине и межпоездной интервал по блок-участкам.",
    ),
    IntervalInputs,
    calculate,
    line="required",
)

"""The capacity of each section, the one that limits the line, and the timetable's reserve."""

from collections.abc import Iterator, Sequence

from peregon.engineering.capacity.inputs import GRAPHS, CapacityInputs, section_names
from peregon.engineering.capacity.plots import CAPACITY, capacity_bars, period_plot
from peregon.engineering.capacity.section import PATTERNS, Section
from peregon.engineering.capacity.steps import FOR_FREIGHT, RESERVE, steps_of, unit_of
from peregon.engineering.capacity.traffic import Traffic, as_given, timetabled
from peregon.engineering.catalogue import Calculation, Sources
from peregon.engineering.intervals.sides import side_at
from peregon.engineering.plots import Flag
from peregon.engineering.quantities import Impossible
from peregon.engineering.sheet import Column, Finding, Result, Row, Sheet, Table, Text
from peregon.engineering.units import MINUTES, PAIRS_A_DAY, PERCENT, PLAIN, amount, written
from peregon.line.file.intervals import line_id

LEAST_RESERVE = 15  # per cent, that a working timetable should leave
_SECTION = Column("section", Text("Section", "Перегон"))
_PERIOD = Text("Period", "Период графика")


def sections_of(given: CapacityInputs, sources: Sources) -> list[Section]:
    line = sources.the_line()
    design, names = given.design(line), section_names(line)
    booked = timetabled(sources.schedule, sources.now) if sources.schedule else {}
    tracks = {line_id(track): track for track in line.line_tracks.values()}
    return [
        Section(
            key,
            names[key],
            side_at(track.start, track.id, line),
            side_at(track.end, track.id, line),
            design,
            given,
            as_given(booked.get(key, Traffic(0, 0, 0)) if booked else None, given),
        )
        for key, track in tracks.items()
        if track.start and track.end
    ]


def calculate(given: CapacityInputs, sources: Sources) -> Sheet:
    if not (sections := sections_of(given, sources)):
        why = Text(
            "The line has no section between two stations",
            "На участке нет перегона между двумя станциями",
        )
        raise Impossible(None, why)
    limiting = min(sections, key=lambda section: section.capacity)
    shown = next((section for section in sections if section.id == given.section), limiting)
    unit, note = unit_of(limiting.graph), limiting.pattern.name if limiting.single else ""
    results = [
        Result("capacity", CAPACITY, limiting.capacity, unit, note=GRAPHS[limiting.graph]),
        Result("period", _PERIOD, limiting.period, MINUTES, note=note),
        Result(
            "limiting_section", Text("Limiting section", "Ограничивающий перегон"), limiting.name
        ),
    ]
    tables = [_section_table(sections, limiting), *_single_track_tables(sections)]
    if limiting.traffic:
        least = min(sections, key=lambda section: section.freight_capacity)
        tight = min(sections, key=lambda section: section.reserve)
        results += [
            Result("freight_capacity", FOR_FREIGHT, least.freight_capacity, unit, note=least.name),
            Result("reserve", RESERVE, tight.reserve, PERCENT, _flag(tight) or "good", tight.name),
        ]
        tables.insert(1, _reserve_table(sections))
    return Sheet(
        results,
        list(steps_of(shown)),
        tables,
        [finding for section in sections for finding in _findings(section)],
        [capacity_bars(sections, limiting), period_plot(shown)],
        subject=shown.name,
    )


def _flag(section: Section) -> Flag | None:
    return (
        "fault" if section.reserve < 0 else "warning" if section.reserve < LEAST_RESERVE else None
    )


def _section_table(sections: Sequence[Section], limiting: Section) -> Table:
    columns = [
        _SECTION,
        Column("tracks", Text("Tracks", "Путей")),
        Column("odd", Text("Odd run", "Ход нечётного"), MINUTES),
        Column("even", Text("Even run", "Ход чётного"), MINUTES),
        Column("period", _PERIOD, MINUTES),
        Column("graph", Text("Graph", "График")),
        Column("capacity", CAPACITY, unit_of(limiting.graph)),
    ]
    rows = [
        Row(
            [
                s.name,
                2 - s.single,
                *(run.pure for run in s.runs),
                s.period,
                GRAPHS[s.graph],
                s.capacity,
            ],
            "warning" if s is limiting else None,
        )
        for s in sections
    ]
    return Table("sections", Text("Sections", "Перегоны"), columns, rows)


def _reserve_table(sections: Sequence[Section]) -> Table:
    columns = [
        _SECTION,
        Column("passenger", Text("Passenger", "Пассажирские"), PAIRS_A_DAY),
        Column("freight", Text("Freight", "Грузовые"), PAIRS_A_DAY),
        Column("removed", Text("Paths removed", "Съём"), PAIRS_A_DAY),
        Column("freight_capacity", FOR_FREIGHT, PAIRS_A_DAY),
        Column("reserve", RESERVE, PERCENT),
    ]
    rows = [
        Row([s.name, *s.traffic[:2], s.removed, s.freight_capacity, s.reserve], _flag(s))
        for s in sections
        if s.traffic
    ]
    return Table("reserve", Text("Non-parallel graph", "Непараллельный график"), columns, rows)


def _single_track_tables(sections: Sequence[Section]) -> Iterator[Table]:
    if not (single := [section for section in sections if section.single]):
        return
    columns = [_SECTION, *(Column(pattern.key, pattern.name, MINUTES) for pattern in PATTERNS)]
    rows = [
        Row([s.name, *(s.periods[p].minutes if p in s.periods else None for p in PATTERNS)])
        for s in single
    ]
    yield Table(
        "patterns", Text("Period by stopping pattern", "Период по схемам пропуска"), columns, rows
    )
    columns = [_SECTION, *(Column(graph, name, unit_of(graph)) for graph, name in GRAPHS.items())]
    rows = [
        Row([s.name, *(s.available / s.minutes[g] if g in s.minutes else None for g in GRAPHS)])
        for s in single
    ]
    yield Table(
        "graphs",
        Text("Capacity by kind of graph", "Пропускная способность по типам графика"),
        columns,
        rows,
    )


def _findings(section: Section) -> Iterator[Finding]:
    given, name = section.given, section.name
    if flag := _flag(section):
        text = Text(
            "{name}: the reserve is {reserve}, where a working timetable leaves at least {least}.",
            "{name}: резерв {reserve}, а рабочий график должен оставлять не менее {least}.",
        )
        reserve, least = amount(section.reserve, PERCENT), amount(LEAST_RESERVE, PERCENT)
        yield Finding(flag, text.fill(name=name, reserve=reserve, least=least))
    if section.single and section.graph != given.graph:
        why = Text(
            "packets this small cannot make the graph so unpaired",
            "такие пакеты не дают заданной непарности",
        )
        if section.semi_automatic:
            why = Text(
                "a semi-automatic line takes no packets",
                "при полуавтоматической блокировке пакеты невозможны",
            )
        yield Finding("note", Text("{name}: {why}.", "{name}: {why}.").fill(name=name, why=why))
    share = section.share(given.balance if section.graph == "unpaired_packet" else 1)
    if section.graph.endswith("packet") and share > section.share_allowed + 1e-9:
        text = Text(
            "{name}: a share of {share} runs in packets, but the stations' tracks allow {most}.",
            "{name}: пакетность {share}, а пути станций допускают {most}.",
        )
        most = written(section.share_allowed, PLAIN)
        yield Finding("warning", text.fill(name=name, share=written(share, PLAIN), most=most))


CALCULATION = Calculation(
    Text("Capacity", "Пропускная способность"),
    Text(
        "The period of each section, the one that limits the line, and the timetable's reserve.",
        "Период графика по перегонам, ограничивающий перегон и резерв при действующем расписании.",
    ),
    CapacityInputs,
    calculate,
    line="required",
    needs=("timetable",),
)

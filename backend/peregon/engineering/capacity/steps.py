"""One section's capacity, step by step."""

from collections.abc import Iterator

from peregon.engineering.capacity.inputs import GRAPHS
from peregon.engineering.capacity.section import Section
from peregon.engineering.intervals.words import leg_name
from peregon.engineering.sheet import Step, Text, sums
from peregon.engineering.units import MINUTES, PAIRS_A_DAY, PERCENT, PLAIN, TRAINS_A_DAY, Unit

RESERVE = Text("Reserve", "Резерв")
FOR_FREIGHT = Text("Capacity for freight", "Пропускная способность для грузовых")
_PACKETS = "k·A / ((k − p(k − 1))·T + (k − 1)·p·(I′ + I″) − (1 − β)·k·I′)"


def unit_of(graph: str) -> Unit:
    return TRAINS_A_DAY if graph.startswith("unpaired") else PAIRS_A_DAY


def steps_of(section: Section) -> Iterator[Step]:
    yield from _running(section)
    yield from _period(section)
    yield from _parallel(section)
    if section.traffic:
        yield from _non_parallel(section)


def _running(section: Section) -> Iterator[Step]:
    sides = section.start, section.end
    for side, run, headway in zip(sides, section.runs, section.headways, strict=True):
        group = leg_name(side.outward, section.design.line)
        for label, minutes in (
            (Text("Pure running time", "Чистое время хода"), run.pure),
            (Text("Start allowance", "Разгон"), run.start),
            (Text("Stop allowance", "Замедление"), run.stop),
            (Text("Headway, I", "Межпоездной интервал, I"), headway),
        ):
            yield Step(label, "", minutes, MINUTES, "", group)


def _period(section: Section) -> Iterator[Step]:
    group = Text("Period", "Период графика")
    for pattern, period in section.periods.items():
        at_start, at_end = (
            "τc" if starts else "τn" for starts in (pattern.odd_starts, pattern.even_starts)
        )
        numbers = sums("{} + {} + {} + {}", period.odd, period.at_end, period.even, period.at_start)
        yield Step(
            pattern.name,
            f"t′ + {at_end} + t″ + {at_start}",
            period.minutes,
            MINUTES,
            numbers,
            group,
        )
    formula = Text("the shortest", "наименьший") if section.single else "max(I′; I″)"
    yield Step(Text("Period, T", "Период, T"), formula, section.period, MINUTES, "", group)


def _parallel(section: Section) -> Iterator[Step]:
    group, given = Text("Parallel graph", "Параллельный график"), section.given
    period, time, size = section.period, section.available, given.packet_size
    numbers = sums("(1440 − {}) · {}", section.window, section.reliability, digits=3)
    formula = Text("(1440 − window) · reliability", "(1440 − окно) · надёжность")
    yield Step(
        Text("Time available, A", "Бюджет времени, A"), formula, time, MINUTES, numbers, group
    )
    for graph, minutes in section.minutes.items():
        balance = given.balance if graph.startswith("unpaired") else 1
        symbols, numbers = "A / T", sums("{} / {}", time, period)
        if graph == "unpaired":
            symbols = "A / (t + β·(T − t) + (1 − β)·τf)"
            template = "{0} / ({1} + {3} · ({4} − {1}) + (1 − {3}) · {2})"
            numbers = sums(template, time, *section.busier, balance, period)
        elif graph != "paired":
            (lighter, busier), packed = section.packet_headways, section.share(balance) * (size - 1)
            symbols, template = (
                _PACKETS,
                "{0} · {1} / (({0} − {2}) · {3} + {2} · ({4} + {5}) − {6})",
            )
            spared = (1 - balance) * size * lighter
            numbers = sums(template, size, time, packed, period, lighter, busier, spared)
        yield Step(GRAPHS[graph], symbols, time / minutes, unit_of(graph), numbers, group)


def _non_parallel(section: Section) -> Iterator[Step]:
    group, unit = Text("Non-parallel graph", "Непараллельный график"), unit_of(section.graph)
    assert section.traffic
    (passenger, freight, pick_up), (removal, by_pick_up) = section.traffic, section.removals
    numbers = sums("{} · {} + ({} − 1) · {}", removal, passenger, by_pick_up, pick_up)
    formula = Text("ε · passenger + (εp − 1) · pick-up", "ε · пассажирские + (εp − 1) · сборные")
    yield Step(Text("Paths removed, R", "Съём, R"), formula, section.removed, PLAIN, numbers, group)
    numbers = sums("{} − {}", section.capacity, section.removed)
    yield Step(FOR_FREIGHT, "N − R", section.freight_capacity, unit, numbers, group)
    numbers = sums("100 · (1 − ({} + {}) / {})", freight, section.removed, section.capacity)
    formula = Text("100 · (1 − (freight + R) / N)", "100 · (1 − (грузовые + R) / N)")
    yield Step(RESERVE, formula, section.reserve, PERCENT, numbers, group)

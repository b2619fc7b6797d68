"""One way over a crossing, timed, with its working."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from peregon.engineering.plots import Flag
from peregon.engineering.sheet import Finding, Result, Step, Text, sums
from peregon.engineering.units import METRES, SECONDS, amount
from peregon.line import crossings as rule
from peregon.line.crossings import Stretch, Zone

WARNING = Text("Warning time", "Время извещения")
NEEDED = Text("Approach needed", "Расчётный участок приближения")
ACTUAL = Text("Actual warning", "Фактическое время извещения")
BARRIER_DELAY = Text("Barrier delay", "Выдержка опускания шлагбаума")
CLOSING_DELAY = Text("Closing delay", "Задержка закрытия")
SIGNAL_DELAY = Text("Signal delay", "Задержка открытия сигнала")
FROM_REST = Text("From rest to the crossing", "Время хода с места до переезда")


@dataclass(frozen=True)
class Timing:
    length: float
    detection: float
    acceleration: float
    speed: float
    approach: Sequence[Zone] = ()
    start: Sequence[Zone] = ()  # from the signal; none where it is never delayed
    least_warning: float = 0  # of the line's rule book

    @property
    def warning(self) -> float:
        return max(rule.warning_time(self.length, self.detection), self.least_warning)

    @property
    def needed(self) -> float:
        return rule.KMH * self.speed * self.warning

    @cached_property
    def passing(self) -> list[Stretch]:
        return list(rule.quickest_run(self.approach, self.acceleration))

    @cached_property
    def starting(self) -> list[Stretch]:
        return list(rule.quickest_run(self.start, self.acceleration, from_rest=True))

    @property
    def actual_length(self) -> float:
        return sum(zone.length for zone in self.approach)

    @property
    def actual(self) -> float:
        return sum(stretch.time for stretch in self.passing)

    @property
    def from_rest(self) -> float:
        return sum(stretch.time for stretch in self.starting)

    @property
    def is_short(self) -> bool:
        return bool(self.approach) and round(self.actual, 1) < round(self.warning, 1)

    @property
    def closing_delay(self) -> int:
        return rule.closing_delay(self.actual, self.warning)

    @property
    def signal_delay(self) -> int:
        return rule.starting_delay(self.from_rest, self.warning) if self.start else 0

    def results(self) -> Iterator[Result]:
        yield Result("warning_time", WARNING, self.warning, SECONDS)
        yield Result("approach_length", NEEDED, self.needed, METRES)
        if self.approach:
            flag: Flag | None = "fault" if self.is_short else None
            yield Result("actual_warning", ACTUAL, self.actual, SECONDS, flag)
            yield Result("closing_delay", CLOSING_DELAY, self.closing_delay, SECONDS)
        if self.start:
            yield Result("time_from_rest", FROM_REST, self.from_rest, SECONDS)
            yield Result("signal_delay", SIGNAL_DELAY, self.signal_delay, SECONDS)
        yield Result("barrier_delay", BARRIER_DELAY, round(rule.BARRIER_DELAY), SECONDS)

    def shortfall(self) -> Finding:
        text = Text(
            "The approach of {has} gives {actual} of warning, and {warning} is needed. "
            "Lengthen it to {needed}, or lower the speed.",
            "Участок приближения {has} даёт извещение за {actual}, а нужно {warning}. "
            "Удлините его до {needed} или снизьте скорость.",
        )
        filled = text.fill(
            has=amount(self.actual_length, METRES),
            actual=amount(self.actual, SECONDS),
            warning=amount(self.warning, SECONDS),
            needed=amount(self.needed, METRES),
        )
        return Finding("fault", filled)

    def steps(self) -> Iterator[Step]:
        yield from self._road_steps()
        if self.approach:
            group = Text("A train that does not stop", "Поезд с ходу")
            yield from self._run_steps(self.passing, ACTUAL, Text("ta", "tф"), group)
            formula = Text(
                "ta − tw, rounded down, if above 20 s", "tф − tи, с округлением вниз, если > 20 с"
            )
            numbers = sums("{} − {}", self.actual, self.warning, digits=1)
            yield Step(CLOSING_DELAY, formula, self.closing_delay, SECONDS, numbers, group)
        if self.start:
            group = Text("A standing start from the signal", "Трогание от светофора")
            yield from self._run_steps(self.starting, FROM_REST, Text("ts", "tт"), group)
            formula = Text("tw − ts, rounded up", "tи − tт, с округлением вверх")
            numbers = sums("{} − {}", self.warning, self.from_rest, digits=1)
            yield Step(SIGNAL_DELAY, formula, self.signal_delay, SECONDS, numbers, group)

    def _road_steps(self) -> Iterator[Step]:
        road = rule.VEHICLE, rule.STOP_LINE, rule.KMH, rule.ROAD_SPEED
        clearing, group = rule.clearing_time(self.length), Text("The road", "Автодорога")
        yield Step(
            BARRIER_DELAY,
            Text("(Lv + Ls) / (0.28 · vr)", "(Lа + Lо) / (0,28 · vа)"),
            rule.BARRIER_DELAY,
            SECONDS,
            sums("({} + {}) / ({} · {})", *road),
            group,
        )
        yield Step(
            Text("A road vehicle clears the crossing", "Автопоезд освобождает переезд"),
            Text("tc = (Lc + Lv + Ls) / (0.28 · vr)", "tа = (Lп + Lа + Lо) / (0,28 · vа)"),
            clearing,
            SECONDS,
            sums("({} + {} + {}) / ({} · {})", self.length, *road),
            group,
        )
        formula = Text("tw = tc + td + margin", "tи = tа + tср + tг")
        numbers = sums("{} + {} + {}", clearing, self.detection, rule.MARGIN)
        if self.least_warning:
            least = Text("{it}, at least {n}", "{it}, не менее {n}")
            bound = amount(self.least_warning, SECONDS)
            formula = least.fill(it=formula, n=bound)
        yield Step(WARNING, formula, self.warning, SECONDS, numbers, group)
        numbers = sums("{} · {} · {}", rule.KMH, self.speed, self.warning)
        formula = Text("0.28 · v · tw", "0,28 · v · tи")
        yield Step(NEEDED, formula, self.needed, METRES, numbers, group)

    def _run_steps(
        self, run: Sequence[Stretch], total: Text, symbol: Text, group: Text
    ) -> Iterator[Step]:
        for length, entering, leaving, time in run:
            if leaving > entering:
                label = Text("{s} from {u} to {v} km/h", "{s}, разгон с {u} до {v} км/ч")
                formula = Text("0.28 · (v2 − v1) / a", "0,28 · (v2 − v1) / a")
                numbers = sums(
                    "{} · ({} − {}) / {}", rule.KMH, leaving, entering, self.acceleration
                )
            else:
                label = Text("{s} at {v} km/h", "{s} со скоростью {v} км/ч")
                formula = Text("s / (0.28 · v)", "s / (0,28 · v)")
                numbers = sums("{} / ({} · {})", length, rule.KMH, leaving)
            speeds = {"u": sums("{}", entering, digits=0), "v": sums("{}", leaving, digits=0)}
            label = label.fill(s=amount(length, METRES), **speeds)
            yield Step(label, formula, time, SECONDS, numbers, group)
        times = [stretch.time for stretch in run]
        formula = Text("{it} = Σt", "{it} = Σt").fill(it=symbol)
        yield Step(
            total,
            formula,
            sum(times),
            SECONDS,
            sums(" + ".join(["{}"] * len(times)), *times),
            group,
        )

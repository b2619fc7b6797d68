"""One section between two stations: its stopping patterns, its period and its capacity."""

from dataclasses import dataclass
from functools import cached_property

from peregon.engineering.capacity import formulas
from peregon.engineering.capacity.formulas import Period
from peregon.engineering.capacity.inputs import CapacityInputs
from peregon.engineering.capacity.traffic import Traffic
from peregon.engineering.intervals.formulas import rounded_up
from peregon.engineering.intervals.running import Design, RunningTime, running_time
from peregon.engineering.intervals.sides import Side, far_side, headway_of, in_force
from peregon.engineering.sheet import Text
from peregon.line.intervals import Interval


@dataclass(frozen=True, slots=True)
class Pattern:
    """At each station either the train that comes off the section stops, or the one going on."""

    key: str
    name: Text
    odd_starts: bool  # otherwise the even train stops at that station, and the odd one passes
    even_starts: bool


PATTERNS = (
    Pattern("enter", Text("Both enter non-stop", "Оба с ходу на перегон"), False, False),
    Pattern("leave", Text("Both leave non-stop", "Оба с ходу с перегона"), True, True),
    Pattern("odd", Text("Odd trains never stop", "Нечётные без остановок"), False, True),
    Pattern("even", Text("Even trains never stop", "Чётные без остановок"), True, False),
)


@dataclass(frozen=True)
class Section:
    id: str
    name: str
    start: Side  # that odd trains leave by
    end: Side
    design: Design
    given: CapacityInputs
    traffic: Traffic | None

    @property
    def single(self) -> bool:
        return self.start.outward.track.single

    @property
    def semi_automatic(self) -> bool:
        return self.start.outward.track.semi_automatic

    @cached_property
    def runs(self) -> tuple[RunningTime, RunningTime]:
        """Odd, then even; so too the headways."""
        odd, even = (running_time(self.design, side.outward) for side in (self.start, self.end))
        return odd, even

    @cached_property
    def headways(self) -> tuple[float, float]:
        odd, even = (
            side.stated(Interval.HEADWAY, self.design.line)
            or rounded_up(headway_of(self.design, side.outward))
            for side in (self.start, self.end)
        )
        return odd, even

    @cached_property
    def periods(self) -> dict[Pattern, Period]:
        """Of a single line. No train passes a terminus, which rules some patterns out."""
        periods, (odd, even) = {}, self.runs
        for pattern in PATTERNS if self.single else ():
            at_start = self._interval(self.start, starts=pattern.odd_starts)
            at_end = self._interval(self.end, starts=pattern.even_starts)
            if at_start is not None and at_end is not None:
                odd_stops = not pattern.even_starts or not far_side(self.end, self.design.line)
                even_stops = not pattern.odd_starts or not far_side(self.start, self.design.line)
                periods[pattern] = Period(
                    odd.taken(starts=pattern.odd_starts, stops=odd_stops),
                    at_end,
                    even.taken(starts=pattern.even_starts, stops=even_stops),
                    at_start,
                )
        return periods

    def _interval(self, side: Side, *, starts: bool) -> float | None:
        if starts:
            return in_force(self.design, side, Interval.CROSSING)
        far = far_side(side, self.design.line)
        return in_force(self.design, far, Interval.ARRIVAL) if far else None

    @property
    def pattern(self) -> Pattern:
        return min(self.periods, key=lambda pattern: self.periods[pattern].minutes)

    @property
    def period(self) -> float:
        return self.periods[self.pattern].minutes if self.single else max(self.headways)

    @property
    def window(self) -> float:
        return self.given.single_window if self.single else self.given.double_window

    @property
    def reliability(self) -> float:
        if self.single:
            return self.given.reliability or formulas.single_reliability(self.period)
        usual = formulas.double_reliability(self.period, electric=self.given.electric)
        return self.given.reliability or usual

    @property
    def available(self) -> float:
        return formulas.available(self.window, self.reliability)

    @property
    def busier(self) -> tuple[float, float]:
        """That direction's running time, and its following interval."""
        period, pattern = self.periods[self.pattern], self.pattern
        minutes, side, starts = period.odd, self.start, pattern.odd_starts
        if self.given.busier == "even":
            minutes, side, starts = period.even, self.end, pattern.even_starts
        kind = Interval.FOLLOWING_FROM_REST if starts else Interval.FOLLOWING
        return minutes, in_force(self.design, side, kind)

    @property
    def packet_headways(self) -> tuple[float, float]:
        """Of the lighter direction, then of the busier."""
        return self.headways[::-1] if self.given.busier == "odd" else self.headways

    @cached_property
    def share_allowed(self) -> float:
        """A packet needs a track for each of its trains where it meets another."""
        line = self.design.line
        fewer, more = sorted(
            len(set(line.tracks_by_name(side.station).values())) for side in (self.start, self.end)
        )
        if fewer >= 3:
            return 1.0 if fewer >= 4 else 0.7
        return 0 if fewer < 2 else 0.5 if more >= 3 else 0.3

    def share(self, balance: float) -> float:
        share = self.share_allowed if self.given.packet_share is None else self.given.packet_share
        return max(share, formulas.least_packet_share(balance, self.given.packet_size))

    @cached_property
    def minutes(self) -> dict[str, float]:
        """For a pair, or a train of the busier direction, in each graph that can be worked."""
        minutes, given = {"paired": self.period}, self.given
        if self.single:
            minutes["unpaired"] = formulas.unpaired_minutes(
                self.period, *self.busier, given.balance
            )
        for graph, balance in (("packet", 1), ("unpaired_packet", given.balance)):
            if self.single and not self.semi_automatic and (share := self.share(balance)) <= 1:
                minutes[graph] = formulas.packet_minutes(
                    self.period, *self.packet_headways, share, given.packet_size, balance
                )
        return minutes

    @property
    def graph(self) -> str:
        """The one asked for, or the nearest that this section allows."""
        wanted = self.given.graph
        nearest = (wanted, wanted.removesuffix("_packet"), "paired")
        return next(graph for graph in nearest if graph in self.minutes)

    @property
    def capacity(self) -> float:
        return self.available / self.minutes[self.graph]

    @property
    def removals(self) -> tuple[float, float]:
        """By a passenger train and by a pick-up one: by default, the middle of the usual range."""
        passenger = 1.15 if self.single else 1.5 if self.semi_automatic else 1.95
        pick_up = 1.5 if self.single else 2.0
        return self.given.removal or passenger, self.given.pick_up_removal or pick_up

    @property
    def removed(self) -> float:
        traffic, (removal, pick_up) = self.traffic or Traffic(0, 0, 0), self.removals
        return formulas.paths_removed(traffic.passenger, removal, traffic.pick_up, pick_up)

    @property
    def freight_capacity(self) -> float:
        return max(self.capacity - self.removed, 0)

    @property
    def needed(self) -> float:
        """In paths of the parallel graph."""
        return self.removed + (self.traffic.freight if self.traffic else 0)

    @property
    def reserve(self) -> float:
        """In per cent."""
        return 100 * (1 - self.needed / self.capacity)

"""Places block signals for a headway, series by series, and corrects them to the limits."""

from dataclasses import dataclass, field
from math import floor, inf
from typing import Literal

from peregon.engineering.blocks.rules import Rules, Stretch
from peregon.engineering.blocks.survey import Survey, survey

HEADWAY_STEP = 15.0  # seconds, added when the limits and the separation cannot both hold
LONGEST_HEADWAY = 1800.0

Reason = Literal["short", "long", "final_short", "final_long", "added", "room"]


@dataclass(frozen=True, slots=True)
class Correction:
    reason: Reason
    block: float  # the length that was wrong
    limit: float


@dataclass(slots=True)
class Placed:
    place: float
    first: float | None = None  # its first result; infinite beyond the curve's end
    time: float | None = None  # at which the train's middle or tail is there
    follows: int | None = None  # the signal before it in its series; else it divides a span
    corrections: list[Correction] = field(default_factory=list)

    def move(self, place: float, reason: Reason, block: float, limit: float) -> None:
        self.place = place
        self.corrections.append(Correction(reason, block, limit))


@dataclass(frozen=True, slots=True)
class Layout:
    headway: float  # seconds
    spacing: float  # the headway less its reserve
    span_end: float  # of the first span, which is divided by time
    span_blocks: int
    short_start: bool
    signals: list[Placed]  # from the exit to the entry, which has the discarded first result
    survey: Survey

    @property
    def places(self) -> list[float]:
        return [signal.place for signal in self.signals]

    @property
    def keeps_spacing(self) -> bool:
        return self.survey.worst.seconds <= self.spacing + 1e-3

    @property
    def holds(self) -> bool:
        return self.survey.is_sound and self.keeps_spacing


def lay_out(headway: float, stretch: Stretch, rules: Rules) -> list[Layout]:
    """One attempt for each headway tried. If the last does not hold, none will."""
    attempts = []
    while True:
        attempts.append(layout := _attempt(headway, stretch, rules))
        headway += HEADWAY_STEP
        is_last = headway > LONGEST_HEADWAY or layout.span_end >= stretch.entry
        if layout.holds or is_last:
            return attempts


def _attempt(headway: float, stretch: Stretch, rules: Rules) -> Layout:
    spacing = headway * (1 - rules.reserve)
    end = min(_following(stretch.exit, spacing, stretch)[0], stretch.entry)
    fitting = floor((end - stretch.exit) / rules.shortest)
    if end >= stretch.entry:  # one train on the section at a time, however it is divided
        counts = list(range(max(min(fitting, rules.aspects), 1), 0, -1))
    elif fitting < rules.aspects and rules.aspects > 2 and stretch.from_rest:
        counts = [rules.aspects - 1]
    else:
        counts = [rules.aspects]
    layouts = []
    for count in counts:
        short_start = count < rules.aspects and end < stretch.entry
        signals = _place(spacing, end, count, stretch, rules)
        _fit_final_block(signals, stretch, rules)
        found = survey([s.place for s in signals], stretch, rules, short_start=short_start)
        layouts.append(Layout(headway, spacing, end, count, short_start, signals, found))
    return next((layout for layout in layouts if layout.holds), layouts[0])


def _following(place: float, spacing: float, stretch: Stretch) -> tuple[float, float]:
    """The next signal of a series is where the tail is as the next train's head passes this one."""
    time = stretch.head(place) + spacing
    exact = stretch.tail_at(time)
    return exact if exact == inf else stretch.exit + floor(exact - stretch.exit + 1e-6), time


def _dividing(start: float, end: float, share: float, stretch: Stretch) -> Placed:
    time = stretch.middle(start) + share * (stretch.middle(end) - stretch.middle(start))
    place = stretch.exit + round(stretch.middle_at(time) - stretch.exit)
    return Placed(place, place, time)


def _first_result(
    signals: list[Placed], spacing: float, end: float, count: int, stretch: Stretch, rules: Rules
) -> Placed:
    index = len(signals)
    if index < count:
        return _dividing(stretch.exit, max(end, stretch.exit), index / count, stretch)
    # After a start that is a block short, one series has no signal yet, and is begun halfway.
    is_gap = count < index <= rules.aspects
    follows = 1 if is_gap and index > 1 else max(index - rules.aspects, 0)
    place, time = _following(signals[follows].place, spacing, stretch)
    if is_gap and signals[-1].place < place < stretch.entry:
        return _dividing(signals[-1].place, place, 1 / 2, stretch)
    return Placed(place, place, time, follows)


def _place(spacing: float, end: float, count: int, stretch: Stretch, rules: Rules) -> list[Placed]:
    signals = [Placed(stretch.exit)]
    while True:
        signal, before = _first_result(signals, spacing, end, count, stretch, rules), signals[-1]
        block, least = signal.place - before.place, stretch.least(before.place, rules)
        most = max(stretch.most(before.place, rules), least)
        if block < least:
            signal.move(before.place + least, "short", block, least)
        elif block > most:
            signal.move(before.place + most, "long", block, most)
        if signal.place >= stretch.entry:
            return [*signals, Placed(stretch.entry, signal.first, signal.time, signal.follows)]
        signals.append(signal)


def _fit_final_block(signals: list[Placed], stretch: Stretch, rules: Rules) -> None:
    last, entry, longest = signals[-2], stretch.entry, rules.longest_final
    if (block := entry - last.place) > longest:
        before = signals[-3].place if len(signals) > 2 else None
        may_move = before is not None and last.follows is None
        if (
            may_move
            and before is not None
            and entry - longest - before <= stretch.most(before, rules)
        ):
            last.move(entry - longest, "final_long", block, longest)
        else:
            added = Placed(entry - min(floor(block / 2), longest))
            added.corrections.append(Correction("added", block, longest))
            signals.insert(-1, added)
    for index in range(len(signals) - 2, 0, -1):
        signal, end = signals[index], signals[index + 1].place
        block, place = end - signal.place, signal.place
        # The train's speed, and so its need, may be another where the signal has moved to.
        while place > stretch.exit and end - place < (least := stretch.least(place, rules)) - 1e-6:
            place = end - least
        if place != signal.place:
            reason: Reason = "final_short" if end == entry else "room"
            signal.move(max(place, stretch.exit), reason, block, end - place)

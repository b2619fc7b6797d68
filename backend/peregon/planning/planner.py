"""One round of planning: where the present order leads, and whether another is worth a change."""

import time
from dataclasses import dataclass, replace

from peregon.district.automation.plan import Plan
from peregon.line.model import Line
from peregon.planning.carrying import Order, carry_over, order_of
from peregon.planning.changes import changes_between
from peregon.planning.forecast import forecast_of
from peregon.planning.intervals import keep_intervals
from peregon.planning.model import SCALE, Model
from peregon.planning.pins import is_undone
from peregon.planning.reading import plan_of
from peregon.planning.solver.checker import faults_of
from peregon.planning.solver.problem import NoSolution, Solution
from peregon.planning.solver.solve import solve_in_rounds
from peregon.planning.traffic import Traffic
from peregon.protocol.plan import Change, Forecast, MeetPin, Pin, TrackPin

LEAST_GAIN = 1.0  # weighted minutes
LEAST_SHARE = 0.02  # of the delay, up to five minutes
ROUNDS, SECONDS = 60, 1.0  # of one search; the seconds are real ones
_LEAST_COST = LEAST_GAIN * 60 * SCALE


@dataclass(frozen=True, slots=True)
class Draft:
    plan: Plan
    forecast: Forecast
    order: Order


@dataclass(frozen=True, slots=True)
class Round:
    """At least one draft is there."""

    kept: Draft | None  # the earlier order carried on, if it can be
    better: Draft | None
    changes: list[Change]
    settled_at: int | None
    waived: tuple[Pin, ...] = ()  # since the trains have gone otherwise, as by a manual command


@dataclass(frozen=True, slots=True)
class Question:
    traffic: Traffic
    earlier: list[Order]  # the order in force, and then any that was proposed
    settled_at: int | None = None  # the cost after the last search, if there is no news since
    seconds: float = SECONDS


def plan_round(question: Question, line: Line) -> Round:
    """Raises NoSolution."""
    traffic = question.traffic
    choices: list[Pin] = [pin for pin in traffic.pins if isinstance(pin, MeetPin | TrackPin)]
    for waived in _ever_more(choices):
        pins = tuple(pin for pin in traffic.pins if pin not in waived)
        try:
            found = _round(replace(question, traffic=replace(traffic, pins=pins)), line)
        except NoSolution:
            if waived == choices:
                raise
            continue
        draft = found.better or found.kept
        if draft and not any(is_undone(pin, draft.forecast) for pin in pins):
            break
    return replace(found, waived=tuple(waived))


def _ever_more(pins: list[Pin]) -> list[list[Pin]]:
    """None, then each alone, then all."""
    return [[], *([pin] for pin in pins), pins]


def _round(question: Question, line: Line) -> Round:
    model = Model(question.traffic, line)
    if not model.problem.trains:
        return Round(_draft(Solution(0, ()), model), None, [], 0)
    carried = [carry_over(order, model) for order in question.earlier]
    kept, start = next(iter(carried), None), min(filter(None, carried), key=_cost, default=None)
    settled = question.settled_at
    if start and settled is not None and start.cost < settled + _LEAST_COST:
        best, settled = start, min(settled, start.cost)
    else:
        began = time.monotonic()
        best = solve_in_rounds(model.problem, ROUNDS, question.seconds, round(model.now), start)
        # A proposal that is waiting for the dispatcher stays as it is too, short of a real gain.
        if start and not _is_gain(start, best):
            best = start
        # After a search that was cut short, the next round searches on.
        settled = best.cost if time.monotonic() - began < question.seconds else None
    if kept and not _is_gain(kept, best):
        return Round(_draft(kept, model), None, [], settled)
    old, new = _draft(kept, model) if kept else None, _draft(best, model)
    return Round(
        old, new, changes_between(old.forecast, new.forecast, line) if old else [], settled
    )


def _cost(solution: Solution) -> int:
    return solution.cost


def _is_gain(old: Solution, new: Solution) -> bool:
    return old.cost - new.cost >= max(_LEAST_COST, min(LEAST_SHARE * old.cost, 300 * SCALE))


def _draft(solution: Solution, model: Model) -> Draft:
    spaced = keep_intervals(solution, model)
    if faults := faults_of(spaced.solution, model.problem):
        raise NoSolution(f"the plan failed its check: {faults[0]}")
    plan = plan_of(spaced.solution, model, spaced.not_before)
    return Draft(
        plan, forecast_of(spaced.solution, model, spaced.held_by), order_of(solution, model)
    )

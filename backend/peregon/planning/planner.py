"""One round of planning: where the present order leads, and whether another is worth a change."""

from dataclasses import dataclass

from peregon.district.automation.plan import Plan
from peregon.line.model import Line
from peregon.planning.carrying import Order, carry_over, order_of
from peregon.planning.changes import changes_between
from peregon.planning.forecast import forecast_of
from peregon.planning.model import SCALE, Model
from peregon.planning.reading import plan_of
from peregon.planning.solver.checker import faults_of
from peregon.planning.solver.problem import NoSolution, Solution
from peregon.planning.solver.solve import solve_in_rounds
from peregon.planning.traffic import Traffic
from peregon.protocol.plan import Change, Forecast

LEAST_GAIN = 2.0  # weighted minutes
LEAST_SHARE = 0.02  # of the delay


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


def plan_round(
    traffic: Traffic, line: Line, earlier: list[Order], rounds: int, seconds: float
) -> Round:
    """`earlier` has the order in force, and then any that was proposed. Raises NoSolution."""
    model = Model(traffic, line)
    if not model.problem.trains:
        return Round(_draft(Solution(0, ()), model), None, [])
    carried = [carry_over(order, model) for order in earlier]
    kept, start = next(iter(carried), None), min(filter(None, carried), key=_cost, default=None)
    best = (
        start
        if start and not rounds
        else solve_in_rounds(model.problem, rounds, seconds, round(traffic.now), start)
    )
    # A proposal that is waiting for the dispatcher stays as it is too, short of a real gain.
    if start and not _is_gain(start, best):
        best = start
    if kept and not _is_gain(kept, best):
        return Round(_draft(kept, model), None, [])
    old, new = _draft(kept, model) if kept else None, _draft(best, model)
    return Round(old, new, changes_between(old.forecast, new.forecast, line) if old else [])


def _cost(solution: Solution) -> int:
    return solution.cost


def _is_gain(old: Solution, new: Solution) -> bool:
    return old.cost - new.cost >= max(
        LEAST_GAIN * 60 * SCALE, min(LEAST_SHARE * old.cost, 300 * SCALE)
    )


def _draft(solution: Solution, model: Model) -> Draft:
    if faults := faults_of(solution, model.problem):
        raise NoSolution(f"the plan failed its check: {faults[0]}")
    return Draft(plan_of(solution, model), forecast_of(solution, model), order_of(solution, model))

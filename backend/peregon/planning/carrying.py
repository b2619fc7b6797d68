"""Carries the order of one plan over to the problem of a later moment."""

from collections.abc import Mapping

from peregon.planning.model import Course, Model
from peregon.planning.solver.checker import faults_of
from peregon.planning.solver.problem import Solution, Start
from peregon.planning.solver.solve import complete

Order = Mapping[str, Mapping[str, int]]  # by train, and by part: its place among all


def order_of(solution: Solution, model: Model) -> Order:
    order: dict[str, dict[str, int]] = {course.journey.key: {} for course in model.courses}
    for rank, (_, train, operation) in enumerate(solution.events):
        if train < len(model.courses) and operation < len((course := model.courses[train]).parts):
            order[course.journey.key][course.parts[operation].name] = rank
    return order


def carry_over(order: Order, model: Model) -> Solution | None:
    """The same order and tracks. A train that no longer fits it, or is new, is threaded in."""
    paths = {
        train: path
        for train, course in enumerate(model.courses)
        if (path := _path(course, order.get(course.journey.key, {})))
    }
    while True:
        events = sorted((rank, train, op) for train, path in paths.items() for rank, op in path)
        if (misfit := _misfit(events, model)) is None:
            break
        del paths[misfit]
    for seed in range(3):
        solution = complete(model.problem, [Start(0, train, op) for _, train, op in events], seed)
        if solution and not faults_of(solution, model.problem):
            return solution
    return None


def _path(course: Course, ranks: Mapping[str, int]) -> list[tuple[float, int]] | None:
    path: list[tuple[float, int]] = [(-1, 0)]
    while (onward := course.successors[path[-1][1]]) != [len(course.parts)]:
        known = [operation for operation in onward if course.parts[operation].name in ranks]
        if not known:
            return None
        path.append((max(ranks[course.parts[known[0]].name], path[-1][0]), known[0]))
    return [*path, (path[-1][0] + 0.5, len(course.parts))] if ranks else None


def _misfit(events: list[tuple[float, int, int]], model: Model) -> int | None:
    """A train that would take a section from under another."""
    holders: dict[str, int] = {}
    holding: dict[int, Mapping[str, int]] = {}
    for _, train, operation in events:
        for section in holding.get(train, ()):
            del holders[section]
        holding[train] = model.problem.trains[train][operation].resources
        for section in holding[train]:
            if holders.setdefault(section, train) != train:
                return train
    return None

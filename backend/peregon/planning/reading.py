"""Reads a solution as a timed path for each train, and as moves for the district to follow."""

from collections.abc import Mapping
from dataclasses import dataclass

from peregon.district.automation.plan import ENTRY, Move, Plan
from peregon.planning.model import Model
from peregon.planning.solver.problem import Solution
from peregon.planning.stages import Part
from peregon.protocol.plan import DeparturePin

DRIVER = 25.0  # seconds before a train is to move that its signal clears


@dataclass(slots=True)
class Passed:
    """A part as the solution has it."""

    part: Part
    start: float
    ready: float  # when the train itself could have begun it
    end: float = 0
    held_by: int | None = None  # the train, or closure, that it waited for


def paths_of(solution: Solution, model: Model) -> list[list[Passed]]:
    paths: list[list[Passed]] = [[] for _ in model.courses]
    cleared: dict[str, tuple[int, int]] = {}  # when, and by whom
    last: dict[int, tuple[int, int]] = {}
    for time, train, index in solution.events:
        operations = model.problem.trains[train]
        since, before = last.get(train, (0, index))
        if train in last:
            cleared |= {s: (time + wait, train) for s, wait in operations[before].resources.items()}
        last[train] = time, index
        if train >= len(paths):
            continue
        path, parts = paths[train], model.courses[train].parts
        if path:
            path[-1].end = model.now + time
        if index < len(parts):
            ready = max(
                since + operations[before].min_duration * bool(index), operations[index].start_lb
            )
            others = (cleared.get(section, (0, train)) for section in operations[index].resources)
            free, other = max((found for found in others if found[1] != train), default=(0, None))
            held_by = other if ready < free == time else None
            path.append(Passed(parts[index], model.now + time, model.now + ready, held_by=held_by))
    return paths


def plan_of(solution: Solution, model: Model, clears: Mapping[Part, float] | None = None) -> Plan:
    """`clears` has the times before which intervals keep signals closed."""
    courses = model.courses
    moves: list[list[Part]] = [[] for _ in courses]
    after: dict[Part, set[tuple[str, int]]] = {}
    not_before: dict[Part, float] = {}
    holder: dict[str, tuple[int, int]] = {}  # the last train, and its move that led there
    reopens: dict[str, float] = {}
    for _, train, index in solution.events:
        if train >= len(courses):
            window = model.closures[train - len(courses)]
            reopens |= dict.fromkeys(window.sections if index == 1 else (), window.end)
        elif index < len(courses[train].parts):
            part, here = courses[train].parts[index], courses[train].journey.place
            if part.route and not (here and part.route.id in here.routes):
                moves[train].append(part)
                after[part], not_before[part] = (
                    set(),
                    _held_until(part, courses[train].journey.key, model),
                )
            for section in part.holds:
                other, place = holder.get(section, (train, ENTRY))
                if moves[train]:
                    move = moves[train][-1]
                    not_before[move] = max(not_before[move], reopens.get(section, 0))
                    if other != train:
                        after[move].add((courses[other].journey.key, place))
                holder[section] = train, len(moves[train]) - 1
    for part, due in clears.items() if clears else ():
        not_before[part] = max(not_before[part], due)
    planned = {
        course.journey.key: tuple(
            Move(part.route.start, part.route.id, frozenset(after[part]), not_before[part])
            for part in parts
            if part.route
        )
        for course, parts in zip(courses, moves, strict=True)
    }
    others = dict(model.traffic.others)
    numbers = {course.journey.key: course.journey.number for course in courses} | others
    return Plan(model.now, dict.fromkeys(others, ()) | planned, numbers)


def _held_until(part: Part, key: str, model: Model) -> float:
    if part.kind != "departure" or not part.not_before or not part.call:
        return 0
    pins = (pin for pin in model.traffic.pins if isinstance(pin, DeparturePin))
    pinned = [p.time.timestamp() for p in pins if (p.train, p.station) == (key, part.station)]
    journey = next(course.journey for course in model.courses if course.journey.key == key)
    booked = [(part.call.departure or 0) - DRIVER] if journey.boards_at(part.call) else []
    return max(pinned + booked, default=0)

"""DISPLIB's problem and solution files."""

import json
from collections.abc import Set
from typing import Any

from peregon.errors import Explained
from peregon.line.text import UnreadableFile, decode_text
from peregon.planning.solver.problem import NEVER, Cost, Operation, Problem, Solution

MAX_PROBLEM_BYTES = 512 * 1024 * 1024
MAX_NUMBER = 10**13  # sums of times must stay well below NEVER


class MalformedProblem(Explained):
    """The text names the place in the file, and what is wrong there."""


def parse_problem(data: bytes) -> Problem:
    document = _json(data)
    if isinstance(document, dict) and "events" in document and "trains" not in document:
        raise MalformedProblem("this is a solution, not a problem")
    top = _fields(document, "the problem", {"trains", "objective"})
    trains = tuple(
        _train(train, f"train {number}")
        for number, train in enumerate(_list(top["trains"], "trains"))
    )
    costs = tuple(
        _cost(cost, f"objective {number}", trains)
        for number, cost in enumerate(_list(top["objective"], "objective"))
    )
    return Problem(trains, costs)


def solution_text(solution: Solution) -> str:
    events = ",".join(
        f'\n  {{"time": {time}, "train": {train}, "operation": {operation}}}'
        for time, train, operation in solution.events
    )
    return f'{{"objective_value": {solution.cost}, "events": [{events}\n]}}\n'


def _json(data: bytes) -> object:
    try:
        text = decode_text(data)
        if not text.strip():
            raise MalformedProblem("the file is empty")
        return json.loads(text, object_pairs_hook=_without_repeats)
    except UnreadableFile as error:
        raise MalformedProblem(str(error)) from error
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise MalformedProblem(f"{place}: this is not valid JSON ({error.msg})") from error
    except RecursionError as error:
        raise MalformedProblem("the JSON is nested too deeply") from error
    except ValueError as error:
        raise MalformedProblem("a number has too many digits") from error


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen: set[str] = set()
        for name, _ in pairs:
            if name in seen:
                raise MalformedProblem(f"{_shown(name)} is given twice in one object")
            seen.add(name)
    return fields


def _train(value: object, place: str) -> tuple[Operation, ...]:
    if not (rows := _list(value, place)):
        raise MalformedProblem(f"{place} has no operations")
    return tuple(
        _operation(row, f"{place}, operation {index}", range(index + 1, len(rows)))
        for index, row in enumerate(rows)
    )


def _operation(value: object, place: str, later: range) -> Operation:
    optional = {"start_lb", "start_ub", "resources"}
    fields = _fields(value, place, {"min_duration", "successors"}, optional)
    listed = _list(fields["successors"], f"{place}: successors")
    successors = tuple(dict.fromkeys(_whole(item, place, "a successor") for item in listed))
    for successor in successors:
        if successor not in later:
            why = "does not exist" if successor >= later.stop else "is not a later operation"
            raise MalformedProblem(f"{place}: successor {successor} {why}")
    if later and not successors:
        raise MalformedProblem(f"{place} has no successors, but is not the train's last")
    resources: dict[str, int] = {}
    for item in _list(fields.get("resources", []), f"{place}: resources"):
        use = _fields(item, f"{place}: a resource", {"resource"}, {"release_time"})
        if not isinstance(name := use["resource"], str):
            raise MalformedProblem(f"{place}: a resource's name must be text, not {_shown(name)}")
        release = _whole(use.get("release_time", 0), place, "release_time")
        resources[name] = max(release, resources.get(name, 0))
    latest = fields.get("start_ub", NEVER)
    unbounded = isinstance(latest, int) and latest >= NEVER  # programs write their largest integer
    return Operation(
        _whole(fields["min_duration"], place, "min_duration"),
        successors,
        _whole(fields.get("start_lb", 0), place, "start_lb"),
        NEVER if unbounded else _whole(latest, place, "start_ub", NEVER),
        resources,
    )


def _cost(value: object, place: str, trains: tuple[tuple[Operation, ...], ...]) -> Cost:
    optional = {"threshold", "coeff", "increment"}
    fields = _fields(value, place, {"type", "train", "operation"}, optional)
    if (kind := fields.pop("type")) != "op_delay":
        raise MalformedProblem(f'{place}: the type must be "op_delay", not {_shown(kind)}')
    cost = Cost(**{name: _whole(number, place, name) for name, number in fields.items()})
    if cost.train >= len(trains):
        raise MalformedProblem(f"{place}: there is no train {cost.train}")
    if cost.operation >= len(trains[cost.train]):
        raise MalformedProblem(f"{place}: train {cost.train} has no operation {cost.operation}")
    return cost


def _fields(
    value: object, place: str, required: Set[str], optional: Set[str] | None = None
) -> dict[str, Any]:
    """With `optional`, any other field is refused: a misspelt bound must not be dropped."""
    if not isinstance(value, dict):
        raise MalformedProblem(f"{place} must be an object, not {_shown(value)}")
    if missing := required - value.keys():
        raise MalformedProblem(f"{place} lacks {_shown(min(missing))}")
    if optional is not None and (unknown := value.keys() - required - optional):
        known = ", ".join(sorted({*required, *optional}))
        raise MalformedProblem(f"{place} has {_shown(min(unknown))}, which is none of {known}")
    return value


def _list(value: object, place: str) -> list[object]:
    if not isinstance(value, list):
        raise MalformedProblem(f"{place} must be a list, not {_shown(value)}")
    return value


def _whole(value: object, place: str, name: str, most: int = MAX_NUMBER) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if type(value) is not int or value < 0:
        raise MalformedProblem(
            f"{place}: {name} must be a whole number, 0 or more, not {_shown(value)}"
        )
    if value > most:
        raise MalformedProblem(f"{place}: {name} is larger than {most:,}")
    return value


def _shown(value: object) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    text = json.dumps(value, ensure_ascii=False)
    return text if len(text) <= 40 else f"{text[:40]}…"

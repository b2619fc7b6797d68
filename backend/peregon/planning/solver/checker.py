"""Checks a solution against the problem's own statement. It shares nothing with the search."""

from peregon.planning.solver.problem import Problem, Solution, Start


def faults_of(solution: Solution, problem: Problem) -> list[str]:
    """Empty for a sound solution."""
    faults: list[str] = []
    current: dict[int, Start] = {}
    holders: dict[str, int] = {}
    cooling: dict[str, dict[int, int]] = {}  # by resource and train: when others may have it
    started: dict[tuple[int, int], int] = {}
    clock = 0
    for event in solution.events:
        time, train, index = event
        if not (0 <= train < len(problem.trains) and 0 <= index < len(problem.trains[train])):
            return [*faults, f"there is no operation {index} of train {train}"]
        operation, name = problem.trains[train][index], f"train {train}, operation {index}"
        if time < clock:
            faults.append(f"{name} is out of order at {time}")
        clock = time
        if not operation.start_lb <= time <= operation.start_ub:
            faults.append(f"{name} starts outside its bounds, at {time}")
        if last := current.get(train):
            before = problem.trains[train][last.operation]
            if index not in before.successors:
                faults.append(f"{name} does not follow operation {last.operation}")
            if time - last.time < before.min_duration:
                faults.append(f"{name} cuts operation {last.operation} short")
            for resource, release in before.resources.items():
                holders.pop(resource, None)
                until = cooling.setdefault(resource, {})
                until[train] = max(until.get(train, 0), time + release)
        elif index:
            faults.append(f"{name} is not the train's first")
        for resource in operation.resources:
            others = [t for t, at in cooling.get(resource, {}).items() if t != train and at > time]
            if others or resource in holders:
                other = holders.get(resource, *others[:1])
                faults.append(f"{name} takes {resource} at {time}, before train {other} frees it")
            holders[resource] = train
        current[train], started[train, index] = event, time
    for train, operations in enumerate(problem.trains):
        if (train, len(operations) - 1) not in started:
            faults.append(f"train {train} does not reach its last operation")
    used = ((cost, started.get((cost.train, cost.operation))) for cost in problem.costs)
    if (total := sum(cost.at(time) for cost, time in used if time is not None)) != solution.cost:
        faults.append(f"the cost is {total}, not {solution.cost}")
    return faults

"""Problems for the solver's tests."""

from random import Random

from peregon.planning.solver.problem import NEVER, Cost, Operation, Problem


def run_over(*resources, placed=False, release=0):
    """A train that takes 5 s over each resource, and then leaves."""
    steps = [(5, {name: release}) for name in resources]
    steps = steps if placed else [(0, {}), *steps]
    operations = [
        Operation(duration, (at + 1,), 0, NEVER if at else 0, held)
        for at, (duration, held) in enumerate(steps)
    ]
    return (*operations, Operation(0, ()))


def timed_to_the_end(*trains):
    costs = (Cost(number, len(train) - 1, coeff=1) for number, train in enumerate(trains))
    return Problem(trains, tuple(costs))


def random_problem(seed, trains=3, length=5):
    """Crowded, with everything that the format allows. Many have no solution."""
    chance = Random(seed)
    made = tuple(_train(chance, chance.randint(1, length)) for _ in range(trains))
    costs = tuple(
        Cost(number, at, chance.randint(0, 12), chance.randint(0, 3), chance.choice((0, 0, 7)))
        for number, train in enumerate(made)
        for at in (len(train) - 1, chance.randrange(len(train)))
    )
    return Problem(made, costs)


def _train(chance, length):
    operations = []
    for at in range(length):
        later = range(at + 1, length)
        successors = sorted({*later[:1], *chance.sample(later, min(len(later), 1))})
        count = chance.choice((0, 1, 1, 2) if later else (0, 0, 0, 0, 0, 1))
        held = {name: chance.choice((0, 0, 2, 9)) for name in chance.sample("abcde", count)}
        lb = chance.choice((0, 0, 0, chance.randint(0, 9)))
        slack = chance.choice((NEVER,) * 8 + (10,) if at else (NEVER, 0, 0, 4))
        duration = chance.choice((0, 0, 1, 3, 5))
        operations.append(Operation(duration, tuple(successors), lb, min(lb + slack, NEVER), held))
    return tuple(operations)

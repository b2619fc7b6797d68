from dataclasses import replace

import pytest

from peregon.formats.displib import parse_problem
from peregon.planning.solver.checker import faults_of
from peregon.planning.solver.exact import solve_exactly
from peregon.planning.solver.problem import NEVER, NoSolution, Problem
from peregon.planning.solver.search import Search
from peregon.planning.solver.solve import complete, solve_in_rounds
from peregon.planning.solver.tables import Tables
from peregon.planning.solver.timing import retime
from peregon.planning.solver.window import Window
from tests.planning.solver.problems import random_problem, run_over, timed_to_the_end
from tests.support.shared_data import shared_file


def faults(timed, tables):
    return faults_of(tables.solution(timed.cost, timed.events), tables.problem)


def test_random_problems_against_the_checker_and_the_exact_optimum():
    feasible = optimal = 0
    for seed in range(75):
        problem = random_problem(seed, trains=2 + seed % 3)
        tables = Tables(problem)
        exact, floor = solve_exactly(tables, 60)
        if exact:
            assert faults(exact, tables) == [], seed
            assert tables.floor <= floor == exact.cost, seed
            feasible += 1
        else:
            assert floor == NEVER, seed
        try:
            found = solve_in_rounds(problem, 30, 60)
        except NoSolution:
            continue
        assert faults_of(found, problem) == [], seed
        assert found.cost >= floor, seed
        optimal += found.cost == floor
    assert 40 < feasible < 70
    assert optimal >= 0.95 * feasible


def test_any_solution_of_a_window_fits_the_whole_plan():
    changed = 0
    for seed in range(80):
        tables = Tables(random_problem(seed, trains=4, length=8))
        if not (whole := Search(tables, seed).construct()):
            continue
        window = Window(whole.events, range(len(whole.events) // 3, len(whole.events) - 2), tables)
        assert retime(window.spliced(window.events), tables).cost == whole.cost, seed
        inner = Search(window.tables, seed)
        inner.adopt(retime(window.events, window.tables))
        for _ in range(4 if window.tables.first else 0):
            inner.step(1000)
            if timed := retime(window.spliced(inner.current.events), tables):
                assert faults(timed, tables) == [], seed
                changed += timed.cost != whole.cost
    assert changed > 10


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("headway1", 34),
        ("swapping1", 30),
        ("swapping2", 15),
        ("infeasible1", NEVER),
        ("infeasible2", NEVER),
    ],
)
def test_the_toys(name, optimum):
    file = shared_file(f"displib/toys/displib_testinstances_{name}.json")
    assert solve_exactly(Tables(parse_problem(file.read_bytes())), 60).floor == optimum


def test_the_exact_model_lets_no_trains_swap_places():
    facing = timed_to_the_end(run_over("a", "b", placed=True), run_over("b", "a", placed=True))
    assert solve_exactly(Tables(facing), 60) == (None, NEVER)


def test_the_exact_model_proves_that_nothing_is_cheaper():
    tables = Tables(timed_to_the_end(run_over("a", "b"), run_over("b", "a")))
    assert solve_exactly(tables, 60, below=30) == (None, 30)
    assert solve_exactly(tables, 60, below=31).timed.cost == 30


def test_a_real_problem_reaches_its_best_known_and_repeats():
    problem = parse_problem(shared_file("displib/problems/nor1_critical_4.json").read_bytes())
    found = solve_in_rounds(problem, 60, 60)
    assert found.cost == 1506
    assert found == solve_in_rounds(problem, 60, 60)


def test_a_train_that_waited_loses_time_in_restarting():
    start, over, leave = run_over("a")
    train = (start, replace(over, restart=4), leave)
    assert solve_in_rounds(timed_to_the_end(train, train), 10, 60).cost == 5 + (5 + 5 + 4)


def test_completing_threads_a_new_train_into_a_given_order():
    first, second = run_over("a", "b"), run_over("b", "a")
    order = solve_in_rounds(timed_to_the_end(first), 0, 60).events
    both = timed_to_the_end(first, second)
    found = complete(both, order)
    assert (found.cost, faults_of(found, both)) == (30, [])


def test_no_trains_is_no_trouble():
    assert solve_in_rounds(Problem((), ()), 5, 60).events == ()

import json
from dataclasses import replace

import pytest

from peregon.formats.displib import parse_problem
from peregon.planning.solver.checker import faults_of
from peregon.planning.solver.problem import Cost, Operation, Problem, Solution, Start
from tests.planning.solver.problems import run_over, timed_to_the_end
from tests.support.shared_data import shared_file

FOLLOWING = timed_to_the_end(run_over("a", "b", release=2), run_over("a", "b", release=2))
SOUND = "0/0/0 0/1/0 0/0/1 5/0/2 7/1/1 10/0/3 12/1/2 17/1/3"  # time/train/operation


def solution(cost, events):
    return Solution(cost, tuple(Start(*map(int, event.split("/"))) for event in events.split()))


def test_a_sound_solution_has_no_faults():
    assert faults_of(solution(27, SOUND), FOLLOWING) == []


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("0/1/0", "0/2/0", "there is no operation 0 of train 2"),
        ("0/1/0", "0/1/-1", "there is no operation -1 of train 1"),
        ("7/1/1 10/0/3", "10/0/3 7/1/1", "train 1, operation 1 is out of order at 7"),
        ("0/1/0 0/0/1", "0/0/1 1/1/0", "train 1, operation 0 starts outside its bounds, at 1"),
        ("0/1/0", "", "train 1, operation 1 is not the train's first"),
        ("12/1/2", "", "train 1, operation 3 does not follow operation 1"),
        ("5/0/2", "4/0/2", "train 0, operation 2 cuts operation 1 short"),
        ("7/1/1", "6/1/1", "train 1, operation 1 takes a at 6, before train 0 frees it"),
        ("5/0/2 7/1/1", "4/1/1 5/0/2", "train 1, operation 1 takes a at 4, before train 0 frees"),
        ("17/1/3", "", "train 1 does not reach its last operation"),
        ("17/1/3", "18/1/3", "the cost is 28, not 27"),
    ],
)
def test_each_kind_of_fault_is_named(old, new, fault):
    assert faults_of(solution(27, SOUND.replace(old, new)), FOLLOWING)[0].startswith(fault)


def test_two_trains_cannot_swap_places_in_one_instant():
    facing = timed_to_the_end(run_over("a", "b", placed=True), run_over("b", "a", placed=True))
    assert faults_of(solution(20, "0/0/0 0/1/0 5/0/1 5/1/1 10/0/2 10/1/2"), facing) == [
        "train 0, operation 1 takes b at 5, before train 1 frees it"
    ]


def test_a_last_operation_keeps_its_resource():
    staying = (Operation(0, (), resources={"a": 0}),)
    assert faults_of(solution(0, "0/0/0 99/1/0"), Problem((staying, staying), ())) == [
        "train 1, operation 0 takes a at 99, before train 0 frees it"
    ]


def test_an_early_start_is_a_fault():
    problem = Problem(((Operation(0, (), start_lb=3),),), ())
    assert "outside its bounds" in faults_of(solution(0, "2/0/0"), problem)[0]


def test_an_increment_counts_from_the_threshold_itself():
    costs = (Cost(0, 3, 10, 2, 100), Cost(1, 3, 18, 2, 100))
    assert faults_of(solution(100, SOUND), replace(FOLLOWING, costs=costs)) == []


@pytest.mark.parametrize("name", ["nor1_critical_4", "smi_headway_10", "swi_1"])
def test_published_solutions_pass(name):
    problem = parse_problem(shared_file(f"displib/problems/{name}.json").read_bytes())
    published = json.loads(shared_file(f"displib/solutions/{name}.json").read_bytes())
    events = tuple(Start(**event) for event in published["events"])
    assert faults_of(Solution(published["objective_value"], events), problem) == []

import json

import pytest

from peregon.formats.displib import MalformedProblem, parse_problem, solution_text
from peregon.planning.solver.problem import NEVER, Cost, Operation, Problem, Solution, Start

TEXT = """{"trains": [[
  {"min_duration": 5, "start_ub": 3, "successors": [1],
   "resources": [{"resource": "путь", "release_time": 2}]},
  {"min_duration": 0, "start_lb": 7, "successors": []}]],
 "objective": [{"type": "op_delay", "train": 0, "operation": 1, "coeff": 4}]}"""
PROBLEM = Problem(
    ((Operation(5, (1,), 0, 3, {"путь": 2}), Operation(0, (), 7)),), (Cost(0, 1, coeff=4),)
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251"])
def test_a_problem_reads_the_same_however_it_was_saved(encoding):
    assert parse_problem(TEXT.replace("\n", "\r\n").encode(encoding)) == PROBLEM


def test_numbers_as_programs_write_them():
    text = TEXT.replace(": 5", ": 5.0").replace(": 3", f": {2**63 - 1}")
    assert parse_problem(text.encode()).trains[0][0] == Operation(5, (1,), 0, NEVER, {"путь": 2})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (TEXT, " ", "the file is empty"),
        (TEXT, "PK\x03\x04\x00", "not a text file"),
        (TEXT, "[" * 100_000, "nested too deeply"),
        (TEXT, "[]", "the problem must be an object, not a list"),
        (TEXT, '{"events": []}', "this is a solution"),
        (TEXT, '{"trains": {}, "objective": []}', "trains must be a list, not an object"),
        (TEXT, '{"trains": [[]], "objective": []}', "train 0 has no operations"),
        ("[1],", "[1]", "line 3, column 4: this is not valid JSON"),
        ('"objective"', '"costs"', 'the problem lacks "objective"'),
        ('"min_duration": 5,', "", 'train 0, operation 0 lacks "min_duration"'),
        ("start_lb", "start_1b", 'operation 1 has "start_1b", which is none of'),
        ("start_ub", "min_duration", '"min_duration" is given twice'),
        (": 5", ": -5", "min_duration must be a whole number, 0 or more, not -5"),
        (": 5", ": 5.5", "not 5.5"),
        (": 5", ": true", "not true"),
        (": 5", ": NaN", "not NaN"),
        (": 2", ': "2"', 'release_time must be a whole number, 0 or more, not "2"'),
        (": 7", ": 1e30", "start_lb is larger than"),
        (": 7", ": " + "7" * 5000, "too many digits"),
        ("[1]", "[0]", "successor 0 is not a later operation"),
        ("[1]", "[2]", "successor 2 does not exist"),
        ("[1]", "[]", "has no successors, but is not the train's last"),
        ('"путь"', "null", "a resource's name must be text, not null"),
        ("op_delay", "late", 'the type must be "op_delay", not "late"'),
        ('"train": 0', '"train": 1', "objective 0: there is no train 1"),
        ('"operation": 1', '"operation": 2', "objective 0: train 0 has no operation 2"),
    ],
    ids=lambda text: text[:20].encode("unicode_escape").decode(),
)
def test_a_malformed_problem_is_told_where_and_why(old, new, message):
    with pytest.raises(MalformedProblem, match=message):
        parse_problem(TEXT.replace(old, new).encode())


def test_a_solution_is_written_in_order():
    assert json.loads(solution_text(Solution(9, (Start(0, 1, 2), Start(0, 0, 3))))) == {
        "objective_value": 9,
        "events": [
            {"time": 0, "train": 1, "operation": 2},
            {"time": 0, "train": 0, "operation": 3},
        ],
    }

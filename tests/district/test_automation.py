import random

import pytest

from tests.support.inspector import InspectedRun
from tests.support.lines import line_named, schedule_of

ONE_TRAIN = {"2001": ["a 00:10 IП", "b 00:18"]}
MINUTE = 60


def running(trains=ONE_TRAIN, line=None):
    line = line or line_named("loops")
    return InspectedRun(line, schedule_of(line, trains))


def waiting(run):
    return [reason["code"] for train in run.state["trains"] for reason in train["waiting"]]


def tracks(run):
    return [(number, event.kind, event.track) for number, event in run.recorded]


def test_trains_meet_as_the_timetable_says():
    run = running({"2001": ["a 00:10-00:25 3П", "b 00:35"], "12": ["b 00:15", "a 00:21"]})

    run.run(45 * MINUTE)

    assert [event for event in tracks(run) if event[2].startswith("a:")] == [
        ("2001", "arrival", "a:3П"),
        ("12", "pass", "a:IП"),
        ("2001", "departure", "a:3П"),
    ]


def test_a_station_that_is_switched_off_sets_nothing_and_says_so():
    run = running()
    run.command("set_automation", station="a", enabled=False)
    run.run(20 * MINUTE)
    assert (run.state["routes"], waiting(run)) == ({}, ["automation_off"])

    run.command("set_automation", station="a", enabled=True)
    run.run_until_empty(at_most=60 * MINUTE)


def test_a_route_set_by_hand_wins_and_the_train_then_waits_for_the_dispatcher():
    run = running()
    run.command("set_route", route="a:Н-3П")

    run.run(14 * MINUTE)
    assert (tracks(run), waiting(run)) == ([("2001", "arrival", "a:3П")], ["manual_hold"])

    run.run_until_empty(at_most=60 * MINUTE)


def test_a_cancelled_route_is_not_set_again_at_once():
    run = running()
    run.run(20 * MINUTE, until=lambda: "a:Н-IП" in run.state["routes"])
    run.run(5)

    run.command("cancel_route", route="a:Н-IП")
    run.run(4 * MINUTE)

    assert "a:Н-IП" not in run.state["routes"]
    run.run_until_empty(at_most=60 * MINUTE)


def test_a_signal_closed_by_hand_stays_closed_until_it_is_cleared_by_hand():
    run = running()
    run.run(20 * MINUTE, until=lambda: "a:Н-IП" in run.state["routes"])
    run.command("close_signal", signal="a:Н")

    run.run(30 * MINUTE)
    assert waiting(run) == ["signal_closed"]

    run.command("clear_signal", signal="a:Н")
    run.run_until_empty(at_most=60 * MINUTE)


def test_a_switch_thrown_by_hand_is_not_thrown_back():
    run = running()
    run.run(6 * MINUTE - 30)
    run.command("throw_switch", switch="a:1", position="minus")

    run.run(15 * MINUTE)

    assert tracks(run)[0][2] == "a:3П"


def test_a_train_too_long_for_the_loop_is_not_put_there():
    line = line_named("loops", "3П 1050", "3П 600")
    run = running({"2001": ["a 00:10-00:20 3П", "b 00:30"]}, line)

    run.run(18 * MINUTE)

    assert tracks(run) == [("2001", "arrival", "a:IП")]


HALT = "[[west, Н>, НП 99, <Ч1, IП 900, Н1>, ЧП 99, <Ч, east]]"
TWO_HALTS = (
    "lines:",
    f"  - {{name: h, km: 24, tracks: {HALT}}}\n  - {{name: i, km: 30, tracks: {HALT}}}\n"
    "  - {name: c, km: 36, switches: [1, 2], tracks: *loop}\nlines:",
    "{from: b.east, to: boundary",
    "{from: b.east, to: h.west, blocks: 3}\n  - {from: h.east, to: i.west, blocks: 3}\n"
    "  - {from: i.east, to: c.west, blocks: 3}\n  - {from: c.east, to: boundary",
)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("edits", "last"), [((), "b"), (TWO_HALTS, "c")], ids=["loops", "halts"])
def test_a_single_line_from_boundary_to_boundary_never_deadlocks(edits, last, seed):
    chance, trains = random.Random(seed), {}
    for number in range(2001, 2011):
        minute = chance.randrange(10, 40)
        ends = ("a", last) if number % 2 else (last, "a")
        trains[str(number)] = [f"{ends[0]} 00:{minute}", f"{ends[1]} 00:{minute + 10}"]
    run = running(trains, line_named("loops", *edits))

    run.run(45 * MINUTE)
    run.run_until_empty(at_most=10 * 60 * MINUTE)

    assert len(run.happened("left")) == 10

"""A takeover hides the whole district for some seconds, wherever the trains are."""

import random

import pytest

from peregon.graph.schedule import Schedule
from peregon.graph.timetable import Stop, Timetable, TimetableTrain
from tests.support.inspector import InspectedRun
from tests.support.lines import MIDNIGHT, line_named, schedule_of

LINE = line_named("short")


@pytest.mark.parametrize("begins", range(25, 100, 5))
def test_a_train_keeps_every_pass_even_if_it_leaves_the_district_unseen(begins):
    stops = tuple(Stop(station, 50 + 25 * n, 50 + 25 * n) for n, station in enumerate("abc"))
    train = TimetableTrain("6001", stops, length=30)
    run = InspectedRun(LINE, Schedule(LINE, Timetable((train,))), MIDNIGHT + 3 * 3600)  # in UTC

    run.run(begins)
    for post in LINE.posts:
        run.loop.disconnect(post)
    run.run(15)
    for post in LINE.posts:
        run.loop.connect(post)
    run.run_until_empty(at_most=600)

    left = [event.station for _, event in run.recorded if event.kind != "arrival"]
    assert (left, {number for number, _ in run.recorded}) == (list("abc"), {"6001"})
    assert run.state["trains"] == []


def every_minute(trains):
    def stops(start):
        return tuple(Stop(s, start + 25 * n, start + 25 * n) for n, s in enumerate("abc"))

    booked = (
        TimetableTrain(str(6001 + 2 * k), stops(46 + 60 * k), length=30) for k in range(trains)
    )
    return InspectedRun(LINE, Schedule(LINE, Timetable(tuple(booked))), MIDNIGHT + 3 * 3600)


def passes(run):
    return sorted((n, event.station) for n, event in run.recorded if event.kind != "arrival")


@pytest.mark.parametrize("seed", range(4))
def test_trains_get_their_own_numbers_though_no_outage_leaves_time_to_believe_one(seed):
    run, chance = every_minute(6), random.Random(seed)
    for _ in range(40):
        run.run(chance.randint(1, 5))
        for post in LINE.posts:
            run.loop.disconnect(post)
        run.run(chance.choice([1, 3, 5, 11]))
        for post in LINE.posts:
            run.loop.connect(post)
    run.run(300)

    assert passes(run) == [(str(n), station) for n in range(6001, 6013, 2) for station in "abc"]


def test_a_late_train_does_not_shift_the_numbers_of_those_behind_it():
    run = every_minute(4)
    run.railway.neighbours.delays["6001"] = 35
    run.run(420)

    errors, missing, invented = run.graph_errors()
    assert (len(errors), missing, invented) == (12, [], [])


@pytest.mark.parametrize("returning", ["abc", "cba"])
@pytest.mark.parametrize("failing", ["abc", "cba"])
@pytest.mark.parametrize("under", [("a-b:5П", "b:НП"), ("b:ЧП", "b-c:1П"), ("b-c:5П", "c:НП")])
def test_a_train_under_two_posts_stays_one_train_in_whatever_order_they_return(
    under, failing, returning
):
    line = line_named("single")
    run = InspectedRun(line, schedule_of(line, {"2001": ["a 00:05", "b 00:15", "c 00:25"]}))
    run.run(1800, until=lambda: all(map(run.railway.equipment.occupied, under)))
    for post in failing:
        run.loop.disconnect(post)
    run.run(2)
    for post in returning:
        run.loop.connect(post)
    run.run(10)

    (train,) = run.state["trains"]
    assert (train["number"], set(under) <= set(train["sections"])) == ("2001", True)

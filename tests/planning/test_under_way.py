"""A plan made at any moment of a train's run, with its tail in a throat too."""

from math import inf

import pytest

from peregon.planning.model import Model
from peregon.planning.solver.checker import faults_of
from peregon.planning.solver.solve import solve_in_rounds
from peregon.planning.traffic import traffic_of
from tests.planning.test_planning import Desk, expected, meets
from tests.support.lines import line_named

LONG_LOOPS = line_named("single", "3П 500", "3П 1050", "platforms: [3П]", "platforms: [IП, 3П]")
# The passenger train catches the freight train up, and would gladly have come in first.
FOLLOWERS = {
    "2001": ["a 00:20", "b 00:30-00:45", "c 00:56"],
    "1": ["a 00:27", "b 00:34", "c 00:41"],
}


def looks(desk, first, last, every=10):
    """The forecast every so many seconds, between two minutes."""
    for seconds in range(first * 60, last * 60, every):
        desk.until(seconds / 60)
        yield desk.look()["forecast"]


@pytest.mark.parametrize("numbers", [("2001", "2002"), ("6001", "2002"), ("6001", "6002")])
def test_opposing_trains_that_draw_in_at_once_keep_their_meet(numbers):
    ways = (
        ["a 00:20-00:21", "b 00:32-00:34", "c 00:45"],
        ["c 00:20-00:21", "b 00:32-00:34", "a 00:45"],
    )
    desk = Desk(dict(zip(numbers, ways, strict=True)), line=LONG_LOOPS)

    assert {station for f in looks(desk, 26, 36) for station in meets(f)} == {"b"}
    desk.finish(70)


def test_a_train_that_draws_into_a_loop_frees_the_throat_before_it_leaves():
    desk = Desk({"6001": ["a 00:20-00:40 3П", "b 00:50", "c 01:00"]})
    trains = desk.district.tracker.roster.trains
    while not any(train.head.section == "a:3П" for train in trains.values()):
        desk.run.run(2)
    model = Model(traffic_of(desk.district, desk.run.railway.now), desk.run.line)
    (course,) = model.courses
    held = [part.seconds + part.holds["a:1СП"] for part in course.parts if "a:1СП" in part.holds]

    assert "a:1СП" in course.journey.place.sections
    assert len(held) == 1 and held[0] < 60
    assert "a:1СП" not in next(part for part in course.parts if part.kind == "track").holds


@pytest.mark.parametrize("number", ["1", "6001"])
@pytest.mark.parametrize("late", [0, 15])
@pytest.mark.parametrize("track", ["IП", "3П"])
def test_a_stopping_train_is_forecast_to_half_a_minute(number, late, track):
    stops = [f"a 00:10-00:12 {track}", f"b 00:24-00:26 {track}", f"c 00:38-00:40 {track}"]
    desk = Desk({number: stops}, line=LONG_LOOPS)
    if late:
        desk.delay(number, late)
    forecast = desk.look()["forecast"]
    desk.finish(70)

    for station in "abc":
        assert expected(forecast, number, station) == pytest.approx(
            desk.real(number, station), abs=0.5
        )


def test_a_follower_is_not_sent_through_a_loop_to_lose_time():
    desk = Desk(FOLLOWERS)
    desk.until(21)  # the freight train has just left a
    desk.look()
    desk.finish(70)

    assert desk.tracks("1")["a"] == "a:IП"


def test_checks_behind_a_slower_train_add_up_to_one_conflict():
    line = line_named("single", "\nlines:", "\ntrains: {freight: {speed: 30}}\nlines:")
    trains = {"2001": ["a 00:20", "b 00:40", "c 01:00"], "1": ["a 00:34", "b 00:41", "c 00:48"]}
    desk = Desk(trains, line=line)
    trial = desk.try_out({"type": "meet", "train": "2001", "other": "1", "station": "c"})
    conflicts = trial["forecast"]["conflicts"]
    behind = [c["message"] for c in conflicts if (c["kind"], c["station"]) == ("following", "c")]

    assert behind == ["1 waits 8 min outside Ельня from 00:57: 2001 is on the line ahead."]


def test_an_order_is_found_in_a_tight_corner():
    """Each of four trains can move only after another has."""
    trains = {
        "2000": ["c 00:23", "b 00:33", "a 00:43"],
        "13": ["a 00:25-00:27", "b 00:37-00:39", "c 00:49"],
        "6004": ["c 00:35-00:36", "b 00:46-00:47", "a 00:57-00:59"],
        "2007": ["a 00:42", "b 00:52", "c 01:02"],
    }
    desk = Desk(trains, mode="advise", line=LONG_LOOPS)
    desk.accept(desk.look()["proposal"])
    desk.until(30)
    desk.delay("13", 22)
    desk.until(40)
    problem = Model(traffic_of(desk.district, desk.run.railway.now), desk.run.line).problem

    for seed in range(10):
        assert faults_of(solve_in_rounds(problem, 0, inf, seed), problem) == []

"""Trains come in when the neighbour sends them, whatever order would suit the plan."""

import pytest

from peregon.protocol.training import AddTrain
from tests.planning.test_planning import Desk, expected
from tests.planning.test_under_way import FOLLOWERS, LONG_LOOPS
from tests.support.shift import at


def test_a_faster_train_overtakes_inside_the_district_and_not_before_it():
    desk = Desk(FOLLOWERS)
    desk.until(5)
    forecast = desk.look()["forecast"]
    desk.finish(70)

    assert [meeting["kind"] for meeting in forecast["meetings"]] == ["overtake"]
    assert expected(forecast, "2001", "a") == pytest.approx(desk.real("2001", "a"), abs=1)
    assert expected(forecast, "1", "c") == pytest.approx(desk.real("1", "c"), abs=1)


def test_a_late_train_keeps_no_follower_outside_under_an_accepted_plan():
    desk = Desk(
        {"2001": ["a 00:20", "b 00:30", "c 00:40"], "2003": ["a 00:40", "b 00:50", "c 01:00"]},
        mode="advise",
    )
    desk.accept(desk.look()["proposal"])
    desk.delay("2001", 45)
    view = desk.look()
    desk.finish(100)

    assert (view["status"], view["forecast"]["conflicts"]) == ("following", [])
    assert expected(view["forecast"], "2003", "c") == pytest.approx(desk.real("2003", "c"), abs=1)


def test_no_train_is_let_in_when_the_plan_needs_every_track_for_trains_that_leave():
    trains = {
        "6004": ["c 00:20", "b 00:30", "a 00:40-00:42"],
        "2006": ["c 00:24", "b 00:34", "a 00:44"],
        "21": ["a 00:47", "b 00:57", "c 01:07"],
    }
    desk = Desk(trains, line=LONG_LOOPS)
    track = {"type": "track", "train": "2006", "station": "a", "track": "3П"}
    possession = {"type": "possession", "object": "west", "start": at(42), "end": at(62)}
    desk.accept(desk.try_out(track, possession))
    desk.finish(110)

    assert len(desk.run.happened("left")) == 3


@pytest.mark.parametrize("mode", ["off", "automatic"])
def test_a_train_of_unknown_length_is_kept_out_of_a_short_loop(mode):
    desk = Desk({"2002": ["c 00:16", "b 00:26", "a 00:36"]}, mode=mode)
    desk.until(12)
    desk.instructor.act(AddTrain(number="3001", line_track="west"))
    desk.finish(100)

    assert desk.tracks("9001")["b"] == "b:IП"

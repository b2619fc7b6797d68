"""A station whose post does not answer, and a planner that has no answer."""

import pickle

from peregon.planning import worker
from peregon.planning.solver.problem import NoSolution
from tests.planning.test_planning import Desk, expected, meets

THROUGH = {"2001": ["a 00:20", "b 00:30", "c 00:40"]}


def test_a_silent_station_holds_trains_in_the_forecast_until_it_answers():
    desk = Desk(THROUGH)
    desk.until(10)
    desk.run.loop.disconnect("c")
    desk.until(42)
    forecast = desk.look()["forecast"]
    (conflict,) = forecast["conflicts"]

    assert conflict["message"].endswith("the station's post does not answer.")
    assert expected(forecast, "2001", "c") > 52
    desk.run.loop.connect("c")
    desk.finish(60)
    assert desk.real("2001", "c") < 47


def test_a_link_that_drops_for_a_moment_changes_no_plan():
    desk = Desk()
    desk.until(24)
    desk.run.loop.disconnect("b")
    desk.until(24.5)
    forecast = desk.look()["forecast"]

    assert (meets(forecast), forecast["conflicts"]) == (["b"], [])


def test_trains_get_through_after_the_station_of_their_meet_was_silent():
    desk = Desk()
    desk.until(18)
    desk.run.loop.disconnect("b")
    desk.until(50)
    assert desk.look()["status"] == "following"
    desk.run.loop.connect("b")
    desk.finish(90)

    assert len(desk.run.happened("left")) == 2


def test_a_failure_is_told_in_both_languages(monkeypatch):
    def give_up(question, line):
        raise NoSolution("no order was found")

    desk = Desk()
    monkeypatch.setattr(worker, "plan_round", give_up)
    desk.adviser.fail(pickle.loads(pickle.dumps(worker.answer(None, desk.run.line))))
    view = desk.adviser.view()

    assert view["failure"] == "no order was found"
    assert view["failure_ru"].startswith("не найден порядок")

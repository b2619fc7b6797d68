import random
from functools import partial

import pytest

from peregon.cli.planned_loop import PlannedLoop
from peregon.district.paperwork.access import Declined
from peregon.district.paperwork.planning import note_delay
from peregon.planning.worker import answer
from peregon.protocol.papers.base import BadPaper
from peregon.protocol.papers.marks import Closure, Restriction
from peregon.protocol.plan import PINS, DelayNotice
from peregon.protocol.times import to_seconds
from peregon.protocol.training import AddTrain, Break, DelayTrain
from peregon.simulator.instructor import Instructor
from peregon.simulator.railway import LONGEST_STEP
from tests.support.inspector import InspectedRun
from tests.support.lines import MIDNIGHT, line_named, schedule_of
from tests.support.panel import DISPATCHER
from tests.support.shift import at

LINE = line_named("single")
# They are booked to meet at the middle station.
MEET = {
    "6001": ["a 00:20-00:22", "b 00:32-00:36", "c 00:46-00:47"],
    "2002": ["c 00:23", "b 00:33", "a 00:44"],
}


class Desk:
    def __init__(self, trains=MEET, mode="automatic", line=LINE):
        self.run = InspectedRun(line, schedule_of(line, trains))
        self.district, self.loop = self.run.district, PlannedLoop(self.run.loop, 120)
        self.adviser, self.instructor = self.loop.adviser, Instructor(self.run.railway, 1, print)
        self.district.autodispatcher.set_mode(mode)

    def until(self, minutes):
        self.loop.run_until(MIDNIGHT + minutes * 60, self.run.inspect)

    def look(self):
        self.loop.plan()
        assert self.adviser.failure is None
        return self.adviser.view()

    def delay(self, number, minutes):
        self.instructor.act(DelayTrain(number=number, minutes=minutes))
        notice = DelayNotice(number=number, minutes=minutes)
        self.loop.write(partial(note_delay, notice, self.district.tracker, "ДНЦ"), "ДНЦ")

    def mark(self, mark):
        self.loop.write(partial(self.district.paperwork.add_mark, mark, {}, DISPATCHER), "ДНЦ")

    def try_out(self, *pins):
        self.look()
        question = self.adviser.trial(PINS.validate_python(pins), self.run.railway.now)
        return self.adviser.tried(answer(question, self.run.line), question)

    def accept(self, proposal):
        self.loop.write(partial(self.adviser.accept, proposal["id"], "ДНЦ"), "ДНЦ")

    def real(self, number, station):
        """Minutes after midnight at which it left or passed."""
        own = [h for h in self.run.railway.happenings if (h.number, h.station) == (number, station)]
        return (own[-1].time - MIDNIGHT) / 60

    def tracks(self, number):
        return {e.station: e.track for train, e in self.run.recorded if train == number}

    def finish(self, minutes=120):
        self.until(minutes)
        assert self.run.railway.trains == self.run.railway.neighbours.waiting == []


def meets(forecast):
    return [meeting["station"] for meeting in forecast["meetings"]]


def expected(forecast, number, station):
    (thread,) = (thread for thread in forecast["trains"] if thread["number"] == number)
    times = [event["time"] for event in thread["events"] if event["station"] == station]
    return (to_seconds(times[-1]) - MIDNIGHT) / 60


def test_an_undisturbed_forecast_comes_true_on_tracks_that_suit_the_trains():
    desk = Desk()
    forecast = desk.look()["forecast"]
    desk.finish()

    assert (meets(forecast), forecast["conflicts"]) == (["b"], [])
    for number in MEET:
        for station in "abc":
            assert expected(forecast, number, station) == pytest.approx(
                desk.real(number, station), abs=1
            )
    assert (desk.tracks("6001")["b"], desk.tracks("2002")["b"]) == ("b:3П", "b:IП")
    assert desk.real("6001", "b") * 60 >= 36 * 60 - LONGEST_STEP, "it never leaves early"
    assert desk.run.alarms == {}


def test_a_delay_shows_a_conflict_and_the_meet_moves_only_when_that_is_accepted():
    desk = Desk(mode="advise")
    desk.accept(desk.look()["proposal"])
    desk.until(10)
    desk.delay("2002", 25)
    view = desk.look()
    (conflict,), proposal = view["forecast"]["conflicts"], view["proposal"]

    assert conflict["message"].startswith("6001 waits 2") and conflict["kind"] == "meet"
    assert proposal["changes"][0]["message"] == "6001 meets 2002 at Ельня, not at Дубки."
    assert (meets(view["forecast"]), meets(proposal["forecast"])) == (["b"], ["c"])
    assert proposal["saved"] > 20
    desk.until(15)
    assert desk.look()["proposal"]["id"] == proposal["id"]
    desk.accept(proposal)
    desk.finish()
    assert desk.real("6001", "b") < 37


def test_a_train_that_comes_sooner_than_was_reported_is_still_itself():
    desk = Desk()
    notice = DelayNotice(number="6001", minutes=40)
    desk.loop.write(partial(note_delay, notice, desk.district.tracker, "ДНЦ"), "ДНЦ")
    desk.until(21)
    forecast = desk.look()["forecast"]

    assert sorted(thread["number"] for thread in forecast["trains"]) == ["2002", "6001"]
    assert expected(forecast, "6001", "a") < 25


def test_a_trivial_gain_changes_no_plan():
    desk = Desk(mode="advise")
    desk.accept(desk.look()["proposal"])
    desk.delay("2002", 1)

    assert desk.look()["proposal"] is None


@pytest.mark.parametrize(
    ("pin", "is_kept"),
    [
        (
            {"type": "meet", "train": "6001", "other": "2002", "station": "a"},
            lambda d: d.real("6001", "a") > d.real("2002", "b") + 5,
        ),
        (
            {"type": "track", "train": "6001", "station": "c", "track": "3П"},
            lambda d: d.tracks("6001")["c"] == "c:3П",
        ),
        (
            {"type": "departure", "train": "2002", "station": "c", "time": at(50)},
            lambda d: d.real("2002", "c") >= 50,
        ),
        (
            {"type": "possession", "object": "b-c", "start": at(20), "end": at(55)},
            lambda d: min(d.real("2002", "c"), d.real("6001", "b")) >= 55,
        ),
    ],
)
def test_a_pin_is_tried_first_and_then_kept(pin, is_kept):
    desk = Desk()
    before = desk.look()["forecast"]
    trial = desk.try_out(pin)
    assert (desk.look()["pins"], meets(desk.look()["forecast"])) == ([], meets(before))

    desk.accept(trial)
    assert len(desk.look()["pins"]) == 1
    desk.finish()
    assert is_kept(desk)
    assert desk.look()["pins"] == []


OVERTAKE = {"2001": ["a 00:20", "b 00:30", "c 00:40"], "1": ["a 00:24", "b 00:30", "c 00:36"]}


@pytest.mark.parametrize("station", "abc")
def test_a_pinned_overtake_happens_there_and_no_sooner(station):
    desk = Desk(OVERTAKE)
    trial = desk.try_out({"type": "meet", "train": "2001", "other": "1", "station": station})
    desk.accept(trial)
    desk.finish(70)

    assert meets(trial["forecast"]) == [station]
    assert next(s for s in "abc" if desk.real("1", s) < desk.real("2001", s)) == station


def test_a_manual_route_wins_over_a_pinned_overtake():
    desk = Desk(OVERTAKE)
    desk.accept(desk.try_out({"type": "meet", "train": "2001", "other": "1", "station": "c"}))
    desk.run.command("set_route", route="a:Н-3П")
    desk.run.command("set_route", route="a:Н1-Ч")
    desk.until(26)
    view = desk.look()
    desk.finish(70)

    assert (view["status"], view["pins"]) == ("following", [])
    assert desk.real("1", "c") < 40


def test_a_new_pin_never_pushes_an_accepted_one_out():
    desk = Desk()
    desk.accept(desk.try_out({"type": "meet", "train": "6001", "other": "2002", "station": "b"}))
    on_main = [{"type": "track", "train": n, "station": "b", "track": "IП"} for n in MEET]

    with pytest.raises(BadPaper, match="cannot be kept"):
        desk.try_out(*desk.look()["pins"], *on_main)


def test_a_pin_that_comes_too_late_says_so():
    desk = Desk()
    desk.until(28)
    with pytest.raises(BadPaper, match="no more to do at Липки"):
        desk.try_out({"type": "meet", "train": "6001", "other": "2002", "station": "a"})
    desk.until(31)
    with pytest.raises(BadPaper, match="cannot be kept"):
        desk.try_out({"type": "track", "train": "6001", "station": "b", "track": "IП"})


def test_the_forecast_respects_closures_restrictions_and_blocks():
    desk = Desk({"2001": ["a 00:20", "b 00:30", "c 00:40"]})
    desk.mark(Closure(object="b-c", end=at(60)))
    desk.mark(Restriction(object="a-b", speed=40))
    desk.run.command("block", object="a:IП", reason="ремонт")
    forecast = desk.look()["forecast"]
    desk.until(50)

    assert [conflict["kind"] for conflict in forecast["conflicts"]] == ["closure"]
    assert expected(forecast, "2001", "c") > 70
    assert desk.tracks("2001")["a"] == "a:3П"
    first = next(e for e in forecast["trains"][0]["events"] if e["station"] == "b")
    assert (to_seconds(first["time"]) - MIDNIGHT) / 60 == pytest.approx(
        desk.real("2001", "b"), abs=1.5
    )


def test_a_manual_route_wins_and_the_plan_follows_it():
    desk = Desk()
    desk.until(5)
    stale = desk.try_out({"type": "track", "train": "6001", "station": "a", "track": "IП"})
    desk.run.command("set_route", route="a:Н-3П")
    desk.until(21)
    view = desk.look()

    assert view["status"] == "following"
    assert view["forecast"]["trains"][0]["events"][0]["track"] == "a:3П"
    with pytest.raises(Declined):
        desk.accept(stale)
    desk.finish()


def test_the_plan_goes_round_a_switch_that_will_not_move():
    desk = Desk({"6001": ["a 00:20-00:22 3П", "b 00:32-00:33", "c 00:43"]})
    desk.instructor.act(Break(object="a:1", fault="jammed"))
    desk.finish(70)

    assert desk.tracks("6001")["a"] == "a:IП"


def test_with_no_planner_simple_route_setting_takes_over():
    desk = Desk()
    desk.until(1)
    desk.instructor.act(AddTrain(number="3001", line_track="west"))
    desk.run.run(600, until=lambda: desk.district.autodispatcher.status == "replanning")
    desk.run.run(25)

    assert desk.district.autodispatcher.status == "none"
    desk.run.run_until_empty(7200)


@pytest.mark.parametrize("seed", range(2))
def test_a_crowded_line_with_unannounced_delays_never_deadlocks(seed):
    chance, trains = random.Random(seed), {}
    for index in range(6):
        start, stations = 10 + 9 * index, "abc" if index % 2 else "cba"
        times = (f"{m // 60:02}:{m % 60:02}" for m in (start, start + 10, start + 20))
        trains[str(chance.choice((20, 6000)) + index)] = [
            f"{s} {t}" for s, t in zip(stations, times, strict=True)
        ]
    desk = Desk(trains)
    for minute in (20, 35, 50):
        desk.until(minute)
        for train in desk.run.railway.trains[:1]:
            desk.instructor.act(DelayTrain(number=train.run.number, minutes=chance.randint(3, 12)))
    desk.finish(170)

    assert len(desk.run.happened("left")) == 6

"""Intervals and allowances that a line file states, in the forecast and on the ground."""

import random
from itertools import combinations

import pytest

from peregon.planning.model import Model
from peregon.planning.traffic import traffic_of
from peregon.protocol.times import to_seconds
from tests.planning.test_planning import Desk, expected
from tests.support.lines import MIDNIGHT, line_named

SEMI_AUTOMATIC = "to: b.west,", "to: b.west, system: semi_automatic,"
MEET = {"2001": ["a 00:10", "b 00:20", "c 00:30"], "2002": ["c 00:10", "b 00:20", "a 00:30"]}
FOLLOW = {"2001": ["a 00:10", "b 00:20", "c 00:30"], "2003": ["a 00:16", "b 00:26", "c 00:36"]}


def stating(text, *edits):
    return line_named("single", "stations:", f"{text}\nstations:", *edits)


def stays(forecast, station):
    """Each train's number, arrival and departure in minutes, in order of arrival."""
    found = []
    for thread in forecast["trains"]:
        events = (event for event in thread["events"] if event["station"] == station)
        if times := [(to_seconds(event["time"]) - MIDNIGHT) / 60 for event in events]:
            found.append((thread["number"], times[0], times[-1]))
    return sorted(found, key=lambda stay: stay[1])


def just(least):
    """No less than the interval, and no more than a minute over."""
    return pytest.approx(least + 0.49, abs=0.51)


def test_a_crossing_is_forecast_and_worked_to_its_interval():
    desk = Desk(MEET, line=stating("intervals: [{arrival: 4, crossing: 3}]", "3П 500", "3П 1050"))
    forecast = desk.look()["forecast"]
    (waits, came, leaves), (other, passes, _) = stays(forecast, "b")
    desk.until(32)

    assert (passes - came, leaves - passes) == (just(4), just(3))
    assert [conflict["kind"] for conflict in forecast["conflicts"]].count("meet") >= 1
    real = [h.time / 60 for h in desk.run.railway.happenings if h.station == "b"]
    assert 4 <= real[1] - real[0] < 6, "it is checked at the entry signal, which clears no sooner"
    # The centre times a pass from track circuits, to within a few seconds.
    assert desk.real(waits, "b") - desk.real(other, "b") == pytest.approx(3.4, abs=0.6)


def test_a_headway_is_forecast_and_worked_to():
    desk = Desk(FOLLOW, line=stating("intervals: [{station: a, side: b, headway: 12}]"))
    (_, _, first), (_, _, second) = stays(desk.look()["forecast"], "a")
    desk.until(26)

    assert second - first == just(12)
    assert desk.real("2003", "a") - desk.real("2001", "a") == pytest.approx(12.4, abs=0.6)


def test_a_follower_waits_for_a_semi_automatic_line():
    forecast = Desk(FOLLOW, line=stating("intervals: [{following: 5}]", *SEMI_AUTOMATIC)).look()

    assert stays(forecast["forecast"], "a")[1][2] - stays(forecast["forecast"], "b")[0][1] == just(
        5
    )


def test_stated_allowances_lengthen_the_runs_beside_a_stop():
    def runs(line, stop):
        trains = {"1": ["a 00:10 IП", f"b {stop} IП", "c 00:40 IП"]}
        forecast = Desk(trains, line=line).look()["forecast"]
        ((_, arrival, departure),) = stays(forecast, "b")
        return arrival - expected(forecast, "1", "a"), expected(forecast, "1", "c") - departure

    edit = "    platforms: [3П]", "    platforms: [IП]"
    line = stating("allowances: {passenger: {start: 3, stop: 2}}", *edit)
    into, out_of = runs(line, "00:17")

    assert runs(line, "00:17-00:25") == pytest.approx((into + 2, out_of + 3), abs=0.05)


@pytest.mark.parametrize("seed", range(2))
def test_a_crowded_forecast_keeps_every_interval(seed):
    chance, trains = random.Random(seed), {}
    for index in range(8):
        start, stations = 10 + 6 * index + chance.randrange(5), "abc" if index % 2 else "cba"
        times = (f"{m // 60:02}:{m % 60:02}" for m in (start, start + 10, start + 20))
        trains[str(chance.choice((20, 6000)) + index)] = list(
            map(" ".join, zip(stations, times, strict=True))
        )
    line = stating("intervals: [{arrival: 3, crossing: 2, headway: 7}]")
    forecast = Desk(trains, line=line).look()["forecast"]

    for station in "abc":
        assert len(stays(forecast, station)) == len(trains)
        for (first, came, left), (second, comes, leaves) in combinations(
            stays(forecast, station), 2
        ):
            if int(first) % 2 == int(second) % 2:
                assert min(comes - came, abs(leaves - left)) > 6.98
            else:
                assert comes - came > 2.98
                assert not 0 <= left - comes < 1.98


def test_with_nothing_stated_the_problem_holds_only_track():
    desk = Desk(MEET)
    model = Model(traffic_of(desk.district, MIDNIGHT), desk.run.line)
    held = {name for train in model.problem.trains for op in train for name in op.resources}

    assert held <= desk.run.line.sections.keys()

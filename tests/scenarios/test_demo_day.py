"""The demo district, with its automatic route setting, against the simulator's truth."""

import random
from dataclasses import replace
from itertools import permutations

import pytest

from peregon.example import TIMETABLE_FILE
from peregon.formats.timetable_csv import read_timetable
from peregon.graph.schedule import Schedule
from peregon.graph.timetable import DAY, Timetable
from peregon.line.objects import BlockSystem
from tests.support.inspector import InspectedRun
from tests.support.lines import MIDNIGHT, line_named

LINE = line_named("demo")
TIMETABLE = read_timetable(TIMETABLE_FILE)
HOUR = 3600


def assert_sound(run):
    errors, missing, invented = run.graph_errors()
    assert (missing, invented) == ([], [])
    assert errors
    assert not run.happened("derailed")
    assert len(run.happened("left")) == len(run.happened("entered"))
    assert run.state["trains"] == []


def test_the_demo_district_is_what_it_claims_to_be():
    runs = Schedule(LINE, TIMETABLE).runs_between(MIDNIGHT, MIDNIGHT + DAY)
    together = [
        (stay.onward.direction is other.onward.direction)
        for first, second in permutations(runs, 2)
        for stay in first.calls
        if (other := second.call_at(stay.station, stay.arrival))
        and stay.arrival < other.arrival <= other.departure < stay.departure
    ]
    largest = [t for t in LINE.station_tracks if t.startswith("verkhneozyorsk:")]

    assert (len(LINE.stations), len(TIMETABLE.trains), len(largest)) == (9, 54, 6)
    assert {run.category for run in runs} == {"passenger", "suburban", "freight"}
    assert {track.single for track in LINE.line_tracks.values()} == {True, False}
    of_a_main_line = set(BlockSystem) - {BlockSystem.TWO_ASPECT}
    assert {track.system for track in LINE.line_tracks.values()} == of_a_main_line
    assert any(route.variant for route in LINE.routes.values())
    assert any(switch.auto_return for switch in LINE.switches.values())
    assert LINE.crossings and LINE.detectors and LINE.local_groups
    assert set(together) == {True, False}, "there are both overtakes and meets"


def test_a_whole_day_runs_safely_and_is_recorded_truly():
    run = InspectedRun(LINE, Schedule(LINE, TIMETABLE))

    run.run(DAY - 1)
    run.run_until_empty(at_most=4 * HOUR)

    assert_sound(run)
    assert {train.number for train in TIMETABLE.trains} == {h.number for h in run.happened("left")}
    assert {record["status"] for record in run.commands.values()} == {"done"}
    assert run.alarms == {}


def shuffled(seed, hours):
    """The day's trains thrown at random into a few hours, so that no planned meet holds."""
    chance, trains = random.Random(seed), []
    slots = {parity: chance.sample(range(600, hours * HOUR, 420), 12) for parity in (0, 1)}
    for train in chance.sample(TIMETABLE.trains, len(TIMETABLE.trains)):
        if free := slots[int(train.number) % 2]:
            shift = free.pop() - train.stops[0].arrival
            stops = [
                replace(stop, arrival=stop.arrival + shift, departure=stop.departure + shift)
                for stop in train.stops
            ]
            trains.append(replace(train, stops=tuple(stops)))
    return Timetable(tuple(trains))


@pytest.mark.parametrize("seed", range(3))
def test_traffic_beyond_the_capacity_of_the_single_line_never_deadlocks(seed):
    run = InspectedRun(LINE, Schedule(LINE, shuffled(seed, hours=3)))

    run.run(3 * HOUR)
    run.run_until_empty(at_most=12 * HOUR)

    assert_sound(run)
    assert len(run.happened("left")) == 24


def test_trains_keep_their_numbers_through_link_losses():
    run, chance = (
        InspectedRun(LINE, Schedule(LINE, TIMETABLE), MIDNIGHT + 6 * HOUR),
        random.Random(1),
    )

    for _ in range(60):
        post = chance.choice(list(LINE.posts)[1:-1])
        run.loop.disconnect(post)
        run.run(chance.choice([2, 20, 200]))
        run.loop.connect(post)
        run.run(120)
        truth = {train.run.number: train.pieces[-1].step.section for train in run.railway.trains}
        for train in run.state["trains"]:
            assert truth.get(train["number"], "gone") in (train["sections"][-1], "gone")
            assert not train["provisional"]
    run.run_until_empty(at_most=6 * HOUR)

    assert run.state["trains"] == []

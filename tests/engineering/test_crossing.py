import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from peregon.engineering.catalogue import Sources
from peregon.engineering.crossing import CALCULATION
from peregon.engineering.quantities import Impossible
from peregon.line.crossing_ways import signal_delay
from peregon.line.crossings import Zone, closing_delay, quickest_run
from tests.support.lines import line_named

BETWEEN = "{from: a.east, to: b.west, blocks: 4"
AT_STATION = "km: 10", "km: 10\n    level_crossings: [{name: П, section: ЧП, length: 25}]"


def worked(**more):
    return CALCULATION.run({"length": 25, "detection_delay": 2, "speed": 120} | more)


def routes(line, **more):
    sheet = CALCULATION.run(more, Sources(line))
    return {r["route"].english: r for r in sheet.table("routes").records()}


def test_the_worked_barrier_delay_and_warning_time():
    assert worked()["barrier_delay"] == 13
    assert worked()["warning_time"] == approx(36.1, abs=0.1)


@pytest.mark.parametrize(("speed", "metres"), [(120, 1213), (80, 809)])
def test_the_worked_approaches(speed, metres):
    assert worked(speed=speed)["approach_length"] == approx(metres, abs=1)


@pytest.mark.parametrize(
    ("metres", "speed", "warning", "delay"), [(1745, 120, 51.9, 0), (1556, 80, 69.5, 33)]
)
def test_the_worked_actual_warnings_and_closing_delays(metres, speed, warning, delay):
    sheet = worked(speed=speed, approach=metres)
    assert (sheet["actual_warning"], sheet["closing_delay"]) == (approx(warning, abs=0.1), delay)


def test_the_worked_approach_through_three_speed_zones():
    sheet = worked(approach="1079; 61; 317", approach_speeds="70; 50; 120")
    times = [step.value for step in sheet.steps if step.group == sheet.steps[4].group]
    assert times == approx([55.1, 4.4, 15.6, 75.1, 39], abs=0.1)
    assert sheet["closing_delay"] == 39


def test_the_worked_standing_start():
    sheet = worked(start="229 119", start_speeds="50 120")
    assert (sheet["time_from_rest"], sheet["signal_delay"]) == (approx(32.2, abs=0.1), 4)


def test_only_an_excess_above_twenty_seconds_delays_the_closing():
    assert [closing_delay(actual, 36.1) for actual in (30, 56.1, 56.2, 57.0)] == [0, 0, 20, 20]


def test_an_engine_does_not_speed_up_in_a_short_zone():
    def fastest(length):
        run = quickest_run([Zone(300, 40), Zone(length, 120), Zone(300, 40)])
        return max(stretch.leaving for stretch in run)

    assert fastest(200) == 40 and fastest(201) > 70


@settings(max_examples=30, derandomize=True, deadline=None)
@given(
    st.lists(st.builds(Zone, st.floats(1, 3000), st.floats(1, 250)), min_size=1, max_size=6),
    st.booleans(),
)
def test_a_run_covers_its_zones_and_never_beats_their_limits(zones, from_rest):
    run = list(quickest_run(zones, from_rest=from_rest))
    assert sum(s.length for s in run) == approx(sum(z.length for z in zones), abs=1e-3)
    assert sum(s.time for s in run) >= sum(z.length / (0.28 * z.limit) for z in zones) - 1e-3


def test_a_short_approach_is_a_fault_that_says_what_is_needed():
    (finding,) = worked(approach=1000).findings
    assert finding.flag == "fault" and "Lengthen it to 1213 m" in finding.text.english


@pytest.mark.parametrize(
    ("inputs", "field", "words"),
    [
        ({"length": ""}, "length", "Crossing length, m: no value is given"),
        ({"speed": None}, "speed", "Highest speed, km/h: no value is given"),
        ({"speed": 0}, "speed", "0 km/h is impossible"),
        ({"approach": "1 745"}, "approach_speeds", "one for each of the 2 zones"),
        ({"start": 90, "start_speeds": 140}, "start_speeds", "140 km/h is above"),
        ({"approach_speeds": 80}, "approach", "no value is given"),
        ({"crossing": "19 км"}, "crossing", "needs a line file"),
    ],
)
def test_what_is_missing_or_impossible_is_named(inputs, field, words):
    with pytest.raises(Impossible, match=words) as refusal:
        worked(**inputs)
    assert refusal.value.faults[0].field == field


def test_a_crossing_on_the_line_is_timed_from_a_joint_in_each_direction():
    edit = BETWEEN, BETWEEN[:-1] + "[1500, 2000, 800, 1300], level_crossings: [{name: П, block: 3}]"
    odd, even = routes(line_named("loops", *edit)).values()

    # 0.28 · 120 · 33.6 = 1130 m; half of its own block is not enough, so each takes the next.
    assert [row["approach_length"] for row in (odd, even)] == approx([1130, 1130], abs=1)
    assert [(row["actual_length"], row["closing_delay"]) for row in (odd, even)] == [
        (2400, 37),
        (1700, 0),
    ]


def test_a_station_crossing_delays_exit_signals_as_the_simulator_does_and_never_the_entry():
    line = line_named("loops", *AT_STATION)
    rows = routes(line)

    # 200 m from rest at 0.8 m/s² take 22.4 s of the 38.1 s.
    assert {name: row["signal_delay"] for name, row in rows.items()} == {
        "Н1 → Ч": 16,
        "Н3 → Ч": 16,
        "Ч → IП": None,
        "Ч → 3П": None,
    }
    assert [signal_delay(line.routes[route], line) for route in ("a:Н1-Ч", "a:Ч-IП")] == [16, 0]
    assert all(row["actual_length"] >= row["approach_length"] for row in rows.values())
    assert rows["Н3 → Ч"]["actual_warning"] > rows["Н1 → Ч"]["actual_warning"]


def test_a_crossing_just_outside_a_station_is_timed_for_each_departure():
    edit = BETWEEN, BETWEEN[:-1] + "[100, 2000, 2000], level_crossings: [{name: П, block: 1}]"
    rows = routes(line_named("loops", *edit))
    assert list(rows) == ["Н1 → Ч", "Н3 → Ч", "even direction"]
    assert rows["Н1 → Ч"]["signal_delay"] == 2  # 400 m take 31.6 s of the 33.6 s


def test_an_approach_that_leaves_the_plan_is_flagged():
    edit = (
        "id: west, blocks: 3",
        "id: west, blocks: [900, 1500], level_crossings: [{name: П, block: 1}]",
    )
    sheet = CALCULATION.run({}, Sources(line_named("loops", *edit)))
    assert [row.flag for row in sheet.table("routes").rows] == ["warning", None]
    assert "the plan ends" in sheet.findings[0].text.english


def test_an_industrial_line_warns_for_at_least_thirty_seconds():
    line = line_named("loops", *AT_STATION, "stations:", "profile: industrial\nstations:")
    short = {"length": 5, "detection_delay": 2}  # 27.2 s by the formula
    assert {row["warning_time"] for row in routes(line, **short).values()} == {30}
    assert CALCULATION.run(short | {"speed": 25}, Sources(line))["approach_length"] == approx(210)

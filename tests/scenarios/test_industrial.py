import pytest

from peregon.cli.loading import load_district
from peregon.example import INDUSTRIAL_FOLDER
from peregon.graph.schedule import Schedule
from peregon.line.file.faults import LineFileError
from peregon.line.file.reader import parse_line
from peregon.protocol.training import AddTrain, Fault
from peregon.protocol.values import TRAIN_ASPECTS
from peregon.simulator.instructor import Instructor
from tests.support.inspector import InspectedRun

FILE = INDUSTRIAL_FOLDER / "line.yaml"
LINE, SCHEDULE, _ = load_district(FILE)
ENTRY, EXIT, BLOCK = "otvalnaya:Н", "fabrichnaya:Н1", "fabrichnaya-otvalnaya:3"


def edited(old, new):
    text = FILE.read_text(encoding="utf-8")
    assert old in text
    return parse_line(text.replace(old, new))


def sides(run, signal):
    """Whether there are wheels in front of a signal, and beyond it."""
    before, axles = run.line.plan.before_signal[signal], run.railway.equipment.axles
    return axles[before.section] > 0, axles[before.turns[0].step.section] > 0


def aspect(run, signal):
    return run.state["objects"][signal]["aspect"]


def test_the_quarry_runs_on_red_and_green_with_a_true_graph_and_no_alarm():
    run, seen = InspectedRun(LINE, SCHEDULE), set()
    run.run(40 * 60, until=lambda: seen.update(run.railway.equipment.aspects.values()))

    errors, missing, invented = run.graph_errors()
    assert seen == {"stop", "green", "dark"}  # the dark ones face the way that the line is not set
    assert len(run.happened("left")) == 2
    assert (len(errors), missing, invented, run.alarms) == (7, [], [], {})


@pytest.mark.parametrize(
    ("signal", "under_the_train"),
    [
        (EXIT, "green"),
        (BLOCK, "green"),
        (ENTRY, "green"),
        ("karyernaya:Ч1", "stop"),
        ("fabrichnaya-otvalnaya:4", "stop"),
        ("otvalnaya:Ч", "stop"),
    ],
)
def test_a_signal_closes_behind_a_propelled_train_and_at_once_for_a_hauled_one(
    signal, under_the_train
):
    run, shown = InspectedRun(LINE, SCHEDULE), set()
    run.run(30 * 60, until=lambda: sides(run, signal)[0] and aspect(run, signal) == "green")
    run.run(5 * 60, until=lambda: sides(run, signal) == (True, True))
    while sides(run, signal)[0]:
        shown.add(aspect(run, signal))
        run.run(1)

    assert (shown, aspect(run, signal)) == ({under_the_train}, "stop")


def test_a_route_cannot_be_cancelled_under_a_propelled_train_though_its_signal_is_open():
    run = InspectedRun(LINE, SCHEDULE)
    run.run(30 * 60, until=lambda: sides(run, ENTRY) == (True, True))
    route = run.district.situation.standing.from_signal(ENTRY).route

    refusals = run.command("cancel_route", route=route.id)["refusals"]
    assert [refusal["code"] for refusal in refusals] == ["route_in_use"]
    assert aspect(run, ENTRY) == "green"


def test_a_circuit_that_fails_further_on_closes_the_signal_under_a_propelled_train():
    run = InspectedRun(LINE, SCHEDULE)
    run.run(30 * 60, until=lambda: sides(run, ENTRY) == (True, True))
    run.railway.faults.set("otvalnaya:3П", Fault.FALSE_OCCUPANCY, True)
    run.run(1)

    assert aspect(run, ENTRY) == "stop"


@pytest.mark.parametrize("signal", [EXIT, BLOCK, ENTRY])
def test_a_signal_that_stays_open_behind_a_propelled_train_raises_an_alarm(signal):
    run = InspectedRun(LINE, SCHEDULE)
    run.run(30 * 60, until=lambda: sides(run, signal) == (True, True))
    run.railway.faults.set(signal, Fault.FALSE_CLEAR, True)
    run.run(60, until=lambda: not sides(run, signal)[0])
    assert not run.alarms

    run.run(8)
    assert ("wrong_aspect", signal) in run.alarms


def test_a_two_aspect_signal_without_its_green_is_dark():
    run = InspectedRun(LINE, SCHEDULE)
    run.railway.faults.set(BLOCK, Fault.GREEN_LAMP, True)
    run.run(2)

    assert aspect(run, BLOCK) == "dark"
    assert aspect(run, "fabrichnaya-otvalnaya:5") in TRAIN_ASPECTS


def test_a_train_that_is_in_no_timetable_is_taken_to_be_the_lines_own():
    run = InspectedRun(LINE, Schedule(LINE))
    adding = AddTrain(number="3101", line_track="boundary-fabrichnaya")
    Instructor(run.railway, 1, print).act(adding)
    run.run(60)
    (train,) = run.district.tracker.roster.trains.values()
    run.command("set_train_number", train=train.id, number="3101")

    assert train.performance.length == 190


def test_the_profile_fills_in_only_what_the_file_leaves_out():
    def chosen(line):
        track = line.line_tracks["otvalnaya-karyernaya"]
        return line.timers.switch_throw, track.system, line.plan.steps_in[track.blocks[0]][0].speed

    own = edited("450]}", "450], system: three_aspect}")
    assert chosen(LINE) == (2.5, "two_aspect", 40)
    assert chosen(own) == (2.5, "three_aspect", 40)
    assert chosen(edited("trains:", "speed: 25\ntimers: {switch_throw: 5}\ntrains:"))[::2] == (
        5,
        25,
    )
    (crossing,) = edited("length: 8", "length: 3").crossings.values()
    assert (crossing.warning_time, crossing.approach_length) == (30, 336)


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("[450, 850, 450]", "[450, 150, 450]", "2П of Отвальная — Карьерная is 150 m, but"),
        ("[450, 850, 450]", "[450, 2700, 450]", "are 200 to 2600 m"),
        ("profile: industrial", "", "propelled only under 'profile: industrial'"),
    ],
)
def test_what_the_profile_forbids_is_named(old, new, fault):
    with pytest.raises(LineFileError, match=fault):
        edited(old, new)

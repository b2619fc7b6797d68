"""Lines whose stations share routes, with the instructor's trains."""

import json
import random

import pytest

from peregon.formats.plans import import_plan
from peregon.graph.schedule import Schedule
from peregon.protocol.training import AddTrain, CannotDo, RemoveTrain, TurnTrain
from peregon.simulator import saving
from peregon.simulator.instructor import Instructor
from tests.support.inspector import InspectedRun
from tests.support.lines import line_named, schedule_of
from tests.support.panel import OFFICER, Panel
from tests.support.shared_data import shared_file

LINE = line_named("plain")


def begin(line=LINE):
    run = InspectedRun(line, Schedule(line))
    return run, Instructor(run.railway, 1, lambda _: None)


def set_route(run, start, end):
    record = run.command("set_route", start=start, end=end)
    run.run(10)
    assert run.commands[record["id"]]["status"] == "done", run.commands[record["id"]]


def events(run):
    return [(event.station, event.kind) for _, event in run.recorded]


def test_a_train_runs_from_one_station_into_the_next_and_out_over_the_boundary():
    run, instructor = begin()
    assert instructor.view()["boundaries"] == ["1П", "2П", "DП"]
    instructor.act(AddTrain(number="6001", line_track="2П"))
    run.run(200)
    for start, end in (("S2", "S4"), ("S4", "S8"), ("S8", "S10")):
        set_route(run, start, end)
    run.run(600)

    assert events(run) == [("t", "departure"), ("l", "pass")]
    assert (run.state["trains"], run.state["routes"], run.alarms) == ([], {}, {})


def test_a_route_keeps_out_one_from_the_other_station_and_can_be_cancelled():
    run, _ = begin()
    set_route(run, "S1", "S4")

    assert run.command("set_route", start="S5", end="S3")["refusals"][0]["code"] == "hostile_route"
    record = run.command("cancel_route", route="S1-S4")
    run.run(15)
    assert run.commands[record["id"]]["status"] == "done"
    set_route(run, "S5", "S3")
    run.loop.disconnect("l")
    refusals = run.command("set_route", start="S2", end="S4")["refusals"]
    assert ("state_unknown", "BП") in {(r["code"], r["object"]) for r in refusals}


def test_a_train_is_turned_at_the_terminus_and_survives_a_restart_of_the_demo():
    run, instructor = begin()
    for start, end in (("S9", "S5"), ("S5", "S3"), ("S3", "1П")):
        set_route(run, start, end)
    instructor.act(AddTrain(number="6002", line_track="DП"))
    with pytest.raises(CannotDo, match="only when it stands"):
        instructor.act(TurnTrain(number="6002"))
    with pytest.raises(CannotDo, match="occupied, or locked"):
        instructor.act(AddTrain(number="6004", line_track="1П"))
    run.run(700)
    instructor.act(TurnTrain(number="6002"))
    set_route(run, "S1", "S4")
    run.run(300)

    assert events(run) == [("l", "pass"), ("t", "arrival"), ("t", "departure")]
    assert [train["sections"] for train in run.state["trains"]] == [["BП"]]
    saved = json.loads(json.dumps(saving.save(run.railway)))
    assert json.loads(json.dumps(saving.save(saving.restore(saved, LINE, Schedule(LINE))))) == saved
    instructor.act(RemoveTrain(number="6002"))
    run.run(10)
    assert run.state["trains"] == run.railway.trains == []


@pytest.mark.parametrize("name", ["gretz", "small_infra"])
def test_trains_sent_at_random_over_an_imported_plan_stay_apart_and_are_followed(name):
    line, chance = import_plan(shared_file(f"railjson/{name}.json")).line, random.Random(5)
    run, instructor = begin(line)
    for number, end in enumerate(instructor.view()["boundaries"][:5]):
        instructor.act(AddTrain(number=str(6001 + number), line_track=end))
    for _ in range(40):
        run.run(20)
        for train in run.state["trains"]:
            for refusal in train["waiting"]:
                if routes := line.routes_from.get(refusal["object"]):
                    run.command("set_route", route=chance.choice(routes).id)

    real = sorted([p.step.section for p in train.pieces][-1] for train in run.railway.trains)
    assert sorted(train["sections"][-1] for train in run.state["trains"]) == real
    assert not run.happened("derailed")
    assert run.recorded
    assert {kind for kind, _ in run.alarms} == set()


def test_a_timetable_can_be_laid_over_joined_stations_and_a_train_is_held_against_it():
    schedule = schedule_of(LINE, {"6001": ["t 00:01-00:02 1", "l 00:06"]})
    run = InspectedRun(LINE, schedule)
    Instructor(run.railway, 1, lambda _: None).act(AddTrain(number="6001", line_track="1П"))
    run.run(300)
    run.command("set_train_number", train=run.state["trains"][0]["id"], number="6001")
    set_route(run, "S1", "S4")
    run.run(120)

    assert [(train["run"], train["delay"]) for train in run.state["trains"]] == [
        ("2026-03-02/6001", 3)
    ]


def test_a_route_into_the_next_station_stays_the_dispatchers():
    panel = Panel(line_named("plain", "    km: 0\n", "    km: 0\n    control: autonomous\n"))

    assert panel.refusals("set_route", who=OFFICER, route="S1-S4") == {("dispatchers_route", "S1")}
    assert panel.refusals("set_route", route="S3-1П") == {("wrong_master", "t")}
    assert panel.refusals("set_route", route="S1-S4") == set()

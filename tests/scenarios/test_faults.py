"""Each fault, under traffic: the right alarm, and trains got through by the proper procedure."""

import pytest

from peregon.protocol.commands import SetRoute
from peregon.protocol.training import Fault
from tests.support.inspector import InspectedRun
from tests.support.lines import line_named, schedule_of

MINUTE = 60
TRAINS = {"2001": ["a 00:10", "b 00:18"], "12": ["b 00:50", "a 00:56"]}
TO_LOOP = {"2001": ["a 00:10-00:14 3П", "b 00:24"], "12": ["b 00:50", "a 00:56"]}
LINE = "{from: a.east, to: b.west, blocks: 4"
SEMI_AUTOMATIC = (LINE, f"{LINE}, system: semi_automatic")
FITTED = (
    *(
        LINE,
        f"{LINE}, detectors: [{{name: Д, block: 2}}], level_crossings: [{{name: П, block: 3}}]",
    ),
    *("km: 18", "km: 18\n    level_crossings: [{name: П, section: НП}]"),
)


class Shift(InspectedRun):
    def __init__(self, trains=TRAINS, edits=()):
        line = line_named("loops", *edits)
        super().__init__(line, schedule_of(line, trains))
        self.trains = trains

    def fault(self, object_id, fault, present=True):
        self.railway.faults.set(object_id, fault, present)

    def mend(self, object_id, fault):
        self.fault(object_id, fault, present=False)

    def until_alarm(self, kind, object_id):
        self.run(40 * MINUTE, until=lambda: (kind, object_id) in self.alarms)
        return self.alarms[kind, object_id]

    def until_train_on(self, section):
        self.run(40 * MINUTE, until=lambda: self.railway.equipment.axles[section])
        assert self.railway.equipment.axles[section]

    def do(self, kind, **fields):
        assert not self.command(kind, **fields)["refusals"]

    def finish(self, *alarms):
        """Every train gets through under its own number, and these were the only alarms."""
        self.run(60 * MINUTE, until=lambda: len(self.happened("left")) == len(self.trains))
        self.run_until_empty(at_most=60 * MINUTE)
        assert {happening.number for happening in self.happened("left")} == set(self.trains)
        recorded = {(number, event.station) for number, event in self.recorded}
        assert recorded == {(number, station) for number in self.trains for station in "ab"}
        assert not self.happened("derailed")
        assert set(self.alarms) == set(alarms)
        assert self.state["routes"] == {} and self.state["trains"] == []


def test_false_occupancy_of_a_switch_section():
    shift = Shift({"2001": TRAINS["2001"]})
    shift.fault("a:1СП", Fault.FALSE_OCCUPANCY)
    shift.until_alarm("false_occupancy", "a:1СП")
    assert shift.state["trains"] == []
    shift.until_train_on("west:3П")

    shift.responsible("auxiliary_throw", switch="a:1", position="minus")
    shift.responsible("calling_on", signal="a:Н")
    shift.until_train_on("a-b:1П")

    assert shift.state["routes"]["a:Н-3П"]["sections"] == ["a:1СП", "a:3П"]
    assert "keeps route Н → 3П locked" in shift.alarms["false_occupancy", "a:1СП"]["message"]
    shift.responsible("artificial_release", sections=["a:1СП", "a:3П"])
    shift.finish(("false_occupancy", "a:1СП"))
    assert sum(shift.state["stations"]["a"]["counters"].values()) == 3


def test_false_occupancy_of_a_track_sends_the_train_to_another():
    shift = Shift({"2001": TRAINS["2001"]})
    shift.fault("a:IП", Fault.FALSE_OCCUPANCY)
    shift.until_train_on("a:3П")
    shift.mend("a:IП", Fault.FALSE_OCCUPANCY)

    shift.finish(("false_occupancy", "a:IП"))


def test_false_occupancy_of_a_block():
    shift = Shift()
    shift.fault("a-b:3П", Fault.FALSE_OCCUPANCY)
    shift.until_train_on("east:3П")  # it stopped at the red block signal, and went on at sight
    shift.run(40 * MINUTE, until=lambda: any(t["waiting"] for t in shift.state["trains"]))

    shift.responsible("emergency_direction", line_track="a-b", direction="even")

    shift.finish(("false_occupancy", "a-b:3П"))


def test_a_circuit_that_stays_occupied_behind_a_train():
    shift = Shift({"2001": TRAINS["2001"]})
    shift.until_train_on("a-b:2П")
    shift.fault("a-b:2П", Fault.FALSE_OCCUPANCY)

    shift.finish(("false_occupancy", "a-b:2П"))


def test_an_axle_counter_that_miscounts():
    shift = Shift(edits=SEMI_AUTOMATIC)
    shift.until_train_on("a-b:3П")
    shift.fault("a-b", Fault.MISCOUNT)
    shift.until_train_on("east:1П")
    assert shift.command("change_direction", line_track="a-b", direction="even")["refusals"]

    shift.responsible("clear_line", line_track="a-b")

    shift.finish(("false_occupancy", "a-b:3П"))


@pytest.mark.parametrize("section", ["a:НП", "a:1СП", "a:IП", "a-b:2П"])
def test_loss_of_shunt(section):
    shift = Shift()
    shift.fault(section, Fault.LOSS_OF_SHUNT)

    assert "train 2001" in shift.until_alarm("loss_of_shunt", section)["message"]

    shift.finish(("loss_of_shunt", section))


@pytest.mark.parametrize("section", ["a:НП", "a:1СП"])
def test_a_route_that_sticks(section):
    shift = Shift()
    shift.fault(section, Fault.NO_RELEASE)
    assert "Н → IП has not released" in shift.until_alarm("route_stuck", section)["message"]

    shift.responsible("artificial_release", sections=shift.state["routes"]["a:Н-IП"]["sections"])
    shift.mend(section, Fault.NO_RELEASE)

    shift.finish(("route_stuck", section))


def test_a_signal_passed_at_danger():
    shift = Shift()
    shift.do("set_automation", station="a", enabled=False)
    shift.fault("a:Н", Fault.OVERRUN)
    assert "Train 2001" in shift.until_alarm("signal_passed", "a:Н")["message"]
    shift.run(2 * MINUTE)

    # It is past the signal, so it is brought in by an order, with the switch secured.
    shift.do("block", object="a:1", reason="проезд сигнала")
    shift.mend("a:Н", Fault.OVERRUN)
    shift.until_train_on("a:IП")
    shift.do("unblock", object="a:1")
    shift.do("set_automation", station="a", enabled=True)

    shift.finish(("signal_passed", "a:Н"))


def test_a_switch_that_loses_detection_closes_the_signal():
    shift = Shift()
    shift.until_train_on("west:2П")
    shift.fault("a:1", Fault.NO_DETECTION)
    shift.until_alarm("switch_undetected", "a:1")
    assert shift.state["objects"]["a:Н"]["aspect"] == "stop"

    shift.mend("a:1", Fault.NO_DETECTION)
    shift.run(2)
    shift.do("clear_signal", signal="a:Н")

    shift.finish(("switch_undetected", "a:1"))


def test_a_trailed_switch():
    shift = Shift()
    shift.fault("a:2", Fault.TRAILED)
    shift.until_alarm("switch_trailed", "a:2")
    shift.run(10 * MINUTE)

    shift.do("block", object="a:2", reason="взрез")
    shift.mend("a:2", Fault.NO_DETECTION)
    shift.do("unblock", object="a:2")

    shift.finish(("switch_trailed", "a:2"))


def test_a_switch_that_needs_its_second_try_raises_no_alarm():
    shift = Shift(TO_LOOP)
    shift.fault("a:1", Fault.STICKS_ONCE)

    shift.finish()
    assert not shift.railway.equipment.faults


def test_a_jammed_switch_goes_back_and_the_train_takes_the_track_that_it_lies_for():
    shift = Shift(TO_LOOP)
    shift.fault("a:1", Fault.JAMMED)

    shift.until_alarm("no_effect", "a:1")
    assert shift.state["objects"]["a:1"]["position"] == "plus"

    shift.finish(("no_effect", "a:1"))
    assert shift.recorded[0][1].track == "a:IП"


def test_a_failed_red_is_transferred_to_the_signal_in_rear():
    shift = Shift()
    shift.fault("b:Н", Fault.RED_LAMP)
    shift.until_alarm("red_lamp", "b:Н")
    objects = shift.state["objects"]

    assert (objects["b:Н"]["aspect"], objects["a-b:1"]["aspect"]) == ("dark", "stop")
    shift.finish(("red_lamp", "b:Н"))


def test_a_train_that_stands_too_long_on_the_line():
    shift = Shift()
    shift.until_train_on("a-b:2П")
    shift.railway.trains[0].held_until = shift.railway.now + 25 * MINUTE

    assert "Train 2001" in shift.until_alarm("train_standing", "a-b:2П")["message"]

    shift.finish(("train_standing", "a-b:2П"))


def test_a_hot_axle_is_attached_to_its_train_which_is_then_stopped_to_be_examined():
    shift = Shift(edits=FITTED)
    shift.fault("a-b:Д", Fault.HOT_AXLE)

    alarm = shift.until_alarm("hot_axle", "a-b:Д")
    assert alarm["train"] == shift.state["trains"][0]["id"]
    shift.do("set_automation", station="b", enabled=False)
    shift.run(15 * MINUTE, until=lambda: "b:Н-IП" in shift.state["routes"])
    shift.run(10 * MINUTE)
    assert shift.state["trains"][0]["sections"] == ["b:IП"]
    assert shift.alarms["hot_axle", "a-b:Д"]["active"]
    shift.do("set_automation", station="b", enabled=True)

    shift.finish(("hot_axle", "a-b:Д"))
    assert not shift.alarms["hot_axle", "a-b:Д"]["active"]


def test_calling_on_over_a_crossing_needs_it_closed_by_command():
    shift = Shift({"2001": TRAINS["2001"]}, FITTED)
    shift.do("set_automation", station="b", enabled=False)
    assert shift.command("calling_on", signal="b:Н", reason="x")["refusals"]

    shift.responsible("work_crossing", crossing="b:П", closed=True)
    shift.responsible("calling_on", signal="b:Н")
    shift.until_train_on("b:IП")
    shift.do("set_automation", station="b", enabled=True)
    shift.until_train_on("east:1П")
    shift.responsible("work_crossing", crossing="b:П", closed=False)

    shift.finish()


def test_a_silent_post_is_worked_from_the_stations_own_panel():
    shift = Shift({"2001": TRAINS["2001"]})
    shift.until_train_on("a-b:1П")
    shift.loop.disconnect("b")
    shift.until_alarm("post_silent", "b")

    shift.fault("b", Fault.RESERVE_KEY)
    shift.railway.execute(SetRoute(route="b:Н-IП"), None)
    shift.run(10 * MINUTE)
    shift.loop.connect("b")
    assert shift.state["stations"]["b"]["mode"] == "reserve"
    assert [(t["number"], t["sections"]) for t in shift.state["trains"]] == [("2001", ["b:IП"])]
    shift.mend("b", Fault.RESERVE_KEY)

    shift.finish(("post_silent", "b"))


@pytest.mark.parametrize(
    ("object_id", "fault", "alarm"),
    [
        ("a:Н", Fault.GREEN_LAMP, "green_lamp"),
        ("a-b:3", Fault.FALSE_CLEAR, "wrong_aspect"),
        ("a:1", Fault.HIGH_CURRENT, "current"),
        ("a-b:П", Fault.CROSSING_FAULT, "crossing_fault"),
        ("a", Fault.FEEDER_1, "feeder"),
        ("a", Fault.FEEDER_2, "feeder"),
        ("a", Fault.FUSE, "fuse_blown"),
        ("a", Fault.BATTERY, "battery"),
        ("a", Fault.WRONG_CLOCK, "post_clock"),
    ],
)
def test_a_fault_that_needs_a_maintainer_but_stops_no_train(object_id, fault, alarm):
    shift = Shift(TO_LOOP, FITTED)
    shift.fault(object_id, fault)

    assert shift.until_alarm(alarm, object_id)["active"]
    shift.mend(object_id, fault)

    shift.finish((alarm, object_id))
    assert not shift.alarms[alarm, object_id]["active"]

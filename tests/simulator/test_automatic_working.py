import pytest

from peregon.protocol.commands import SetLocalControl, SetRoute, ThrowSwitch
from peregon.protocol.training import Fault
from peregon.simulator.interlocking import Refused

LINE = "{from: a.east, to: b.west, blocks: 4"


def test_four_aspect_block_counts_three_blocks(make_field):
    field = make_field(edits=(LINE, f"{LINE}, system: four_aspect"))
    field.set_route("a:Н1-Ч")

    assert field.aspects("a:Н1", "a-b:5", "a-b:3", "a-b:1") == [
        "green",
        "green",
        "yellow_green",
        "yellow",
    ]


def test_a_semi_automatic_line_takes_one_train_for_each_consent(make_field):
    field = make_field(
        trains={"11": ["a 00:05", "b 00:15"]}, edits=(LINE, f"{LINE}, system: semi_automatic")
    )
    with pytest.raises(Refused, match="not consented"):
        field.set_route("a:Н1-Ч")

    field.do("change_direction", line_track="a-b", direction="odd")
    field.set_route("a:Н-IП", "a:Н1-Ч")
    assert field.aspects("a:Н1", "a-b:ПН") == ["green", "yellow"]

    field.wait(900)
    assert field.value("a-b:4П", "occupied") and not field.value("a-b", "consent")
    assert field.aspects("a-b:ПН") == ["yellow"]


def test_an_exit_cannot_clear_while_the_first_block_signals_red_is_out(field):
    field.occupy("a-b:2П")
    field.railway.faults.set("a-b:5", Fault.RED_LAMP, True)
    field.wait(1)

    with pytest.raises(Refused, match="red lamp"):
        field.set_route("a:Н1-Ч")


def test_a_failed_green_degrades_to_yellow(field):
    field.railway.faults.set("a:Н1", Fault.GREEN_LAMP, True)
    field.set_route("a:Н1-Ч")

    assert field.aspects("a:Н1") == ["yellow"]


def test_under_fleeting_a_route_stays_locked_and_clears_behind_each_train(make_field):
    way = ["sosnovka 00:05", "svetloyarsk 02:00"]
    field = make_field("demo", {"11": way, "13": way})
    field.set_route("sosnovka:Н-IП", "sosnovka:Н1-ЧД")
    for signal in ("sosnovka:Н", "sosnovka:Н1"):
        field.do("set_fleeting", signal=signal, enabled=True)

    field.wait(900)

    assert [h.number for h in field.railway.happenings if h.kind == "pass"] == ["11", "13"]
    assert len(field.locked("sosnovka:Н-IП")) == 4
    assert field.aspects("sosnovka:Н") == ["green"]


def test_a_station_obeys_either_the_centre_or_its_own_panel_never_both(field):
    at_the_panel = SetRoute(route="a:Н-3П"), None
    with pytest.raises(Refused, match="own panel is off"):
        field.railway.execute(*at_the_panel)

    field.railway.faults.set("a", Fault.RESERVE_KEY, True)
    field.railway.execute(*at_the_panel)
    with pytest.raises(Refused, match="worked from its own panel"):
        field.do("close_signal", signal="a:Н")


def test_only_the_shunter_throws_a_switch_under_local_control(make_field):
    field = make_field(edits=("km: 10", "km: 10\n    local_groups: {east: [2]}"))
    field.railway.execute(SetLocalControl(group="a:east", enabled=True), "a")

    with pytest.raises(Refused, match="local control"):
        field.do("throw_switch", switch="a:2", position="minus")
    field.railway.execute(ThrowSwitch(switch="a:2", position="minus"), None)
    field.wait(4)

    assert field.value("a:2", "position") == "minus"


def test_a_switch_returns_to_plus_after_its_route(make_field):
    field = make_field("reference")
    field.set_route("ref:М14-3П")
    field.do("cancel_route", route="ref:М14-3П")

    field.wait(20)
    assert field.value("ref:16", "position") == "minus"
    field.wait(6)
    assert field.value("ref:16", "position") == "plus"


def test_a_crossing_closes_its_warning_time_before_the_fastest_train(make_field):
    edits = (LINE, f"{LINE}, level_crossings: [{{name: П, block: 3}}]")
    field = make_field(trains={"11": ["a 00:05", "b 00:15"]}, edits=edits)
    field.do("change_direction", line_track="east", direction="odd")
    field.set_route("a:Н-IП", "a:Н1-Ч", "b:Н-IП", "b:Н1-Ч")
    warned = 0

    for _ in range(900):
        field.wait(1)
        if any(
            s.section == "a-b:3П" and head > s.length / 2
            for t in field.railway.trains
            for s, _, head in t.spans()
        ):
            break
        warned += field.value("a-b:П", "closed")
    field.wait(300)

    assert field.line.crossings["a-b:П"].warning_time == 33.6
    assert 33.6 <= warned < 120
    assert not field.value("a-b:П", "closed")


def test_an_exit_signal_waits_for_a_station_crossing_when_a_train_stands_at_it(make_field):
    field = make_field(edits=("km: 10", "km: 10\n    level_crossings: [{name: П, section: ЧП}]"))
    field.occupy("a:IП")

    field.set_route("a:Н1-Ч")
    assert (field.value("a:П", "closed"), field.aspects("a:Н1")) == (True, ["stop"])

    field.wait(10)
    assert field.aspects("a:Н1") == ["green"]


def test_a_train_runs_on_the_wrong_line_by_cab_signals(make_field):
    field = make_field("demo", {"11": ["sosnovka 00:05", "svetloyarsk 02:00"]})
    field.do("change_direction", line_track="sosnovka-klyuchevaya.2", direction="odd")
    field.set_route("sosnovka:Н-IП", "sosnovka:Н1-Ч", "klyuchevaya:НД-IIП")

    field.wait(1500)

    assert field.value("klyuchevaya:IIП", "occupied")

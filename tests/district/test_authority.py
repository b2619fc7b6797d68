"""Every command, from every role, in every control mode."""

from typing import get_args

import pytest

from peregon.district.desk.authority import Forbidden
from peregon.protocol.commands import COMMANDS, Command
from peregon.protocol.roles import Principal, Role
from tests.support.lines import line_named
from tests.support.panel import DISPATCHER, OFFICER, Panel

WHY = {"reason": "проверено"}
FITTINGS = "km: 0\n    local_groups: {lead: [14]}\n    level_crossings: [{name: П, section: ЧП}]"
DESIGN = {
    "autonomous": "control: autonomous",
    "combined": "control: combined\n    zone: [16]",
    "monitoring": "control: monitoring",
}
MODES = ["dispatcher", "autonomous", "seasonal", "combined", "local", "reserve", "monitoring"]
LINE = "ref-boundary.1"

# Who can ever give it: Dispatcher, duty Officer, Integrator, Supervisor.
# And whose it is: the station's master, the master of the combined zone, or no matter of mode.
TABLE = [
    ("DOI", "station", {"type": "set_route", "route": "ref:Ч-IIП"}),
    ("DOI", "zone", {"type": "set_route", "route": "ref:М14-16Т"}),
    ("DOI", "station", {"type": "cancel_route", "route": "ref:Ч-IIП"}),
    ("DOI", "zone", {"type": "cancel_route", "route": "ref:М16-14Т"}),
    ("DOI", "station", {"type": "clear_signal", "signal": "ref:Ч"}),
    ("DOI", "station", {"type": "close_signal", "signal": "ref:Ч"}),
    ("DOI", "zone", {"type": "close_signal", "signal": "ref:М16"}),
    ("DOI", "station", {"type": "throw_switch", "switch": "ref:6", "position": "minus"}),
    ("DOI", "zone", {"type": "throw_switch", "switch": "ref:16", "position": "minus"}),
    ("DOI", "station", {"type": "set_fleeting", "signal": "ref:Ч", "enabled": True}),
    ("DOI", "station", {"type": "set_through_route", "reception": "b:Н-IП", "departure": "b:Н1-Ч"}),
    ("DI", "any", {"type": "change_direction", "line_track": LINE, "direction": "even"}),
    ("D", "station", {"type": "set_local_control", "group": "ref:lead", "enabled": False}),
    ("DO", "station", {"type": "artificial_release", "sections": ["ref:ЧП"]} | WHY),
    ("DO", "zone", {"type": "artificial_release", "sections": ["ref:16СП"]} | WHY),
    ("DO", "station", {"type": "auxiliary_throw", "switch": "ref:6", "position": "minus"} | WHY),
    ("DO", "station", {"type": "calling_on", "signal": "ref:Ч"} | WHY),
    ("DO", "station", {"type": "work_crossing", "crossing": "ref:П", "closed": True} | WHY),
    ("D", "any", {"type": "emergency_direction", "line_track": LINE, "direction": "even"} | WHY),
    ("D", "any", {"type": "clear_line", "line_track": LINE} | WHY),
    ("DO", "station", {"type": "block", "object": "ref:IП"} | WHY),
    ("DO", "station", {"type": "unblock", "object": "ref:IП"}),
    ("DI", "any", {"type": "set_train_number", "train": "TRAIN", "number": "11"}),
    ("DI", "any", {"type": "set_automation", "station": "ref", "enabled": True}),
    ("D", "dispatcher combined", {"type": "offer_control", "station": "ref"}),
    ("O", "any", {"type": "take_control", "station": "ref"}),
    ("O", "seasonal", {"type": "return_control", "station": "ref"}),
    ("O", "autonomous seasonal", {"type": "ask_to_depart", "station": "ref", "line_track": LINE}),
    (
        "D",
        "autonomous seasonal",
        {"type": "permit_departure", "station": "ref", "line_track": LINE},
    ),
    ("D", "any", {"type": "take_duty"}),
    ("D", "any", {"type": "leave_duty"}),
    ("D", "any", {"type": "suspend_integrators", "suspended": True}),
    ("D", "any", {"type": "set_post_service", "post": "ref", "in_service": True}),
    ("DOS", "any", {"type": "acknowledge_alarm", "alarm": "fuse_blown:ref"}),
    ("DOS", "any", {"type": "shelve_alarm", "alarm": "fuse_blown:ref", "minutes": 5}),
]
LETTERS = {Role.DISPATCHER: "D", Role.DUTY_OFFICER: "O", Role.INTEGRATOR: "I", Role.SUPERVISOR: "S"}


def station_in(mode, name="reference", station="ref"):
    """The reference station has only one throat, so a through route needs another line."""
    if name == "reference":
        line = line_named(name, "km: 0", f"{FITTINGS}\n    {DESIGN.get(mode, '')}")
    else:
        line = line_named(name, "km: 18", f"km: 18\n    {DESIGN.get(mode, '')}".replace("16", "1"))
    panel = Panel(line)
    if mode == "seasonal":
        panel.command("offer_control", station=station)
        panel.command("take_control", OFFICER, station=station)
    panel.set(station, fuse_blown=True, reserve=mode == "reserve")
    panel.set("ref:12/14" if name == "reference" else "b:1", local=mode == "local")
    panel.occupy(f"{station}:3П")
    panel.wait(7)
    assert panel.state["stations"][station]["mode"] == mode
    return panel


def expected(roles, whose, role, mode):
    if LETTERS.get(role, "-") not in roles:
        return "forbidden"
    if whose not in ("station", "zone"):
        return "theirs" if whose == "any" or mode in whose.split() else "wrong_mode"
    if mode in ("reserve", "monitoring"):
        return "wrong_master"
    officers = mode in ("autonomous", "seasonal") or (mode, whose) == ("combined", "zone")
    return "theirs" if officers == (role is Role.DUTY_OFFICER) else "wrong_master"


def verdict(panel, fields, role):
    train = {"train": panel.state["trains"][0]["id"]} if "train" in fields else {}
    desk, who = panel.district.desk, Principal("someone", role)
    try:
        command = desk.vet(COMMANDS.validate_python(fields | train), who)
    except Forbidden:
        return "forbidden"
    reasons = {refusal.reason for refusal in desk.check(command, who)}
    return next(iter(reasons & {"wrong_master", "wrong_mode"}), "theirs")


def test_the_table_has_every_command():
    types = {command.model_fields["type"].default for command in get_args(Command)}

    assert {fields["type"] for *_, fields in TABLE} == types


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("role", list(Role))
def test_every_command_against_a_role_and_a_mode(role, mode):
    throat, loop = station_in(mode), station_in(mode, "loops", "b")

    for roles, whose, fields in TABLE:
        panel = loop if fields["type"] == "set_through_route" else throat
        assert verdict(panel, fields, role) == expected(roles, whose, role, mode), fields


def test_seasonal_control_is_offered_taken_and_handed_back(loops):
    assert loops.refusals("take_control", who=OFFICER, station="a") == {("not_offered", "a")}
    loops.command("offer_control", station="a")
    assert not loops.refusals("throw_switch", switch="a:2", position="minus"), "not yet accepted"

    taking = COMMANDS.validate_python({"type": "take_control", "station": "a"})
    outcome = loops.district.submit(taking, OFFICER, loops.now)

    assert (outcome.entries[-1].kind, outcome.entries[-1].author) == ("handover", "ДСП")
    assert outcome.changes["stations"]["a"]["handover"]["previous"] == "dispatcher"
    (refusal,) = loops.command("close_signal", signal="a:Н")["refusals"]
    assert "seasonal control" in refusal["message"] and "сезонное" in refusal["message_ru"]
    loops.command("return_control", OFFICER, station="a")
    assert loops.state["stations"]["a"]["mode"] == "dispatcher"


def test_an_autonomous_station_sends_one_train_for_each_permission():
    panel = station_in("autonomous", "loops", "b")
    depart = {"who": OFFICER, "route": "b:Н1-Ч"}
    assert panel.refusals("set_route", **depart) == {("no_permission", "east")}

    panel.command("ask_to_depart", OFFICER, station="b", line_track="east")
    assert panel.state["stations"]["b"]["asked"] == ["east"]
    panel.command("permit_departure", station="b", line_track="east")

    assert not panel.refusals("set_route", **depart)
    assert panel.state["stations"]["b"]["permitted"] == []


def test_reserve_control_outlasts_a_silent_post(loops):
    loops.set("a", reserve=True)
    loops.disconnect("a")

    assert loops.state["stations"]["a"]["mode"] == "reserve"


def test_a_duty_officer_commands_only_their_own_station(loops):
    with pytest.raises(Forbidden, match="does not cover station b"):
        loops.command("close_signal", Principal("ДСП", Role.DUTY_OFFICER, (), ("a",)), signal="b:Н")


def test_one_dispatcher_holds_duty_until_another_takes_over(loops):
    relief, close = Principal("Петров", Role.DISPATCHER), {"signal": "a:Н"}
    assert not loops.refusals("close_signal", who=relief, **close)

    loops.command("take_duty")
    assert loops.refusals("close_signal", who=relief, **close) == {("not_on_duty", None)}

    loops.command("take_duty", relief)
    assert loops.state["duty"]["holder"] == "Петров"
    assert loops.refusals("close_signal", who=DISPATCHER, **close) == {("not_on_duty", None)}

    loops.command("leave_duty", relief)
    assert not loops.refusals("close_signal", who=DISPATCHER, **close)


def test_the_dispatcher_can_suspend_integrators(loops):
    close = {"who": Principal("АСУ", Role.INTEGRATOR), "signal": "a:Н"}
    loops.command("take_duty")
    assert not loops.refusals("close_signal", **close)

    loops.command("suspend_integrators", suspended=True)

    assert loops.refusals("close_signal", **close) == {("integrators_suspended", None)}

"""Each rule has a case that only it refuses, so no rule can be removed unnoticed."""

from typing import NamedTuple

import pytest

from peregon.interlocking import check, direction_rules, route_rules, switch_rules
from tests.support.lines import line_named
from tests.support.panel import Panel

LOOPS, REFERENCE = ("loops",), ("reference",)
ONE_WAY = ("junction", "[west2, НД>, ", "[west2, ")
# Switch 3 is off the way to IП, but shares its section with switch 1.
SHARED_SECTION = (
    "loops",
    "switches: [1, 2]\n    tracks: &loop",
    "switches: [1, 2, 3]\n    sections: {1СП: [1, 3]}\n    tracks:",
    "[1.-, <Ч3, 3П 1050, Н3>, 2.-]",
    "[1.-, 3.toe]\n      - [3.+, <Ч3, 3П 1050, Н3>, 2.-]\n      - [3.-, 5Т 200, buffer]",
    "    switches: [1, 2]\n    tracks: *loop",
    "    tracks: [[west, Н>, НП 99, <Ч1, IП 900, Н1>, ЧП 99, <Ч, east]]",
)


def set_route(route):
    return "set_route", {"route": route}


def cancel(route):
    return "cancel_route", {"route": route}


def clear(signal):
    return "clear_signal", {"signal": signal}


def throw(switch):
    return "throw_switch", {"switch": switch, "position": "minus"}


def turn(track="a-b", direction="even"):
    return "change_direction", {"line_track": track, "direction": direction}


def shows(object_id, **values):
    return lambda panel: panel.set(object_id, **values)


def stands(route):
    return lambda panel: panel.lock(route)


def closed(route):
    def close(panel):
        panel.lock(route)
        panel.set(panel.line.routes[route].start, aspect="stop")

    return close


def sent(command):
    def send(panel):
        assert not panel.refusals(command[0], **command[1])

    return send


def silent(post):
    return lambda panel: panel.disconnect(post)


class Case(NamedTuple):
    command: tuple
    code: str
    object: str
    after: list
    line: tuple = LOOPS


RECEIVE, LOOP, DEPART = set_route("a:Н-IП"), set_route("a:Н-3П"), set_route("a:Н1-Ч")
CASES = [
    Case(RECEIVE, "section_occupied", "a:IП", [shows("a:IП", occupied=True)]),
    Case(RECEIVE, "section_occupied", "a:1СП", [shows("a:1СП", occupied=True)]),
    Case(RECEIVE, "state_unknown", "a:НП", [shows("a:НП", occupied=None)]),
    Case(RECEIVE, "state_unknown", "a:НП", [shows("a:НП", locked=None)]),
    Case(RECEIVE, "state_unknown", "a:1", [shows("a:1", position=None)]),
    Case(RECEIVE, "state_unknown", "a:Н", [shows("a:Н", aspect=None)]),
    Case(RECEIVE, "signal_open", "a:Н", [shows("a:Н", aspect="calling_on")]),
    Case(RECEIVE, "section_locked", "a:IП", [shows("a:IП", locked=True)]),
    Case(RECEIVE, "switch_undetected", "a:1", [shows("a:1", position="undetected")]),
    Case(RECEIVE, "local_control", "a:1", [shows("a:1", local=True)]),
    Case(RECEIVE, "state_unknown", "a:1", [shows("a:1", local=None)]),
    Case(RECEIVE, "track_protected", "a:IП", [shows("a:IП", protected=True)]),
    Case(RECEIVE, "release_running", "a:НП", [shows("a:НП", releasing=True)]),
    Case(RECEIVE, "hostile_route", "a:Ч", [stands("a:Ч-IП")]),
    Case(RECEIVE, "hostile_route", "a:Ч", [sent(set_route("a:Ч-IП"))]),
    Case(RECEIVE, "route_already_set", "a:Н", [sent(RECEIVE)]),
    Case(RECEIVE, "route_already_set", "a:Н", [closed("a:Н-IП")]),
    Case(RECEIVE, "command_in_flight", "a:1", [sent(throw("a:1"))]),
    Case(RECEIVE, "command_in_flight", "a:3", [sent(throw("a:3"))], SHARED_SECTION),
    Case(LOOP, "switch_disconnected", "a:1", [shows("a:1", disconnected=True)]),
    Case(DEPART, "track_protected", "a:IП", [shows("a:IП", protected=True)]),
    Case(DEPART, "wrong_direction", "a-b", [shows("a-b", direction="even")]),
    Case(DEPART, "state_unknown", "a-b", [shows("a-b", direction=None)]),
    Case(DEPART, "command_in_flight", "a-b", [sent(turn())]),
    Case(DEPART, "block_occupied", "a-b:1П", [shows("a-b:1П", occupied=True)]),
    Case(DEPART, "staff_out", "a-b", [shows("a-b", staff_out=True)]),
    Case(
        set_route("ref:Н2-Ч"),
        "block_occupied",
        "ref-boundary.2:2П",
        [shows("ref-boundary.2", direction="odd"), shows("ref-boundary.2:2П", occupied=True)],
        REFERENCE,
    ),
    Case(
        set_route("ref:ЧД-4П"),
        "fouling_occupied",
        "ref:8СП",
        [shows("ref:8СП", occupied=True)],
        REFERENCE,
    ),
    Case(  # the flank switch would have to move under wagons
        set_route("ref:Ч-3П"),
        "switch_occupied",
        "ref:16",
        [shows("ref:16", position="minus"), shows("ref:16СП", occupied=True)],
        REFERENCE,
    ),
    Case(
        set_route("ref:М8-IП"),
        "state_unknown",
        "ref:IП",
        [shows("ref:IП", occupied=None)],
        REFERENCE,
    ),
    Case(
        set_route("ref:М14-16Т"),
        "state_unknown",
        "ref:16Т",
        [shows("ref:16Т", locked=None)],
        REFERENCE,
    ),
    Case(throw("a:1"), "switch_occupied", "a:1", [shows("a:1СП", occupied=True)]),
    Case(throw("a:1"), "state_unknown", "a:1СП", [shows("a:1СП", occupied=None)]),
    Case(throw("a:1"), "state_unknown", "a:1СП", [shows("a:1СП", locked=None)]),
    Case(throw("a:1"), "switch_locked", "a:1", [stands("a:Н-IП")]),
    Case(throw("a:1"), "route_being_set", "a:1", [sent(RECEIVE)]),
    Case(throw("a:3"), "switch_locked", "a:3", [stands("a:Н-IП")], SHARED_SECTION),
    Case(
        throw("ref:2/4"), "switch_occupied", "ref:2/4", [shows("ref:4СП", occupied=True)], REFERENCE
    ),
    Case(throw("ref:16"), "switch_locked", "ref:16", [stands("ref:Ч-3П")], REFERENCE),
    Case(  # locked before the centre first heard from the post
        throw("ref:16"),
        "switch_locked",
        "ref:16",
        [silent("ref"), closed("ref:Ч-3П"), lambda panel: panel.connect("ref")],
        REFERENCE,
    ),
    Case(cancel("a:Н-IП"), "route_not_set", "a:Н", []),
    Case(cancel("a:Н-IП"), "route_being_set", "a:Н", [sent(RECEIVE)]),
    Case(cancel("a:Н-IП"), "route_in_use", "a:Н", [stands("a:Н-IП"), shows("a:НП", occupied=True)]),
    Case(clear("a:Н"), "no_route_from_signal", "a:Н", []),
    Case(clear("a:Н"), "signal_open", "a:Н", [stands("a:Н-IП")]),
    Case(clear("a:Н"), "command_in_flight", "a:Н", [closed("a:Н-IП"), sent(cancel("a:Н-IП"))]),
    Case(clear("a:Н"), "command_in_flight", "a:Н", [closed("a:Н-IП"), sent(clear("a:Н"))]),
    Case(
        clear("a:Н1"),
        "block_occupied",
        "a-b:1П",
        [closed("a:Н1-Ч"), shows("a-b:1П", occupied=True)],
    ),
    Case(
        clear("ref:Ч"),
        "switch_out_of_position",
        "ref:16",
        [closed("ref:Ч-3П"), shows("ref:16", position="minus")],
        REFERENCE,
    ),
    Case(("close_signal", {"signal": "a:Н"}), "post_offline", "a", [silent("a")]),
    Case(("close_signal", {"signal": "a-b:1"}), "automatic_signal", "a-b:1", []),
    Case(turn(), "block_occupied", "a-b:3П", [shows("a-b:3П", occupied=True)]),
    Case(turn(), "state_unknown", "a-b", [shows("a-b", direction=None)]),
    Case(turn(), "state_unknown", "b:НП", [silent("b")]),
    Case(turn(), "departure_set", "a:Н1", [stands("a:Н1-Ч")]),
    Case(turn(), "departure_set", "a:Н1", [sent(DEPART)]),
    Case(turn(), "staff_out", "a-b", [shows("a-b", staff_out=True)]),
    Case(turn(), "command_in_flight", "a-b", [sent(turn())]),
    Case(turn("boundary-j.2", "odd"), "not_reversible", "boundary-j.2", [], ONE_WAY),
]

RULES = [
    pytest.param(rules, rule, id=rule.__name__)
    for module in (check, route_rules, switch_rules, direction_rules)
    for name, rules in vars(module).items()
    if name.startswith("TO_")
    for rule in rules
]


def refusals_in(case):
    panel = Panel(line_named(*case.line))
    for step in case.after:
        step(panel)
    already_sent = len(panel.sent)
    refusals = panel.refusals(case.command[0], **case.command[1])
    assert len(panel.sent) == already_sent + (not refusals)
    return refusals


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.command[0]}-{case.code}")
def test_a_command_is_refused_for_exactly_its_reason(case):
    assert refusals_in(case) == {(case.code, case.object)}


@pytest.mark.parametrize(("rules", "rule"), RULES)
def test_without_this_rule_a_command_would_wrongly_go(rules, rule):
    place = rules.index(rule)
    rules.remove(rule)
    try:
        assert any(not refusals_in(case) for case in CASES)
    finally:
        rules.insert(place, rule)


def test_a_refusal_lists_every_reason_in_both_languages(loops):
    loops.lock("a:Ч-3П")
    loops.occupy("a:1СП")

    refusals = loops.command("set_route", route="a:Н-3П")["refusals"]

    assert [(r["message"], r["message_ru"]) for r in refusals] == [
        ("Hostile route Ч → 3П is in the way.", "Задан враждебный маршрут Ч → 3П."),
        (
            "Switch 1 cannot move: section 1СП is not free.",
            "Стрелку 1 нельзя перевести: участок 1СП не свободен.",
        ),
        ("Section 1СП is occupied.", "Участок 1СП занят."),
    ]


def test_a_shunt_may_go_onto_an_occupied_track_and_meet_another_there():
    panel = Panel(line_named("demo"))
    panel.occupy("verkhneozyorsk:IП")
    panel.lock("verkhneozyorsk:М2-IП")

    assert not panel.refusals("set_route", route="verkhneozyorsk:М1-IП")


def test_an_undetected_switch_may_be_thrown_by_its_own_command(loops):
    loops.set("a:1", position="undetected")

    assert not loops.refusals("throw_switch", switch="a:1", position="plus")


def test_a_fouling_check_is_waived_by_its_switch():
    waiver = ("{over: -6, free: 8СП}", "{over: -6, free: 16СП, unless: +16}")
    panel = Panel(line_named("reference", *waiver))
    panel.occupy("ref:16СП")
    panel.set("ref:16", position="minus")
    assert panel.refusals("set_route", route="ref:Ч-4П") == {("fouling_occupied", "ref:16СП")}

    panel.set("ref:16", position="plus")
    assert not panel.refusals("set_route", route="ref:Ч-4П")


def test_a_hostile_route_can_be_set_once_the_train_has_released_what_they_share():
    panel = Panel(line_named("reference"))
    panel.lock("ref:Ч-4П")
    panel.set("ref:Ч", aspect="stop")
    panel.set("ref:ЧП", locked=False)
    assert ("hostile_route", "ref:Ч") in panel.refusals("set_route", route="ref:Ч-IIП")

    panel.set("ref:2СП", locked=False)
    panel.set("ref:4СП", locked=False)
    assert not panel.refusals("set_route", route="ref:Ч-IIП")


def test_a_loss_of_shunt_under_a_train_frees_nothing(loops):
    loops.occupy("a-b:1П")
    loops.run("a-b:1П", "a-b:2П")
    loops.free("a-b:2П")
    loops.wait(3)

    assert loops.refusals("change_direction", line_track="a-b", direction="even") == {
        ("section_just_freed", "a-b:2П")
    }

"""Each rule has a case that only it refuses, so no rule can be removed unnoticed."""

import pytest

from peregon.interlocking import check, direction_rules, route_rules, special_rules, switch_rules
from tests.interlocking.cases import CASES
from tests.support.lines import line_named
from tests.support.panel import Panel

RULES = [
    pytest.param(rules, rule, id=rule.__name__)
    for module in (check, route_rules, switch_rules, direction_rules, special_rules)
    for name, rules in vars(module).items()
    if name.startswith("TO_")
    for rule in rules
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.command[0]}-{case.code}")
def test_a_command_is_refused_for_exactly_its_reason(case):
    assert case.refusals() == {(case.code, case.object)}


@pytest.mark.parametrize(("rules", "rule"), RULES)
def test_without_this_rule_a_command_would_wrongly_go(rules, rule):
    place = rules.index(rule)
    rules.remove(rule)
    try:
        assert any(not case.refusals() for case in CASES)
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

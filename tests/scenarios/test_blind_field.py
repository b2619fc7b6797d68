"""The centre's checks alone keep the railway safe, whatever is asked and in whatever order."""

from collections import Counter

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test

from peregon.interlocking import route_rules, switch_rules
from tests.support.blind_field import BlindField
from tests.support.lines import line_named
from tests.support.panel import Panel

PICK = st.integers(0, 719)  # taken modulo the number of choices


def machine_for(line, tally):
    class Shift(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.panel = Panel(line)
            self.field = BlindField(self.panel)

        def ask(self, kind, at_once, **fields):
            tally[kind, not self.panel.refusals(kind, **fields)] += 1
            if at_once:
                self.deliver()

        def deliver(self):
            while self.panel.sent:
                telecontrol = self.panel.sent.pop(0)
                if telecontrol.expires.timestamp() >= self.panel.now:
                    self.field.obey(telecontrol.command)

        @rule(picks=st.lists(PICK, min_size=1, max_size=3), at_once=st.booleans())
        def set_routes(self, picks, at_once):
            for pick in picks:
                self.ask("set_route", at_once, route=choose(line.routes, pick))

        @rule(pick=PICK, kind=st.sampled_from(["cancel_route", "clear_signal", "close_signal"]))
        def command_a_route(self, pick, kind):
            route = choose([s.route for s in self.field.routes] or line.routes.values(), pick)
            subject = {"route": route.id} if kind == "cancel_route" else {"signal": route.start}
            self.ask(kind, pick % 2, **subject)

        @rule(pick=PICK, position=st.sampled_from(["minus", "plus"]), at_once=st.booleans())
        def throw_switch(self, pick, position, at_once):
            self.ask("throw_switch", at_once, switch=choose(line.switches, pick), position=position)

        @rule(pick=PICK, direction=st.sampled_from(["even", "odd"]), at_once=st.booleans())
        def change_direction(self, pick, direction, at_once):
            track = choose(line.line_tracks, pick)
            self.ask("change_direction", at_once, line_track=track, direction=direction)

        @rule(seconds=st.sampled_from([4, 1, 7, 40]), deliver_first=st.booleans())
        def time_passes(self, seconds, deliver_first):
            if deliver_first:
                self.deliver()
            for part in (min(seconds, 4), max(seconds - 4, 0)):
                self.panel.wait(part)
                self.field.settle()

        @rule(pick=PICK, moves=st.integers(1, 8))
        def trains_move(self, pick, moves):
            field = self.field
            if starts := list(field.signalled_consists()):
                field.start(*choose(starts, pick))
                tally["train", True] += 1
            for _ in range(moves):
                if running := [c for c in field.consists if c.ahead or len(c.sections) > 1]:
                    field.advance(choose(running, pick))

        @rule(pick=PICK)
        def a_standing_train_is_taken_away(self, pick):
            if standing := [c for c in self.field.consists if not c.ahead and len(c.sections) == 1]:
                self.field.consists.remove(choose(standing, pick))
                self.field.settle()

        @rule(pick=PICK)
        def a_link_fails_or_returns(self, pick):
            down = [post for post in line.posts if post not in self.panel.seq]
            if down:
                self.panel.connect(choose(down, pick))
            elif pick % 2:
                self.panel.disconnect(choose(line.posts, pick // 2))
                tally["outage", True] += 1

    return Shift


def choose(things, pick):
    things = list(things)
    return things[pick % len(things)]


def explore(name, examples, **more):
    tally = Counter()
    options = settings(
        max_examples=examples,
        stateful_step_count=60,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        **more,
    )
    run_state_machine_as_test(machine_for(line_named(name), tally), settings=options)
    return tally


@pytest.mark.parametrize("name", ["reference", "junction", "loops"])
def test_no_hostile_routes_stand_and_no_switch_moves_when_it_must_not(name):
    tally = explore(name, 120)

    for kind in ("set_route", "cancel_route", "throw_switch", "change_direction"):
        assert tally[kind, True] and tally[kind, False], f"{kind} was not tried both ways"
    assert tally["train", True] and tally["outage", True]


@pytest.mark.parametrize(
    ("rules", "removed"),
    [
        (route_rules.TO_LOCK, route_rules.no_hostile_route_stands),
        (route_rules.TO_LOCK, route_rules.no_hostile_route_is_being_set),
        (switch_rules.TO_UNLOCK, switch_rules.switch_guards_no_flank),
        (switch_rules.TO_UNLOCK, switch_rules.switch_is_not_reserved),
    ],
    ids=lambda part: getattr(part, "__name__", ""),
)
def test_the_machine_finds_the_danger_when_a_rule_is_missing(rules, removed):
    place = rules.index(removed)
    rules.remove(removed)
    try:
        with pytest.raises(AssertionError, match=r"set against|moved"):
            explore("reference", 1000, phases=[Phase.generate], report_multiple_bugs=False)
    finally:
        rules.insert(place, removed)

"""Responsible commands, stacked routes and through routes."""

import pytest

from peregon.district.desk.authority import Forbidden
from peregon.district.desk.desk import NotWaiting
from peregon.protocol.roles import Principal, Role
from tests.support.panel import DISPATCHER, SUPERVISOR


@pytest.fixture
def auxiliary(loops):
    loops.occupy("a:1СП")
    return loops.command("auxiliary_throw", switch="a:1", position="minus", reason="осмотрено")


def test_a_responsible_command_goes_only_when_confirmed_and_is_counted(loops, auxiliary):
    assert (auxiliary["status"], loops.sent) == ("awaiting_confirmation", [])

    record = loops.confirm(auxiliary)

    assert (record["status"], record["confirmed_by"], len(loops.sent)) == ("sent", "ДНЦС", 1)
    assert loops.state["stations"]["a"]["counters"] == {"auxiliary_throw": 1}
    with pytest.raises(NotWaiting):
        loops.confirm(auxiliary)


@pytest.mark.parametrize(
    "who",
    [
        DISPATCHER,
        Principal("ДНЦ", Role.SUPERVISOR),
        Principal("админ", Role.ADMIN),
        Principal("ДНЦС", Role.SUPERVISOR, stations=("b",)),
    ],
)
def test_only_a_different_person_who_supervises_the_station_confirms(loops, auxiliary, who):
    with pytest.raises(Forbidden):
        loops.confirm(auxiliary, who)

    assert loops.status(auxiliary) == "awaiting_confirmation"


def test_a_confirmation_must_come_in_time(loops, auxiliary):
    loops.wait(120)

    assert loops.status(auxiliary) == "timed_out"
    with pytest.raises(NotWaiting):
        loops.confirm(auxiliary)


@pytest.mark.parametrize(
    ("object_id", "values", "code"),
    [("a:1СП", {"locked": True}, "switch_locked"), ("a", {"reserve": True}, "wrong_master")],
)
def test_conditions_are_checked_again_at_confirmation(loops, auxiliary, object_id, values, code):
    loops.set(object_id, **values)

    record = loops.confirm(auxiliary)

    assert (record["status"], record["refusals"][0]["code"], loops.sent) == ("refused", code, [])


def test_a_supervisor_can_decline(loops, auxiliary):
    loops.take(loops.district.withdraw(auxiliary["id"], SUPERVISOR, loops.now))

    assert (loops.status(auxiliary), loops.state["commands"]) == ("refused", {})


def test_a_stacked_route_goes_once_its_way_has_stayed_clear(loops):
    loops.occupy("a:1СП")
    stacked = loops.command("set_route", route="a:Н-IП", stack=True)
    loops.wait(2)
    loops.free("a:1СП")  # a loss of shunt, under something that is not yet a train
    loops.wait(3)
    loops.occupy("a:1СП")
    loops.wait(30)
    assert (loops.status(stacked), loops.sent) == ("stacked", [])

    loops.free("a:1СП")
    loops.wait(14)

    assert loops.status(stacked) == "sent"
    assert loops.sent[0].command.stack is None


def test_two_hostile_routes_on_the_stack_go_one_after_the_other(loops):
    loops.occupy("a:IП")
    first, second = (loops.command("set_route", route=r, stack=True) for r in ("a:Н-IП", "a:Ч-IП"))

    loops.free("a:IП")
    loops.wait(10)

    assert (loops.status(first), loops.status(second)) == ("sent", "stacked")


def test_a_route_is_not_stacked_behind_something_that_will_not_pass(loops):
    loops.command("block", object="a:IП", reason="ремонт")

    assert loops.command("set_route", route="a:Н-IП", stack=True)["status"] == "refused"


def test_nothing_waits_through_an_outage(loops, auxiliary):
    stacked = loops.command("set_route", route="a:Н-IП", stack=True)

    loops.disconnect("a")
    loops.connect("a")
    loops.wait(1)

    assert loops.status(stacked) == loops.status(auxiliary) == "refused"


def test_a_through_route_is_sent_whole_or_not_at_all(loops):
    through = {"reception": "a:Н-IП", "departure": "a:Н1-Ч"}
    loops.occupy("a-b:1П")
    assert loops.refusals("set_through_route", **through) == {("block_occupied", "a-b:1П")}
    assert loops.sent == []

    loops.free("a-b:1П")
    record = loops.command("set_through_route", **through)
    loops.lock("a:Н-IП")
    assert (loops.status(record), len(loops.sent)) == ("sent", 2)
    loops.lock("a:Н1-Ч")
    assert loops.status(record) == "done"


def test_what_a_train_is_signalled_over_cannot_be_blocked_until_the_signal_closes(loops):
    loops.lock("a:Н-IП")
    assert loops.refusals("block", object="a:1", reason="x") == {("route_already_set", "a:Н")}

    loops.set("a:Н", aspect="stop")
    loops.command("block", object="a:1", reason="излом остряка")

    assert loops.state["blocks"]["a:1"]["reason"] == "излом остряка"
    assert loops.refusals("clear_signal", signal="a:Н") == {("blocked", "a:1")}

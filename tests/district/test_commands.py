import pytest

from peregon.line.names import NameNotFound
from tests.support.lines import line_named
from tests.support.panel import Panel


def test_a_command_is_done_only_when_telesignals_show_its_effect(loops):
    command = loops.command("set_route", route="a:Н-3П")
    assert loops.status(command) == "sent"

    loops.answer("a", command)
    assert loops.status(command) == "accepted"

    loops.lock("a:Н-3П", aspect="stop")
    assert loops.status(command) == "accepted"

    loops.set("a:Н", aspect="two_yellows")
    assert loops.status(command) == "done"


def test_a_refusal_by_the_field_frees_the_reservation(loops):
    command = loops.command("set_route", route="a:Н-3П")

    loops.answer("a", command, "refused", "fuse blown")

    assert "fuse blown" in loops.statuses[command["id"]]["refusals"][0]["message"]
    assert not loops.refusals("set_route", route="a:Ч-3П")


def test_a_post_cannot_answer_for_another(loops):
    command = loops.command("set_route", route="a:Н-3П")

    loops.answer("b", command, "refused")

    assert loops.status(command) == "sent"


def test_a_command_with_no_effect_times_out_and_is_never_sent_again(loops):
    command = loops.command("throw_switch", switch="a:1", position="minus")
    loops.disconnect("a")
    loops.connect("a")

    loops.wait(34)
    assert loops.status(command) == "sent"
    loops.wait(2)
    assert loops.status(command) == "timed_out"
    assert len(loops.sent) == 1


def test_a_route_whose_signal_never_cleared_can_be_cancelled(loops):
    loops.command("set_route", route="a:Н-3П")
    loops.lock("a:Н-3П", aspect="stop")
    loops.wait(60)

    assert not loops.refusals("cancel_route", route="a:Н-3П")


def test_a_cancellation_waits_out_the_three_minutes(loops):
    loops.lock("a:Н-IП")
    cancel = loops.command("cancel_route", route="a:Н-IП")
    loops.set("a:Н", aspect="stop")
    loops.wait(180)
    assert loops.status(cancel) == "sent"

    loops.report({section: {"locked": False} for section in ("a:НП", "a:1СП", "a:IП")})
    assert (loops.status(cancel), loops.state["routes"]) == ("done", {})


def test_a_cancellation_fails_when_the_train_runs_in(loops):
    loops.lock("a:Н-IП")
    cancel = loops.command("cancel_route", route="a:Н-IП")

    loops.report({"a:Н": {"aspect": "stop"}, "a:НП": {"occupied": True}})

    assert loops.status(cancel) == "refused"
    assert loops.state["routes"]["a:Н-IП"]["entered"]


def test_a_cancellation_goes_on_where_wagons_stand_on_a_shunting_routes_only_section():
    panel = Panel(line_named("junction"))
    route = next(
        r for r in panel.line.routes.values() if r.is_shunting and not r.sections_to_prove_free
    )
    panel.occupy(route.sections[0])
    panel.lock(route.id)
    cancel = panel.command("cancel_route", route=route.id)

    panel.set(route.start, aspect="stop")

    assert panel.status(cancel) == "sent"
    assert panel.refusals("clear_signal", signal=route.start) == {
        ("command_in_flight", route.start)
    }


def test_a_route_outlasts_its_posts_silence(loops):
    loops.lock("a:Н-IП")
    loops.set("a:Н", aspect="stop")
    loops.disconnect("a")
    loops.connect("a")

    assert not loops.refusals("clear_signal", signal="a:Н")


def test_a_route_locked_before_the_centre_started_can_be_cancelled():
    panel = Panel(line_named("loops"), connected=False)
    panel.lock("a:Н-3П", aspect="stop")
    panel.connect("a")

    assert not panel.refusals("cancel_route", route="a:Н-3П")


@pytest.mark.parametrize("end", ["ref:3П", "ref:Н3", "ref:H3"])
def test_start_and_end_mean_the_main_route(end):
    record = Panel(line_named("reference")).command("set_route", start="ref:Ч", end=end)

    assert record["command"]["route"] == "ref:Ч-3П"


@pytest.mark.parametrize("name", ["demo", "reference", "junction"])
def test_every_main_route_is_found_by_its_own_start_and_end(name):
    line = line_named(name)
    for route in (route for route in line.routes.values() if not route.variant):
        record = Panel(line, connected=False).command("set_route", start=route.start, end=route.end)
        found = line.routes[record["command"]["route"]]
        # From an exit signal, a train route is meant before a shunt to the same track.
        assert found is route or (route.is_shunting and found.end == route.end)


@pytest.mark.parametrize(
    "fields",
    [{"route": "a:X"}, {"start": "a:Н", "end": "b:IП"}, {"route": "a:Н-IП", "end": "a:3П"}],
)
def test_a_route_that_does_not_exist_is_an_error_not_a_refusal(loops, fields):
    with pytest.raises(NameNotFound):
        loops.command("set_route", **fields)

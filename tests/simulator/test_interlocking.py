import pytest

from peregon.simulator.interlocking import Refused


def test_switches_move_first_then_the_route_locks_and_the_signal_clears(field):
    field.do("set_route", route="a:Н-3П")

    field.wait(3)
    assert field.value("a:1", "position") == "undetected"
    assert (field.locked("a:Н-3П"), field.aspects("a:Н")) == ([], ["stop"])

    field.wait(1)
    assert field.value("a:1", "position") == "minus"
    assert (len(field.locked("a:Н-3П")), field.aspects("a:Н")) == (3, ["two_yellows"])


@pytest.mark.parametrize(
    ("route", "approach", "seconds"),
    [("ref:Ч-3П", None, 6), ("ref:М2-М8", "ref:ЧП", 60), ("ref:Ч-3П", "ref-boundary.2:1П", 180)],
)
def test_cancelling_holds_the_route_for_its_time(make_field, route, approach, seconds):
    field = make_field("reference")
    field.set_route(route)
    if approach:
        field.occupy(approach)

    field.do("cancel_route", route=route)
    assert field.aspects(field.line.routes[route].start) == ["stop"]

    field.wait(seconds - 1)
    assert field.locked(route)
    field.wait(1)
    assert not field.locked(route)


def test_a_route_cancelled_as_the_train_runs_in_releases_behind_it(field):
    field.set_route("a:Н-IП")
    field.do("cancel_route", route="a:Н-IП")
    field.occupy("a:НП")
    field.wait(300)
    assert field.locked("a:Н-IП") == ["a:НП", "a:1СП", "a:IП"]

    field.occupy("a:1СП")
    field.free("a:НП")
    field.wait(5)
    assert "a:НП" in field.locked("a:Н-IП")
    field.wait(1)
    assert field.locked("a:Н-IП") == ["a:1СП", "a:IП"]

    field.occupy("a:IП")
    field.free("a:1СП")
    field.wait(6)
    assert field.locked("a:Н-IП") == []


@pytest.mark.parametrize("section", ["a:НП", "a:1СП", "a:IП"])
def test_a_flicker_releases_nothing_and_the_signal_stays_closed_until_cleared(field, section):
    field.set_route("a:Н-IП")
    field.occupy(section)
    field.free(section)
    field.wait(60)
    assert (len(field.locked("a:Н-IП")), field.aspects("a:Н")) == (3, ["stop"])

    field.do("clear_signal", signal="a:Н")
    assert field.aspects("a:Н") == ["yellow"]


def test_a_loss_of_shunt_unlocks_nothing(field):
    field.set_route("a:Н-IП")
    field.occupy("a:НП")
    field.occupy("a:1СП")
    field.free("a:НП")
    field.wait(3)
    field.occupy("a:НП")
    field.wait(60)

    assert len(field.locked("a:Н-IП")) == 3


def test_a_shunting_signal_closes_behind_the_movement(make_field):
    field = make_field("reference")
    field.set_route("ref:М2-М8")
    field.occupy("ref:ЧП")
    field.occupy("ref:2СП")
    assert field.aspects("ref:М2") == ["white"]

    field.free("ref:ЧП")
    assert field.aspects("ref:М2") == ["stop"]


def test_the_field_and_the_route_table_agree_on_every_pair_of_routes(make_field):
    routes = make_field("junction").line.routes
    for first in routes.values():
        for second in routes.values():
            if first is second or (first.line_track and first.line_track == second.line_track):
                continue
            field = make_field("junction")
            for route in (first, second):
                if route.line_track:
                    field.railway.equipment.turn(route.line_track, route.direction)
            field.set_route(first.id)
            try:
                field.set_route(second.id)
            except Refused:
                assert second.id in first.hostile
            else:
                assert second.id not in first.hostile


def test_the_field_refuses_to_move_a_switch_under_a_train_or_in_a_flank(make_field):
    field = make_field("reference")
    field.set_route("ref:Ч-3П")
    field.occupy("ref:28СП")

    with pytest.raises(Refused, match="locked in route"):
        field.do("throw_switch", switch="ref:16", position="minus")
    with pytest.raises(Refused, match="occupied"):
        field.do("throw_switch", switch="ref:28", position="minus")


def test_a_single_line_has_one_direction(field):
    with pytest.raises(Refused, match="opposite direction"):
        field.set_route("b:Ч1-Н")

    field.set_route("a:Н1-Ч")
    with pytest.raises(Refused, match="departure is set"):
        field.do("change_direction", line_track="a-b", direction="even")

import pytest

from tests.support.lines import line_named


def route(line, name):
    return line_named(line).routes[name]


def test_a_reception_runs_in_order_and_ends_on_its_track():
    reception = route("loops", "a:Н-3П")

    assert reception.sections == ("a:НП", "a:1СП", "a:3П")
    assert (reception.end, reception.approach, reception.next_signal) == ("a:3П", "west:3П", "a:Н3")


def test_a_departure_proves_one_block_and_two_on_the_wrong_line():
    assert route("reference", "ref:Н1-ЧД").blocks_to_prove_free == ("ref-boundary.1:1П",)
    assert len(route("reference", "ref:Н1-Ч").blocks_to_prove_free) == 2


def test_a_route_signal_starts_a_transfer_to_the_next_yard():
    transfer = route("junction", "j:НМ1-IБП")

    assert (transfer.kind, transfer.sections) == ("transfer", ("j:1/2П", "j:IБП"))


def test_both_diagonals_of_a_scissors_crossover_exclude_each_other():
    one, other = route("junction", "j:Н-IIП"), route("junction", "j:НД-IАП")

    assert "j:ГСП" in set(one.sections) & set(other.sections)
    assert other.id in one.hostile
    assert one.flank == {"j:5/7": "plus"}


def test_a_double_slip_has_four_ways_and_a_single_slip_three():
    def ways(line):
        starts = ("j:НД-IIП", "j:НД-4П", "j:М1-IIП", "j:М1-4П")
        return {name: line.routes[name].switches for name in starts if name in line.routes}

    double = ways(line_named("junction"))
    single = ways(line_named("junction", "switches: [9, 11]}", "switches: [9, 11], single: true}"))

    assert double["j:М1-IIП"] == {"j:9": "minus", "j:11": "plus"}
    assert double.keys() - single.keys() == {"j:М1-IIП"}
    assert len(double) == 4


def test_opposing_receptions_onto_one_track_are_hostile_but_not_onto_two():
    assert "a:Ч-IП" in route("loops", "a:Н-IП").hostile
    assert "a:Ч-3П" not in route("loops", "a:Н-IП").hostile


def test_a_station_can_forbid_simultaneous_reception():
    line = line_named("loops", "km: 10", "km: 10\n    simultaneous_reception: false")

    assert "a:Ч-3П" in line.routes["a:Н-IП"].hostile
    assert "a:Н1-Ч" not in line.routes["a:Н-IП"].hostile


def test_opposing_shunts_may_share_a_station_track_but_a_reception_may_not():
    shunt = route("demo", "verkhneozyorsk:М1-IП")

    assert "verkhneozyorsk:М2-IП" not in shunt.hostile
    assert "verkhneozyorsk:Ч-IП" in shunt.hostile


def test_a_move_along_a_fouling_section_is_hostile_unless_waived():
    guard = "{over: +18, free: 24-26СП}"
    strict = line_named("reference", guard, "{over: +18, free: 16СП}")
    waived = line_named("reference", guard, "{over: +18, free: 16СП, unless: +16}")

    assert "ref:М14-16Т" in strict.routes["ref:Ч-5П"].hostile
    assert "ref:М14-16Т" not in waived.routes["ref:Ч-5П"].hostile
    assert "ref:М14-3П" in waived.routes["ref:Ч-5П"].hostile


def test_a_line_file_can_add_a_flank_switch():
    line = line_named("loops", "km: 10", "km: 10\n    guards: [{over: -1, lock: +2}]")

    assert line.routes["a:Н-3П"].flank == {"a:2": "plus"}


def test_a_switch_within_a_track_is_locked_for_departure_too():
    line = line_named(
        "junction",
        "{name: 2, frog: 1/18}",
        "2, 13",
        "<Ч2, IIП 1900, Н2>, 2.-]",
        "<Ч2, IIАП 900, 13.toe]\n      - [13.+, IIБП 900, Н2>, 2.-]\n"
        "      - [13.-, 13Т 99, buffer]",
    )

    assert line.routes["j:НД-IIБП"].switches["j:13"] == "plus"
    assert line.routes["j:Н2-Ч"].flank == {"j:13": "plus"}


def test_plus_need_not_mean_straight():
    line = line_named("loops", "switches: [1, 2]", "switches: [{name: 1, straight: minus}, 2]")

    assert line.routes["a:Н-IП"].diverging_speed == 50
    assert line.routes["a:Н-3П"].diverging_speed is None


def test_a_track_with_no_wrong_line_entry_signal_takes_no_wrong_line_departure():
    line = line_named("demo", "[west2, НД>, НДП 300", "[west2, НДП 300")

    assert not line.line_tracks["sosnovka-klyuchevaya.2"].reversible
    assert "sosnovka:Н2-Ч" not in line.routes


@pytest.mark.parametrize("name", ["demo", "reference", "junction", "loops"])
def test_hostility_is_mutual(name):
    routes = line_named(name).routes

    assert all(one.id in routes[other].hostile for one in routes.values() for other in one.hostile)

import pytest


def test_block_signals_count_the_free_blocks_and_those_facing_back_are_dark(field):
    field.occupy("a-b:4П")

    assert field.aspects("a-b:5", "a-b:3", "a-b:1") == ["green", "yellow", "stop"]
    assert field.aspects("a-b:2", "a-b:4", "a-b:6") == ["dark"] * 3


@pytest.mark.parametrize(
    ("routes", "pre_entry", "entry"),
    [
        ([], "yellow", "stop"),
        (["a:Н-IП"], "green", "yellow"),
        (["a:Н-IП", "a:Н1-Ч"], "green", "green"),
        (["a:Н-3П"], "flashing_yellow", "two_yellows"),
        (["a:Н-3П", "a:Н3-Ч"], "flashing_yellow", "two_yellows_flashing"),
    ],
)
def test_entry_and_pre_entry_signals(field, routes, pre_entry, entry):
    field.set_route(*routes)

    assert field.aspects("west:1", "a:Н") == [pre_entry, entry]


@pytest.mark.parametrize(("occupied", "aspect"), [("a-b:2П", "yellow"), ("a-b:3П", "green")])
def test_an_exit_from_a_side_track_shows_single_lamps(field, occupied, aspect):
    field.occupy(occupied)
    field.set_route("a:Н3-Ч")

    assert field.aspects("a:Н3") == [aspect]


@pytest.mark.parametrize(("block", "aspect"), [(2, "two_yellows"), (3, "two_yellows_flashing")])
def test_a_diverging_exit_from_a_main_track_shows_two_yellows(make_field, block, aspect):
    field = make_field("reference")
    field.occupy(f"ref-boundary.1:{block}П")
    field.set_route("ref:Н2-ЧД")

    assert field.aspects("ref:Н2") == [aspect]


def test_the_wrong_line_has_its_own_aspects(make_field):
    field = make_field("reference")
    field.do("change_direction", line_track="ref-boundary.2", direction="odd")
    field.set_route("ref:Н2-Ч", "ref:ЧД-IП")

    assert field.aspects("ref:Н2", "ref:ЧД") == ["flashing_yellow_white", "yellow"]


def test_a_flat_turnout_adds_a_green_bar(make_field):
    field = make_field(edits=("switches: [1, 2]", "switches: [{name: 1, frog: 1/18}, 2]"))
    field.set_route("a:Н-3П")
    assert field.aspects("west:1", "a:Н") == ["flashing_green", "two_yellows_bar"]

    field.set_route("a:Н3-Ч")
    assert field.aspects("a:Н") == ["flashing_green_yellow_bar"]

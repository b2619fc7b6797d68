import pytest

from peregon.line.file.faults import LineFileError
from tests.support.lines import line_named


def amended(name, text):
    anchor = "    km: 0\n"
    return (
        line_named(name, anchor, f"{anchor}    {text}\n")
        if name == "plain"
        else line_named(name, "    id: klyuchevaya\n", f"    id: klyuchevaya\n    {text}\n")
    )


def test_a_route_can_be_given_a_flank_switch_and_a_fouling_section():
    line = amended("plain", "amend: [{from: S3, to: 1П, lock: [-P2], free: [2П]}]")
    route = line.routes["S3-1П"]

    assert (route.flank, [foul.section for foul in route.fouling]) == ({"P2": "minus"}, ["2П"])
    assert "S4-S6" in route.hostile and "S4-S8" not in route.hostile
    assert line.routes["S3-2П"].flank == {}


def test_a_variant_can_be_made_the_main_route_or_left_out():
    def to_first_track(text):
        routes = amended("demo", text).routes_from["klyuchevaya:Н"]
        return {
            route.switches["klyuchevaya:1/3"]: route.variant
            for route in routes
            if route.end == "klyuchevaya:IП"
        }

    assert to_first_track("") == {"plus": False, "minus": True}
    assert to_first_track("amend: [{from: Н, to: IП, over: [-1/3], main: true}]") == {
        "plus": True,
        "minus": False,
    }
    assert to_first_track("exclude: [{from: Н, to: IП, over: [-1/3]}]") == {"plus": False}


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("lock: [-P1]", "runs over switch P1"),
        ("unlock: [P2]", "no flank switch"),
        ("over: [-P1]", "runs over those switches"),
        ("free: [9П]", "no section '9П'"),
    ],
)
def test_an_amendment_that_does_not_fit_is_a_fault(entry, cause):
    with pytest.raises(LineFileError, match=cause):
        amended("plain", f"amend: [{{from: S3, to: 1П, {entry}}}]")


@pytest.mark.parametrize(
    ("join", "cause"),
    [("[t.east, l.north]", "no station end"), ("[t.east, boundary]", "two stations' ends")],
)
def test_a_join_that_leads_nowhere_is_a_fault(join, cause):
    with pytest.raises(LineFileError, match=cause):
        line_named("plain", "[t.east, l.west]", join)

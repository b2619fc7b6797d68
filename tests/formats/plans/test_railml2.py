import pytest

from peregon.formats.plans.sources import survey_of
from tests.support.railml import branch, imported, loop_station2, railml2, signal, tag, track, ways


def outer(name, end, ref):
    """A track with a signal that faces the junction, and one that faces away."""
    towards, away = ("up", "down") if end == "end" else ("down", "up")
    signals = signal(f"{name}in", 500, towards) + signal(f"{name}out", 500, away)
    return track(name, **{end: ref}, signals=signals)


def test_a_loop_off_a_track_with_switches_within_it():
    line = imported(loop_station2()).line

    assert ways(line, "A") == {"B": {"P1": "plus"}, "C": {"P1": "minus"}}
    assert [dict(route.switches) for route in line.routes_from["D"]] == [
        {"P2": at, "P1": at} for at in ("plus", "minus")
    ]
    assert [route.switches["P2"] for route in line.routes_from["C"]] == ["minus"]
    assert (line.signals["A"].name, line.switches["P1"].name) == ("Н", "1")
    assert [station.name for station in line.stations.values()] == ["Plan"]


@pytest.mark.parametrize("incoming", ["left", "right"])
def test_a_loop_shows_which_way_the_exporter_looks_at_an_incoming_branch(incoming):
    hands = {j.id: j.minus_hand for j in survey_of(loop_station2(incoming)).junctions}
    assert hands == {"P1": "left", "P2": "right"}


@pytest.mark.parametrize("orientation", ["outgoing", "incoming", "unknown"])
@pytest.mark.parametrize("at_own_end", [True, False])
@pytest.mark.parametrize("branch_end", ["begin", "end"])
def test_a_switch_at_either_end_of_a_track(orientation, at_own_end, branch_end):
    switch = tag(
        "switch", branch("x", f"B.{branch_end}", orientation), id="P", pos=1000 * at_own_end
    )
    low, high = outer("L", "end", "H.begin"), outer("H", "begin", "L.end")
    host = (low if at_own_end else high).replace("<connections>", "<connections>" + switch)
    tracks = (host, high) if at_own_end else (low, host)
    line = imported(railml2(*tracks, outer("B", branch_end, "x"))).line

    faces_up = orientation == "outgoing" or (orientation, branch_end) == ("unknown", "begin")
    toe, plus = "LH" if faces_up else "HL"
    assert ways(line, f"{toe}in") == {f"{plus}out": {"P": "plus"}, "Bout": {"P": "minus"}}
    assert ways(line, "Bin") == {f"{toe}out": {"P": "minus"}}


def through(junction, *others):
    signals = signal("S", 100) + signal("E", 900)
    return imported(railml2(track("M", junctions=junction, signals=signals), *others))


def test_plus_is_the_straight_way_where_the_track_itself_turns():
    straight = branch("x", "B.begin", "outgoing", "straight")
    switch = tag("switch", straight, id="P", pos=500, trackContinueCourse="left")
    line = through(switch, outer("B", "begin", "x")).line
    assert ways(line, "S") == {"Bout": {"P": "plus"}, "E": {"P": "minus"}}


@pytest.mark.parametrize(("orientation", "direction"), [("outgoing", "up"), ("incoming", "down")])
def test_a_three_way_switch_is_two_in_a_row(orientation, direction):
    turns = branch("x", "L.begin", orientation), branch("y", "R.begin", orientation, "right")
    start, end = (100, 900) if direction == "up" else (900, 100)
    signals = signal("S", start, direction) + signal("E", end, direction)
    main = track("M", junctions=tag("switch", *turns, id="P", pos=500), signals=signals)
    line = imported(railml2(main, outer("L", "begin", "x"), outer("R", "begin", "y"))).line
    assert ways(line, "S") == {
        "Lout": {"P": "minus"},
        "Rout": {"P": "plus", "P-2": "minus"},
        "E": {"P": "plus", "P-2": "plus"},
    }


def test_a_switch_that_lists_all_three_of_its_tracks():
    legs = (
        branch("t", "T.end", "incoming", "straight"),
        branch("s", "S.begin", "outgoing", "straight"),
        branch("b", "B.begin", "outgoing"),
    )
    switch = tag("switch", *legs, id="P", pos=1000)
    toe = track("T", end="t", junctions=switch, signals=signal("A", 500))
    line = imported(railml2(toe, outer("S", "begin", "s"), outer("B", "begin", "b"))).line
    assert ways(line, "A") == {"Sout": {"P": "plus"}, "Bout": {"P": "minus"}}


def test_a_crossover_with_no_track_of_its_own():
    other = tag("switch", branch("y", "x", "incoming"), id="Q", pos=550)
    second = track("N", junctions=other, signals=signal("F", 900))
    result = through(tag("switch", branch("x", "y", "outgoing"), id="P", pos=500), second)
    assert ways(result.line, "S") == {"E": {"P": "plus"}, "F": {"P": "minus", "Q": "minus"}}
    assert "inferred 50 m of track between the switches P-Q" in result.notes


@pytest.mark.parametrize(
    ("kind", "passable", "from_main", "from_side"),
    [
        ("simpleCrossing", "ff", ["E"], ["Oout"]),
        ("doubleSwitchCrossing", "tt", ["E", "Oout"], ["E", "Oout"]),
        ("simpleSwitchCrossing", "ft", ["E", "Oout"], ["Oout"]),
        ("simpleSwitchCrossing", "tf", ["E"], ["E", "Oout"]),
    ],
)
def test_crossings_and_slips(kind, passable, from_main, from_side):
    into, out_of = ("true" if letter == "t" else "false" for letter in passable)
    legs = (
        branch("i", "I.end", "incoming", passable=into),
        branch("o", "O.begin", "outgoing", "right", passable=out_of),
    )
    crossing = tag("crossing", *legs, id="X", pos=500, type=kind)
    line = through(crossing, outer("I", "end", "i"), outer("O", "begin", "o")).line

    for start, ends, near in (("S", from_main, "plus"), ("Iin", from_side, "minus")):
        far = {"E": "plus", "Oout": "minus"}
        slip = kind != "simpleCrossing"
        assert ways(line, start) == {e: {"Xa": near, "Xb": far[e]} if slip else {} for e in ends}
    assert "Iin-Oout" in line.routes["S-E"].hostile


def test_a_crossing_that_is_written_on_both_tracks():
    def crossing(own, other):
        legs = (branch(f"{own}{n}", f"{other}{n}", "rightAngled") for n in (1, 2))
        return tag("crossing", *legs, id=own, pos=500)

    second = track("N", junctions=crossing("Y", "X"), signals=signal("T", 100) + signal("F", 900))
    line = through(crossing("X", "Y"), second).line
    assert (ways(line, "S"), ways(line, "T")) == ({"E": {}}, {"F": {}})
    assert "T-F" in line.routes["S-E"].hostile


def test_signals_are_kept_by_their_kind_or_because_a_route_names_them():
    kinds = ["combined", "shunting", "distant", "repeater", "other:board", "other:end"]
    signals = "".join(signal(f"s{i}", 100 * i + 400, type=kind) for i, kind in enumerate(kinds))
    routes = tag("routes", tag("route", id="r", entryRef="s0", exitRef="s5"))
    result = imported(railml2(track("M", signals=signals + signal("far", 5000)), more=routes))

    governs = {own: s.governs_trains for own, s in result.line.signals.items()}
    assert governs == {"s0": True, "s1": False, "s5": True}
    for what in ("distant signals", "repeater signals", "boards and indicators"):
        assert f"left out {what}: 1" in result.notes
    assert any("signal far" in note for note in result.notes)


def test_a_speed_holds_on_the_next_track_and_a_temporary_one_is_left_out():
    def changes(*marks):
        return tag("speedChanges", *(tag("speedChange", dir="up", **mark) for mark in marks))

    first = changes({"pos": 0, "vMax": 60}, {"pos": 100, "vMax": 15, "profileRef": "works"})
    survey = survey_of(
        railml2(
            track("A", end="B.begin", elements=first),
            track("B", "A.end", elements=changes({"pos": 300, "vMax": 90})),
            more=tag("speedProfiles", tag("speedProfile", id="works", influence="decreasing")),
        )
    )
    assert sorted(survey.speeds) == [("A", 0, 1000, 60), ("B", 0, 300, 60), ("B", 300, 1000, 90)]
    assert survey.left_out["temporary and conditional speed limits"] == 1


def test_two_stations_keep_the_same_names():
    def station(n):
        at = 1000 + 5000 * n
        switch = tag(
            "switch", branch(f"x{n}", f"B{n}.begin", "outgoing"), id=f"P{n}", name=1, pos=at
        )
        return switch, signal(f"S{n}", at - 100, name="Н"), track(f"B{n}", f"x{n}")

    switches, signals, sidings = zip(station(0), station(1), strict=True)
    main = track("M", length=8000, junctions="".join(switches), signals="".join(signals))
    line = imported(railml2(main, *sidings)).line
    assert len(line.stations) == 2
    assert [x.name for x in (*line.switches.values(), *line.signals.values())] == [*"11НН"]

import pytest

from peregon.formats.plans.sources import survey_of
from peregon.formats.plans.survey import PlanError
from tests.support.railml import imported, railml3, signal3, spot, tag, ways


def signals(elements):
    return [signal3(element.upper(), element) for element in elements]


def drawn(name, *points):
    marks = (
        tag("intrinsicCoordinate", tag("geometricCoordinate", x=x, y=y), intrinsicCoord=share)
        for share, (x, y) in enumerate(points)
    )
    return tag("netElement", tag("associatedPositioningSystem", *marks), id=name)


@pytest.mark.parametrize(
    ("switch", "left", "plus"),
    [
        ({"continueCourse": "left"}, {}, "B"),
        ({"continueCourse": "right"}, {}, "C"),
        ({"branchCourse": "left"}, {}, "C"),
        ({}, {"radius": 300}, "C"),
        ({}, {"branchingSpeed": 40}, "C"),
    ],
)
def test_plus_is_the_continuing_way(switch, left, plus):
    branches = (
        tag("leftBranch", netRelationRef="a1-b0", **left),
        tag("rightBranch", netRelationRef="a1-c0", **({"radius": 0} if left else {})),
    )
    element = tag("switchIS", *branches, id="P", **switch)
    line = imported(railml3("abc", "a1-b0 a1-c0 b0-c0", element, *signals("abc"))).line
    assert ways(line, "A") == {end: {"P": "plus" if end == plus else "minus"} for end in "BC"}


def test_a_switch_that_is_only_in_the_relations_runs_straight_as_it_is_drawn():
    elements = [drawn("a", (0, 0), (900, 0)), drawn("b", (900, 0), (1800, 90))]
    elements += [drawn("c", (1800, 0), (900, 0))]
    result = imported(railml3(elements, "a1-b0 a1-c1", *signals("ab")))
    assert ways(result.line, "A")["B"] == {"a-end": "minus"}
    assert "inferred switches and crossings where tracks meet: 1" in result.notes


def test_a_three_way_switch_is_two_in_a_row():
    sides = tag("leftBranch", netRelationRef="a1-b0"), tag("rightBranch", netRelationRef="a1-d0")
    switch = tag("switchIS", *sides, id="P")
    line = imported(railml3("abcd", "a1-b0 a1-c0 a1-d0", switch, *signals("abcd"))).line
    assert ways(line, "A") == {
        "B": {"P": "minus"},
        "C": {"P": "plus", "P-2": "plus"},
        "D": {"P": "plus", "P-2": "minus"},
    }


@pytest.mark.parametrize("curves", ["", "a1-d0", "b1-c0", "a1-d0 b1-c0"])
def test_crossings_and_slips(curves):
    straight = [tag("straightBranch", netRelationRef=way) for way in ("b1-d0", "a1-c0")]
    thing = tag("switchIS" if curves else "crossing", spot("c", pos=0), *straight, id="X")
    relations = f"{curves} b1-d0 a1-c0"
    line = imported(railml3("abcd", relations, tag("crossings", thing), *signals("abcd"))).line

    sides = {"a": "plus", "b": "minus", "c": "plus", "d": "minus"}
    assert {route.id: route.switches for route in line.routes.values() if route.start in "AB"} == {
        f"{way[0]}-{way[3]}".upper(): {"Xa": sides[way[0]], "Xb": sides[way[3]]} if curves else {}
        for way in relations.split()
    }
    assert "B-D" in line.routes["A-C"].hostile


def test_two_tracks_may_cross_uncut():
    crossing = tag("crossings", tag("crossing", spot("a", pos=700), spot("b", pos=700), id="X"))
    line = imported(railml3("ab", "", crossing, *signals("ab"))).line
    assert list(line.routes_from["A"][0].hostile) == [line.routes_from["B"][0].id]


def test_lengths_and_positions_are_found_wherever_the_file_has_them():
    def km(measure):
        return tag("linearCoordinate", positioningSystemRef="line", measure=measure)

    ends = (tag("intrinsicCoordinate", km(x), intrinsicCoord=n) for n, x in enumerate((12.5, 12)))
    elements = [tag("netElement", tag("associatedPositioningSystem", *ends), id="a")]
    elements += [tag("netElement", id=name) for name in "bc"]
    elements += [tag("netElement", tag("elementCollectionUnordered", tag("elementPart")), id="m")]
    parts = tag("linearLocation", *(tag("associatedNetElement", netElementRef=x) for x in "ab"))
    survey = survey_of(
        railml3(
            elements,
            "a1-b0 b1-c0",
            tag("tracks", tag("track", parts, tag("length", value=1300), id="t")),
            tag("signalIS", spot("a", "reverse", km(12.4)), id="by-km"),
            tag("signalIS", spot("b", intrinsicCoord=0.25), id="by-share"),
            tag("signalIS", spot("c", pos=240), id="by-metres"),
            common=tag("linearPositioningSystem", id="line", units="Km"),
        )
    )
    assert {t.id: t.length for t in survey.tracks.values()} == {"a": 500, "b": 800, "c": 240}
    assert [(*s.spot, s.upwards, s.main) for s in survey.signals] == [
        ("a", 100, False, True),
        ("b", 200, True, True),
        ("c", 240, True, True),
    ]
    assert "lengths of tracks that the file gives none: 1" in survey.inferred


def test_relations_that_make_no_junction_are_named():
    with pytest.raises(PlanError, match="between a, b, c make no switch"):
        survey_of(railml3("abc", "a1-b0 a1-c0 b0-c0"))

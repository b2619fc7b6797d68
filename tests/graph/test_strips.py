from peregon.graph.strips import strips_of
from peregon.graph.strokes import stroke_of
from tests.support.lines import line_named


def stations(line):
    return [[entry["station"] for entry in strip["stations"]] for strip in strips_of(line)]


def test_a_plain_line_is_one_strip_spaced_by_its_kilometres():
    (strip,) = strips_of(line_named("loops"))

    assert strip["name"] == "Липки — Дубки"
    assert [entry["distance"] for entry in strip["stations"]] == [0, 8]


def test_a_branch_has_its_own_strip_from_the_junction():
    main, branch = strips_of(line_named("branch"))

    assert [entry["station"] for entry in main["stations"]] == ["a", "b", "c"]
    # The branch counts its kilometres afresh, so the line's length places its station.
    assert [tuple(entry.values()) for entry in branch["stations"]] == [("b", 0), ("d", 6)]


def test_a_ring_and_a_lone_station_are_drawn_too():
    west = "  - {from: boundary, to: a.west, id: west, blocks: 3}\n"
    east = "to: boundary, id: east, blocks: 3"
    ring = line_named("loops", west, "", east, "to: a.west, blocks: 3, length: 9000")

    assert stations(ring) == [["a", "b", "a"]]
    assert len(stations(line_named("reference"))) == 1


def test_a_number_gives_its_stroke():
    assert {stroke_of(number) for number in ("25", "2001ВМ", "6001")} == {"solid"}
    assert {stroke_of(number) for number in ("451", "3802", "4301")} == {"dashed"}
    assert {stroke_of(number) for number in ("2001Т", "2001T", "2002Д")} == {"double"}
    assert stroke_of("3402") == "dash_dot"

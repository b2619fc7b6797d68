from itertools import combinations, pairwise
from math import dist
from pathlib import Path

import pytest
from pydantic import TypeAdapter

from peregon.example import LINE_FILE
from peregon.line.drawing import sizes
from peregon.line.drawing.layout import draw
from peregon.line.drawing.shapes import Drawing
from peregon.line.drawing.sheet import Box
from peregon.line.file.reader import parse_line, read_line
from tests.line.drawing import imported, plans

FILES = [LINE_FILE, *sorted((Path(__file__).parents[2] / "lines").glob("*.yaml"))]
SENSIBLE = {path.stem: lambda path=path: read_line(path) for path in FILES} | {
    "balloon": lambda: parse_line(plans.BALLOON),
    "lone": lambda: parse_line(plans.LONE),
    "middle track": lambda: parse_line(plans.MIDDLE_TRACK),
    "ring": lambda: parse_line(plans.loops(3, ring=True)),
    "flipped": lambda: parse_line(plans.loops(3, "{flip: true}")),
    "small yard": lambda: plans.yard(1, 16),
    "imported ring": imported.ring,
    "keeping right": lambda: parse_line(imported.double_line("left")),
    "keeping left": lambda: parse_line(imported.double_line("right")),
    "joined branch": lambda: parse_line(imported.JUNCTION),
}
ALL = SENSIBLE | {"large yard": lambda: plans.yard(2, 110)}
ALL |= {f"tangle {seed}": lambda seed=seed: plans.tangle(seed) for seed in range(25)}
ALL |= {f"imported {seed}": lambda seed=seed: imported.tangle(seed) for seed in range(30)}
ALL |= {"imported scissors": imported.scissors}


@pytest.fixture(scope="module", params=ALL)
def drawn(request):
    line = ALL[request.param]()
    return line, draw(line)


def panels(drawing):
    return [panel for strip in drawing["strips"] for panel in strip]


def segments(panel):
    strokes = (stroke for section in panel["sections"] for stroke in section["strokes"])
    return [segment for stroke in strokes for segment in pairwise(stroke["points"])]


def text_boxes(panel):
    for label in panel["labels"]:
        yield Box.around(label["at"], label["width"], label["size"] * 0.8)
    for fitting in panel["fittings"]:
        yield Box.around(fitting["sign"], sizes.SIGN, sizes.SIGN)
    for signal in panel["signals"]:
        (x, y), ahead = signal["at"], 1 if signal["faces"] == "right" else -1
        head = sizes.MAST + sizes.LAMP * signal["lamps"]
        left, right = sorted((x - ahead * signal["name_width"], x + ahead * head))
        yield Box(left, y - 4.5, right, y + 4.5)


def touches(box, segment):
    (x1, y1), (x2, y2) = segment
    if not box.overlaps(Box(x1 - 1, min(y1, y2) - 1, x2 + 1, max(y1, y2) + 1)):
        return False
    along = ((x1 + (x2 - x1) * n / 40, y1 + (y2 - y1) * n / 40) for n in range(41))
    return y1 == y2 or any(box.overlaps(Box.around(point, 2, 2)) for point in along)


def crossings(panel):
    """Slanted track passing through level track anywhere but at a switch."""
    level = [(a[0], b[0], a[1]) for a, b in segments(panel) if a[1] == b[1]]
    return sum(
        left < x1 + (x2 - x1) * (y - y1) / (y2 - y1) < right
        for (x1, y1), (x2, y2) in segments(panel)
        for left, right, y in level
        if min(y1, y2) < y < max(y1, y2)
    )


def height(drawing, section):
    panel, shape = next(
        (p, s) for p in panels(drawing) for s in p["sections"] if s["id"] == section
    )
    return panel["shift"] + shape["strokes"][-1]["points"][-1][1]


def test_every_object_is_drawn_once(drawn):
    line, drawing = drawn

    def ids(key):
        return sorted(shape["id"] for panel in panels(drawing) for shape in panel[key])

    assert ids("sections") == sorted(line.sections)
    assert ids("signals") == sorted(line.signals)
    assert ids("arrows") == sorted(line.line_tracks)
    assert ids("fittings") == sorted([*line.crossings, *line.detectors])
    assert set(ids("switches")) == set(line.switches)
    named = {label["object"] for panel in panels(drawing) for label in panel["labels"]}
    assert named >= set(line.switches)
    TypeAdapter(Drawing).validate_python(drawing)


def test_track_is_level_or_at_the_one_turnout_angle(drawn):
    for panel in panels(drawn[1]):
        for (x1, y1), (x2, y2) in segments(panel):
            assert 0 <= x1 < x2 <= panel["width"] + 0.1
            assert panel["top"] <= y1 <= panel["bottom"]
            if y1 != y2:
                assert abs(y2 - y1) == pytest.approx((x2 - x1) * sizes.PITCH / sizes.RUN, abs=0.3)


def test_no_two_tracks_lie_on_each_other(drawn):
    for panel in panels(drawn[1]):
        level = sorted((a[1], a[0], b[0]) for a, b in segments(panel) if a[1] == b[1])
        for (y, _, right), (next_y, left, _) in pairwise(level):
            assert y != next_y or right <= left + 0.1


def test_labels_and_signals_overlap_nothing(drawn):
    for panel in panels(drawn[1]):
        boxes, track = list(text_boxes(panel)), segments(panel)
        assert not [pair for pair in combinations(boxes, 2) if pair[0].overlaps(pair[1])]
        assert not [box for box in boxes if any(touches(box, segment) for segment in track)]


def hand_of(signal):
    below = signal["at"][1] % sizes.PITCH == sizes.ASIDE
    return "right" if below == (signal["faces"] == "right") else "left"


def test_signals_stand_on_one_hand_of_the_driver(drawn):
    line, drawing = drawn
    hands = {hand_of(signal) for panel in panels(drawing) for signal in panel["signals"]}
    assert hands <= {"right"} or (line.signal_to_signal and hands == {"left"})
    for panel in panels(drawing):
        for signal in panel["signals"]:
            x, y = signal["at"]
            track = y - sizes.ASIDE if signal["faces"] in hands else y + sizes.ASIDE
            assert any(
                a[1] == b[1] == track and a[0] - 12 <= x <= b[0] + 12 for a, b in segments(panel)
            )


def test_tracks_meet_from_panel_to_panel(drawn):
    def at_edge(panel, x):
        points = (point for segment in segments(panel) for point in segment)
        return {y + panel["shift"] for at, y in points if abs(at - x) < 1.2}

    for strip in drawn[1]["strips"]:
        for left, right in pairwise(strip):
            leaving, arriving = at_edge(left, left["width"]), at_edge(right, 0)
            of_line = leaving if left["kind"] == "line" else arriving
            assert of_line and of_line == leaving & arriving
            if left["kind"] == right["kind"]:
                assert leaving == arriving
                for panel, side in ((left, "right"), (right, "left")):
                    joins = [join["at"][1] for join in panel["joins"] if join["side"] == side]
                    assert {y + panel["shift"] for y in joins} == leaving


@pytest.mark.parametrize("name", SENSIBLE)
def test_a_flat_plan_is_drawn_without_crossings(name):
    assert sum(map(crossings, panels(draw(SENSIBLE[name]())))) == 0


def test_odd_trains_run_right_on_the_lower_of_two_straight_main_tracks():
    line = read_line(LINE_FILE)
    drawing = draw(line)

    assert len({height(drawing, f"{station}:IП") for station in line.stations}) == 1
    assert height(drawing, "sosnovka:IП") == height(drawing, "sosnovka:IIП") + sizes.PITCH
    facing = {s["id"]: s["faces"] for panel in panels(drawing) for s in panel["signals"]}
    assert {facing[s.id] for s in line.signals.values() if s.direction == "odd"} == {"right"}
    assert draw(read_line(LINE_FILE)) == drawing


def test_crossings_and_detectors_lie_on_their_sections_with_their_signs_close_by():
    line = read_line(LINE_FILE)
    placed = [(panel, shape) for panel in panels(draw(line)) for shape in panel["fittings"]]

    assert {panel["kind"] for panel, _ in placed} == {"station", "line"}
    for panel, shape in placed:
        own = [s for s in panel["sections"] if s["id"] == line.objects[shape["id"]].section]
        assert any(touches(Box.around(shape["at"], 1, 1), s) for s in segments({"sections": own}))
        assert dist(shape["at"], shape["sign"]) < sizes.PITCH


def test_a_switch_lights_only_the_way_that_is_set():
    station = panels(draw(parse_line(plans.loops(1))))[1]
    section = next(shape for shape in station["sections"] if shape["id"] == "s0:1СП")

    for way in section["ways"]:
        blades = [section["strokes"][index]["blade"] for index in way["strokes"]]
        assert [blade for blade in blades if blade] == [way["needs"]]
    assert sorted(way["needs"]["s0:1"] for way in section["ways"]) == ["minus", "plus"]


def test_hints_order_the_tracks_and_turn_the_station():
    usual = draw(parse_line(plans.loops(2)))
    hinted = draw(parse_line(plans.loops(2, "{tracks: [3П, IП], new_row: true}")))
    flipped = draw(parse_line(plans.loops(2, "{flip: true}")))

    assert height(usual, "s0:3П") > height(usual, "s0:IП")
    assert height(hinted, "s0:3П") < height(hinted, "s0:IП")
    assert [panel["id"] for panel in panels(hinted) if panel["new_row"]] == ["s0", "s1"]
    assert [p["id"] for p in panels(flipped)] == [p["id"] for p in reversed(panels(usual))]


def test_a_hundred_stations_make_one_strip():
    assert [len(strip) for strip in draw(parse_line(plans.loops(100)))["strips"]] == [201]

from xml.etree import ElementTree

import pytest

from peregon.cli.draw import draw as draw_command
from peregon.errors import Explained
from peregon.example import LINE_FILE
from peregon.formats.plans import import_plan
from peregon.line.drawing import sizes
from peregon.line.drawing.layout import draw
from peregon.line.file.reader import parse_line
from tests.line.drawing import imported
from tests.line.drawing.test_layout import crossings, hand_of, height, panels, segments
from tests.support.railjson import loop_station
from tests.support.shared_data import shared_file


@pytest.mark.parametrize(("switches", "hand"), [("left", "right"), ("right", "left")])
def test_a_double_line_runs_straight_through_a_halt_with_its_signals_outside(switches, hand):
    drawing = draw(parse_line(imported.double_line(switches)))
    odd, even = ({height(drawing, f"{way}{n}П") for n in range(1, 6)} for way in "OE")

    assert [[panel["id"] for panel in strip] for strip in drawing["strips"]] == [["A", "Halt", "B"]]
    assert sorted([len(odd), len(even)]) == [1, 2]  # one makes room for the middle track of B
    assert (min(odd) > min(even)) == (hand == "right")
    assert {hand_of(signal) for panel in panels(drawing) for signal in panel["signals"]} == {hand}


def test_a_join_that_is_not_drawn_through_has_a_caption_at_both_ends():
    drawing = draw(parse_line(imported.JUNCTION))
    captions = {
        panel["id"]: [label["text"] for label in panel["labels"] if label["kind"] == "caption"]
        for panel in panels(drawing)
    }

    assert [len(strip) for strip in drawing["strips"]] == [2, 1]
    assert captions == {"Fork": ["Branch"], "Main": [], "Branch": ["Fork"]}
    ends = {end["section"]: end["kind"] for panel in panels(drawing) for end in panel["ends"]}
    assert ends == dict.fromkeys(["AП", "CП", "EП"], "continues") | {"DП": "buffer", "FП": "buffer"}


@pytest.mark.parametrize("north", [1, -1])
def test_a_loop_lies_on_the_side_where_the_source_has_it(north):
    loop = [(10, 0), (10.5, 0), (11, north), (17, north), (18, 0)]
    shapes = {"W": [(0, 0), (10, 0)], "M": [(10, 0), (18, 0)], "E": [(18, 0), (28, 0)]}
    drawing = draw(imported.line_from(imported.shaped(loop_station(), L=loop, **shapes)))

    assert height(drawing, "MП") - height(drawing, "LП") == north * sizes.PITCH
    assert height(drawing, "WП") == height(drawing, "MП") == height(drawing, "EП")


def test_a_scissors_is_two_straight_tracks_and_two_diagonals_whichever_legs_are_plus():
    [panel] = panels(draw(imported.scissors()))
    level = {
        s["id"]
        for s in panel["sections"]
        if all(a[1] == b[1] for a, b in segments({"sections": [s]}))
    }

    assert len({a[1] for a, b in segments(panel) if a[1] == b[1]}) == 2
    assert len(level) == 4
    assert len({switch["at"][0] for switch in panel["switches"]}) == 2


@pytest.mark.parametrize(
    ("name", "most"),
    [("railjson/gretz.json", 2), ("railml/arna.railml", 0), ("railml/eidsvoll.railml", 0)],
)
def test_real_stations_have_few_crossings_and_only_station_tracks_in_bold(name, most):
    line = import_plan(shared_file(name)).line
    drawn = panels(draw(line))

    assert sum(map(crossings, drawn)) <= most
    labels = [label for panel in drawn for label in panel["labels"]]
    assert {label["object"] for label in labels if label["kind"] == "track"} == line.receiving


def test_the_command_writes_svg_in_which_names_stay_text(tmp_path, capfdbinary):
    file, name = tmp_path / "line.yaml", "<script>alert(1)</script> & Co"
    file.write_text(imported.JUNCTION.replace("name: Fork", f'name: "{name}"\n    id: Fork'))
    draw_command(file, tmp_path / "line.svg")
    draw_command(file)

    assert capfdbinary.readouterr().out == (tmp_path / "line.svg").read_bytes()
    page = ElementTree.parse(tmp_path / "line.svg")
    assert {name, "Branch", "P1", "S1"} <= {text.text for text in page.findall(".//{*}text")}
    assert not page.findall(".//{*}script")
    with pytest.raises(Explained, match="the line file itself"):
        draw_command(file, file)


def test_the_svg_of_a_long_district_is_wrapped_into_rows(tmp_path):
    draw_command(LINE_FILE, tmp_path / "demo.svg")
    page = ElementTree.parse(tmp_path / "demo.svg").getroot()

    assert float(page.get("width")) < 2500
    assert any(text.text.startswith("‹ ") for text in page.findall(".//{*}text"))

import json
from xml.etree.ElementTree import fromstring

import pytest
from openpyxl import load_workbook
from pytest import approx
from typer.testing import CliRunner

from peregon.cli.design import app
from peregon.engineering.catalogue import NAMES
from peregon.engineering.plots import Axis, Panel, Plot, Series
from peregon.engineering.sheet import Text
from peregon.errors import Explained
from peregon.formats.design.drawing import draw_plots
from peregon.formats.design.wording import Wording
from peregon.line.file.reader import read_line
from tests.support.lines import text_of
from tests.support.program import peregon

NUMBERS = "crossing", "--length", "25", "--speed", "120", "--detection-delay", "2"


def design(*arguments, **environment):
    result = CliRunner().invoke(
        app, list(map(str, arguments)), env=environment, catch_exceptions=False
    )
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.fixture
def line(tmp_path):
    crossing = "km: 10\n    level_crossings: [{name: '=[b]П', section: ЧП}]"
    text = text_of("loops").replace("km: 10", crossing) + "timetable: trains.csv\n"
    (tmp_path / "line.yaml").write_text(text, encoding="utf-8")
    trains = "train,station,arrival,departure\n2001,a,,09:00\n2001,b,09:10,\n"
    (tmp_path / "trains.csv").write_text(trains)
    return tmp_path / "line.yaml"


def test_the_program_gives_a_crossing_as_json(tmp_path):
    found = json.loads(peregon("design", *NUMBERS, "--format", "json", cwd=tmp_path))
    assert (found["warning_time"], found["approach_length"]) == approx((36.107, 1213.2), abs=0.01)


def test_a_variable_is_the_calculations_own_and_takes_a_decimal_comma():
    variables = {"PEREGON_CROSSING_SPEED": "80,0", "PEREGON_SPEED": "4", "PEREGON_LANGUAGE": "ru"}
    table = " ".join(design("crossing", "--length", "25", **variables).split())
    assert "Расчётный участок приближения 0,28 · v · tи 0,28 · 80 · 38,11 854 м" in table


def test_an_error_names_each_option_with_its_value_and_unit():
    with pytest.raises(Explained) as error:
        design("crossing", "--length", "0,5", "--speed", "fast")
    assert str(error.value).splitlines() == [
        "--length: Crossing length, m: 0.5 m is impossible; give 3 m to 200 m",
        "--speed: Highest speed, km/h: “fast” is not a number",
    ]


def test_names_stay_text_and_numbers_numbers_in_every_form(line, tmp_path):
    book, plot = tmp_path / "it.xlsx", tmp_path / "it.svg"
    design("crossing", line, "--format", "xlsx", "-o", book, "--plot", plot)

    name, _, speed, warning, *_ = load_workbook(book)["Routes over the crossing"][2]
    assert (name.value, name.data_type, speed.value, warning.value) == ("=[b]П", "s", 120, 33.6)
    assert "=[b]П: Н1 → Ч" in set(fromstring(plot.read_bytes()).itertext())
    assert "=[b]П" in design("crossing", line)


def test_an_updated_line_finds_its_timetable_and_nothing_read_is_overwritten(line, tmp_path):
    (tmp_path / "new").mkdir()
    design("workload", line, "--rest", "60", "--updated-line", tmp_path / "new/line.yaml")
    updated = read_line(tmp_path / "new/line.yaml")
    assert updated.workload.rest == 60 and updated.timetable_path.samefile(tmp_path / "trains.csv")

    for taken in (line, tmp_path / "trains.csv"):
        with pytest.raises(Explained, match="name another file"):
            design("workload", line, "-o", taken)


@pytest.mark.parametrize("name", NAMES)
def test_every_calculation_has_its_help(name):
    assert "--format" in design(name, "--help", NO_COLOR="1", TERM="dumb")


def test_a_drawn_thread_is_cut_at_the_edge_of_its_axis():
    thread = Series("2001", [(-20, 0), (-10, 0), (10, 10)], "thread")
    plot = Plot(Text("", ""), Axis("", low=0, high=10), [Panel(Axis(""), [thread])])
    lines = fromstring(draw_plots("", [plot], Wording("en"))).findall(".//*[@stroke='#0a69c2']")
    start, end = (tuple(map(float, at.split(","))) for at in lines[0].get("points").split())
    assert start[1] - end[1] == approx(55 / 2)  # from half way up the panel

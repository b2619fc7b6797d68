import io
from base64 import b64encode

import pytest
from openpyxl import load_workbook
from pytest import approx

from peregon.api import engineering
from peregon.engineering.catalogue import NAMES
from peregon.line.file.reader import parse_line
from tests.support.lines import LINES, line_named
from tests.support.shift import Shift

TRAINS = {"2001": ["a 09:00", "b 09:10"], "2002": ["b 09:15", "a 09:25"]}
CROSSING = "km: 10", "km: 10\n    level_crossings: [{name: П, section: ЧП}]"


@pytest.fixture(scope="module")
def district(tmp_path_factory):
    database = f"sqlite:///{tmp_path_factory.mktemp('design')}/peregon.sqlite3"
    shift = Shift(line_named("loops", *CROSSING), TRAINS, database)
    yield shift
    shift.close()


def test_a_viewer_calculates_in_either_language_and_saves_the_result(district):
    def ask(name, body, **query):
        return district.ask("POST", f"/design/{name}", body, by="viewer", **query)

    sheet = ask("crossing", {"length": "25", "speed": 80, "detection_delay": "2,0"}, language="ru")
    book = load_workbook(io.BytesIO(ask("crossing", {}, format="xlsx").content))
    line = parse_line(ask("workload", {"rest": 60}, format="yaml").text)

    assert sheet.json()["approach_length"] == approx(809, abs=1)
    assert sheet.json()["results"][0]["text"] == "36,1"
    assert [cell.value for cell in book["Results"][2]][:3] == ["Warning time", 33.6, "s"]
    assert line.workload.rest == 60


def test_a_refusal_names_the_field(district):
    answer = district.ask("POST", "/design/crossing", {"speed": 900}, language="ru")
    (fault,) = answer.json()["faults"]
    assert (answer.status_code, fault["field"]) == (422, "speed")
    assert "900 км/ч" in fault["message"] and "900 km/h" in answer.json()["detail"]


@pytest.mark.parametrize("name", NAMES)
def test_each_form_can_be_sent_as_it_opens_and_nonsense_is_blamed_on_its_field(district, name):
    fields = next(form for form in district.get("/design") if form["calculation"] == name)["fields"]
    opened = {field["key"]: field["usual"] for field in fields}
    assert (
        district.post(f"/design/{name}", **opened)["results"]
        == (district.post(f"/design/{name}")["results"])
    )
    assert district.ask("POST", f"/design/{name}", {}, format="svg").text.count("<text") > 5

    for field in fields:
        answer = district.ask("POST", f"/design/{name}", {field["key"]: [{"x": [None]}]})
        assert {fault["field"] for fault in answer.json()["faults"]} == {field["key"]}


def test_a_table_is_taken_as_it_is_sent_and_never_read_from_a_path(district):
    name, field = next(
        (form["calculation"], field)
        for form in district.get("/design")
        for field in form["fields"]
        if field["kind"] == "table"
    )

    def refusal(table):
        return district.declined(f"/design/{name}", **{field["key"]: table})[1]

    text = ";".join(field["columns"]) + "\n" + ";".join("x" for _ in field["columns"])
    assert "row 2" in refusal(text) == refusal({"base64": b64encode(text.encode()).decode()})
    assert "no row has the headings" in refusal(str(LINES / "loops.yaml"))


def test_a_full_queue_is_told_to_come_back(district, monkeypatch):
    monkeypatch.setattr(engineering, "_PLACES", engineering.BoundedSemaphore(0))
    answer = district.ask("POST", "/design/crossing", {})
    assert (answer.status_code, answer.headers["retry-after"]) == (429, "2")

import json
from pathlib import Path

from openpyxl import load_workbook

from tests.support.lines import LINES
from tests.support.program import peregon

DOCS = Path(__file__).parents[2] / "docs"


def test_the_example_passes_its_check_and_an_edit_is_never_overwritten(tmp_path):
    peregon("example", "mine", cwd=tmp_path)
    assert "no faults" in peregon("check", "mine/line.yaml", cwd=tmp_path)

    line = tmp_path / "mine/line.yaml"
    edited = line.read_text().replace("km: 37.4", "km: far").replace("6П 950", "6П")
    line.write_text(edited)
    faults = peregon("check", "mine/line.yaml", cwd=tmp_path, status=1).splitlines()
    rows = [edited.splitlines()[int(fault.split(":")[1]) - 1] for fault in faults]

    assert len(rows) == 2 and "km: far" in rows[0] and "6П" in rows[1]
    assert "nothing was written" in peregon("example", "mine", cwd=tmp_path, status=1)
    assert line.read_text() == edited


def test_check_reads_the_timetable_too(tmp_path):
    peregon("example", ".", cwd=tmp_path)
    timetable = tmp_path / "timetable.csv"
    timetable.write_text(timetable.read_text().replace("Журавли", "Журавль", 1))

    assert "did you mean 'Журавли'?" in peregon("check", "line.yaml", cwd=tmp_path, status=1)
    shown = json.loads(peregon("timetable", "show", timetable, "--format", "json", cwd=tmp_path))
    assert len(shown["trains"]) == 54


def test_the_route_table_comes_in_every_format(tmp_path):
    def routes(*options):
        return peregon("routes", LINES / "reference.yaml", *options, cwd=tmp_path)

    listed = json.loads(routes("--format", "json"))
    routes("--format", "xlsx", "-o", "routes.xlsx")

    assert {"id", "station", "kind", "variant", "start", "end"} <= listed[0].keys()
    assert {"sections", "switches", "flank", "fouling", "hostile"} <= listed[0].keys()
    assert len(routes("--format", "csv").splitlines()) == len(listed) + 1
    assert load_workbook(tmp_path / "routes.xlsx").active.max_row == len(listed) + 1
    assert "−20/22 (+16)" in routes()


def test_the_committed_schemas_are_current(tmp_path):
    for subject, name in (("line", "line.schema.json"), ("api", "openapi.json")):
        current = json.loads(peregon("schema", subject, cwd=tmp_path))
        assert json.loads((DOCS / name).read_text()) == current, "run `make schemas`"


def test_a_missing_file_is_named(tmp_path):
    assert "no.yaml:1: cannot read the file" in peregon(
        "serve", "no.yaml", "--port", 0, cwd=tmp_path, status=1
    )

import csv
import io

from openpyxl import load_workbook

from peregon.formats.route_table import routes_csv, write_routes_xlsx
from tests.support.lines import line_named

FORMULA = ("3П 1050", "=1+1 1050", "name: Опорная\n    id", "name: '@a/b'\n    id")


def test_the_table_has_a_column_for_each_switch():
    rows = {
        row["id"]: row for row in csv.DictReader(io.StringIO(routes_csv(line_named("reference"))))
    }

    assert [rows["ref:Ч-3П"][s] for s in ("2/4", "6", "20/22", "16")] == ["+", "", "−", "(+)"]


def test_a_name_that_looks_like_a_formula_stays_text():
    line, file = line_named("reference", *FORMULA), io.BytesIO()
    write_routes_xlsx(line, file)
    cells = [cell for row in load_workbook(file).active.iter_rows() for cell in row]
    texts = {cell for row in csv.reader(io.StringIO(routes_csv(line))) for cell in row}

    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert {"'=1+1", "'@a/b"} <= texts

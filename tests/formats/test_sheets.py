import csv
import io
from datetime import date, datetime
from zoneinfo import ZoneInfo

from openpyxl import load_workbook

from peregon.formats.sheets import Sheet, write_csv, write_xlsx

FORMULAS = ["=1+1", "+7 900", "-1+2", "@SUM(A1)", "\t=1+1", " =1+1"]
PLAIN = ["<script>alert(1)</script>", 'Туман, "густой"\nдо утра', "#N/A", "+", "007"]
CONTROLS = "a\x00b\x1b[2J\uffff\ud800"
MOMENT = datetime(2026, 3, 2, 4, 25, tzinfo=ZoneInfo("Asia/Almaty"))


def test_text_stays_text_in_csv():
    data = write_csv(Sheet("", ["=x"], [[*FORMULAS, *PLAIN, CONTROLS], [-3, 1.5, None, MOMENT]]))

    assert data.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(io.StringIO(data.decode("utf-8-sig")))) == [
        ["'=x"],
        [*(f"'{formula}" for formula in FORMULAS), *PLAIN, "a�b�[2J��"],
        ["-3", "1.5", "", "2026-03-02 04:25:00"],
    ]


def test_a_workbook_has_text_as_text_and_real_dates_and_numbers():
    rows = iter([[*FORMULAS, *PLAIN, CONTROLS], [-3, 1.5, MOMENT, date(2026, 3, 2)]])

    page = load_workbook(io.BytesIO(write_xlsx([Sheet("Итоги", ["=x"], rows)])))["Итоги"]

    assert [cell.value for cell in page[2]] == [*FORMULAS, *PLAIN, "a�b�[2J��"]
    assert {cell.data_type for cell in (page["A1"], *page[2])} == {"s"}
    assert [cell.value for cell in page[3][:3]] == [-3, 1.5, MOMENT.replace(tzinfo=None)]
    assert page["D3"].is_date
    assert (page.freeze_panes, page.column_dimensions["C"].width) == ("A2", 21)


def test_titles_are_made_fit_for_excel():
    titles = ["a/b: [c]", "Я" * 40, "я" * 35, "''"]
    book = load_workbook(io.BytesIO(write_xlsx(Sheet(title, ["x"], []) for title in titles)))
    assert book.sheetnames == ["a b c", "Я" * 31, "я" * 29 + " 2", "Sheet"]

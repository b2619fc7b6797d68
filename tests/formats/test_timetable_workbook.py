import io
import struct
import zipfile
from datetime import datetime, time, timedelta

import pytest
from openpyxl import Workbook

from peregon.formats.timetable import MAX_UPLOAD_BYTES, parse_timetable
from peregon.graph.timetable import TimetableError
from tests.support.timetables import runs, zipped

SHEET = "xl/worksheets/sheet1.xml"


def workbook(sheets, merged=(), formats=None):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Черновик" else "visible"
        for row in rows:
            sheet.append(row)
    for cells in merged:
        book.worksheets[0].merge_cells(cells)
    for cell, code in (formats or {}).items():
        book.worksheets[0][cell].number_format = code
    book.save(data := io.BytesIO())
    return data.getvalue()


def grid(*times):
    return [["Станция", 6001], *map(list, zip(("Липки", "Сосны", "Дубки"), times, strict=False))]


def read(data):
    return parse_timetable(data, "named wrongly.csv")


@pytest.fixture(scope="module")
def edited():
    with zipfile.ZipFile(io.BytesIO(workbook({"Лист": grid("4:25", "4:50")}))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}

    def edited(old, new):
        assert old in parts[SHEET]
        return zipped(parts | {SHEET: parts[SHEET].replace(old, new)})

    return edited


@pytest.mark.parametrize(
    "times",
    [
        (time(4, 25), time(4, 50), time(5)),
        (timedelta(minutes=265), datetime(2025, 6, 1, 4, 50), "5:00"),  # noqa: DTZ001
        (4.25, 4.5, 5),
        (265 / 1440, 290 / 1440, 300 / 1440),
    ],
)
def test_every_kind_of_time_cell_is_read_in_both_shapes(times):
    rows = [["Поезд", "Станция", "Время"], *([6001, *row] for row in grid(*times)[1:])]

    for table in (grid(*times), rows):
        timetable = read(workbook({"Лист": table}))
        assert runs(timetable) == ["6001 Липки 4:25, Сосны 4:50, Дубки 5:00"]
        assert timetable.warnings == ()


def test_a_time_cell_may_pass_24_hours():
    data = workbook({"Лист": grid(time(23, 50), timedelta(hours=25, minutes=30))})

    assert runs(read(data)) == ["6001 Липки 23:50, Сосны 25:30"]


def test_a_cell_shown_as_4_50_is_read_so_and_a_lone_4_5_is_named():
    sheets = {"Лист": grid("4:25", 4.5, "5:00")}
    shown, bare = read(workbook(sheets, formats={"B3": "0.00"})), read(workbook(sheets))

    assert runs(shown) == runs(bare) == ["6001 Липки 4:25, Сосны 4:50, Дубки 5:00"]
    assert shown.warnings == ()
    assert bare.warnings[0].startswith("sheet 'Лист', row 3, column 2 (B): the time is taken")


def test_a_number_shown_with_its_zero_does_not_cast_doubt_on_the_others():
    data = workbook({"Лист": grid(4.25, 4.5, 5.1)}, formats={"B3": "0.00"})

    assert runs(read(data)) == ["6001 Липки 4:25, Сосны 4:50, Дубки 5:10"]


def test_merged_cells_and_several_sheets():
    first = [
        ["Расписание 2025"],
        ["Станция", 6001, None, 6003],
        [None, "по выходным"],
        [None, "приб.", "отпр.", "приб.", "отпр."],
        ["Липки", None, "4:25", None, "5:25"],
        ["Дубки", "4:50", None, "5:50"],
    ]
    sheets = {
        "Туда": first,
        "Будни": grid("7:00", "7:10"),
        "Справка": [["тел."]],
        "Черновик": first,
    }
    timetable = read(workbook(sheets, ["A1:E1", "A2:A4", "B2:C2", "D2:E2", "B3:E3"]))

    assert runs(timetable) == [
        "6001 Липки 4:25, Дубки 4:50",
        "6003 Липки 5:25, Дубки 5:50",
        "6001 Липки 7:00, Сосны 7:10",
    ]
    assert [len(train.days.weekdays) for train in timetable.trains] == [2, 2, 5]
    for name, warning in zip(("Черновик", "Будни", "Справка"), timetable.warnings, strict=True):
        assert name in warning


def test_a_formula_that_was_never_worked_out_is_named():
    (warning,) = read(workbook({"Лист": grid("4:25", "=B2+0.01", "5:00")})).warnings

    assert "row 3, column 2 (B): '=a formula with no saved value'" in warning


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('ref="A1:B3"', 'ref="A1:XFD1048576"'),
        ("</sheetData>", '<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'),
        ("</sheetData>", '</sheetData><mergeCells><mergeCell ref="B3:XFD1048576"/></mergeCells>'),
    ],
)
def test_a_sheet_that_only_claims_to_be_huge_is_read(edited, old, new):
    assert runs(read(edited(old, new))) == ["6001 Липки 4:25, Сосны 4:50"]


def test_bombs_in_a_workbook_are_refused(edited):
    entities = '<!DOCTYPE w [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]><worksheet'
    wide = "".join(f'<row r="{n}"><c r="XFD{n}"><v>1</v></c></row>' for n in range(9, 400))

    for old, new, refusal in (
        ("<worksheet", entities, "declares XML entities"),
        ("</sheetData>", wide + "</sheetData>", "more than 5,000,000 cells"),
        ("</sheetData>", " " * 5 * 2**20 + "</sheetData>", "zip bomb"),
        ("</sheetData>", "", "the workbook is damaged"),
    ):
        with pytest.raises(TimetableError, match=refusal):
            read(edited(old, new))


def test_a_zip_whose_header_understates_its_size_is_refused():
    data = bytearray(zipped({"stops.txt": "0" * 2**20, "trips.txt": "", "stop_times.txt": ""}))
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, 100)

    with pytest.raises(TimetableError, match="does not match its stated size"):
        read(bytes(data))


REFUSALS = {
    "larger than 32 MiB": lambda: bytes(MAX_UPLOAD_BYTES + 1),
    "larger than 16 MiB": lambda: bytes(16 * 2**20 + 1),
    "1,100,000 rows": lambda: b"a\n" * 1_200_000,
    "old Excel": lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "a PDF": lambda: b"%PDF-1.7",
    "a web page": lambda: b"<html><table>",
    "is empty": lambda: b"\r\n",
    "one file of a GTFS feed": lambda: b"trip_id,stop_id,stop_sequence\n",
    "nor is there a grid": lambda: b"Dear colleagues,\nsee you at 10:30.\n",
    "OpenDocument": lambda: zipped({"content.xml": ""}),
    "cut short": lambda: zipped({"stops.txt": ""})[:-10],
    "unusual method": lambda: zipped(
        dict.fromkeys(("stops.txt", "trips.txt", "stop_times.txt"), ""), zipfile.ZIP_BZIP2
    ),
}


@pytest.mark.parametrize("refusal", REFUSALS)
def test_what_is_not_a_timetable_is_told_why(refusal):
    with pytest.raises(TimetableError, match=refusal):
        read(REFUSALS[refusal]())

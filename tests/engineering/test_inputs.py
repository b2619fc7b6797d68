import io
from typing import Annotated

import pytest
from openpyxl import Workbook

from peregon.engineering.inputs import Choice, Inputs, Quantities, Quantity, Rows
from peregon.engineering.quantities import Impossible, read_number
from peregon.engineering.sheet import Text
from peregon.engineering.units import CLOCK, KMH, METRES, ORDINATE, SECONDS, written
from peregon.formats.design.table_file import read_rows


class Point(Inputs):
    position: Annotated[float, Quantity(Text("Position", "Ордината"), ORDINATE, 0, 1e6)]
    time: Annotated[float, Quantity(Text("Time", "Время"), SECONDS, 0, 9000)]


class Sample(Inputs):
    speed: Annotated[float, Quantity(Text("Speed", "Скорость"), KMH, 1, 250)]
    blocks: Annotated[tuple[float, ...], Quantities(Text("Blocks", "Участки"), METRES, 1, 9e3)] = ()
    way: Annotated[str, Choice(Text("Way", "Ход"), {"odd": Text("Odd", "Нечётный")})] = "odd"
    curve: Annotated[tuple[Point, ...], Rows(Text("Curve", "Кривая"), Point)] = ()


def curve_in(data):
    rows = Sample.read({"speed": 1, "curve": lambda row: read_rows(data, row)}).curve
    return [(point.position, point.time) for point in rows]


@pytest.mark.parametrize(
    ("typed", "unit", "number"),
    [
        ("36,1", SECONDS, 36.1),
        ("4\u00a0500,5 м", METRES, 4500.5),
        ("80 km/h", KMH, 80),
        ("−2", METRES, -2),
        ("113+75", ORDINATE, 11375),
        ("ПК 113 + 75,5", ORDINATE, 11375.5),
        ("11375", ORDINATE, 11375),
        ("7:45", CLOCK, 27900),
    ],
)
def test_numbers_are_read_as_engineers_type_them(typed, unit, number):
    assert read_number(typed, unit) == number


@pytest.mark.parametrize(
    "typed", ["nan", "1e999", "1,234.5", "11+375", "1 2", "2 km", "٣", True, [1], 10**400]
)
def test_what_is_not_plainly_a_number_is_refused(typed):
    with pytest.raises(Impossible, match="is not an ordinate such as 113"):
        read_number(typed, ORDINATE)


def test_values_are_written_back_the_same_way():
    assert written(7999.6, ORDINATE).english == "80+00"
    assert written(36.107, SECONDS) == ("36.1", "36,1")
    assert written(-0.01, SECONDS).english == "0"


def test_lists_and_choices_are_read_loosely():
    read = Sample.read({"speed": 5, "blocks": "1500, 1900,5; 800", "way": " нечетный"})
    assert (read.blocks, read.way) == ((1500, 1900.5, 800), "odd")


def test_every_fault_is_told_at_once_with_its_value_and_unit():
    with pytest.raises(Impossible) as refusal:
        Sample.read({"blocks": "1500; -3", "way": "up", "sped": 80})
    assert [(fault.field, fault.text.english) for fault in refusal.value.faults] == [
        (None, "there is no input “sped”"),
        ("speed", "Speed, km/h: no value is given"),
        ("blocks", "Blocks, m: -3 m is impossible; give 1 m to 9000 m"),
        ("way", "Way: “up” is not one of: odd"),
    ]


def workbook():
    book, file = Workbook(), io.BytesIO()
    for row in (["Кривая"], [], ["Время, с", "Ордината"], [0, "80+00"], [99.5, 8506]):
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        b"position,time\n8000,0\n8506,99.5\n",
        b'"Position, m","Time, s",note\r\n80+00,0,start\r\n\r\n85+06,"99,5"\r\n',
        "Кривая хода\nОрдината, ПК;Время, сек\n80+00;0\n85+06;99,5\n".encode("cp1251"),
        "time (s)\tposition\n0\t8000\n99,5\t8 506\n".encode("utf-16"),
        workbook(),
    ],
    ids=range(5),
)
def test_a_table_reads_the_same_however_it_was_saved(data):
    assert curve_in(data) == [(8000, 0), (8506, 99.5)]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"position;time, min\n0;1\n", "the column “time, min” must be in s"),
        (b"position,time\n8000,99,5\n", "row 2 has more cells than headings"),
        (b"position,time\n0,0\n\n10,soon\n", "Curve: row 4: Time, s: “soon” is not a number"),
        (b"position,time,time\n0,0,1\n", "two columns are “Time, s”"),
        (b"a,b\n1,2\n", "no row has the headings “Position, m”, “Time, s”"),
        (b"position,time\n", "no rows under the headings"),
        (b"PK\x03\x04", "damaged"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_place(data, words):
    with pytest.raises(Impossible, match=words):
        curve_in(data)

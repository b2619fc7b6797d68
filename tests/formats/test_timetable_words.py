from datetime import date

import pytest

from peregon.formats.timetable.days import read_days
from peregon.formats.timetable.headings import read_heading
from peregon.graph.station_names import bare_name, short_names
from peregon.graph.timetable import Days
from tests.support.timetables import parsed, runs


@pytest.mark.parametrize(
    ("weekdays", "marks"),
    [
        ("0123456", "ежедневно|еж.|Daily|1111111"),
        ("01234", "Р|P|по рабочим дням|в будни|кроме сб, вс|кр. вых.|Mo–Fr|1-5|с пн по пт"),
        ("56", "В|B|вых.|по выходным и праздничным|по субботам и воскресеньям|67|Sat, Sun"),
        ("456", "пт В|пт, сб, вс|пт-вс|5,6,7"),
        ("0456", "пт-пн"),
        ("04", "по пн, по пт"),
        ("0123", "по рабочим кроме пятниц"),
        ("012345", "ежедневно, кроме вс|отменён по воскресеньям"),
    ],
)
def test_marks_give_weekdays(weekdays, marks):
    for mark in marks.split("|"):
        assert read_days(mark, True).days == Days(frozenset(map(int, weekdays))), mark


def test_marks_give_dates():
    june, august = date(2025, 6, 1), date(2025, 8, 31)

    assert read_days("по нечётным").days == Days(parity=1)
    assert read_days("по четным числам").days == Days(parity=0)
    assert read_days("с 01.06.2025 по 31.08.2025").days == Days(first=june, last=august)
    assert read_days("кроме 01.06.2025").days == Days(but=frozenset({june}))
    assert read_days("2025-06-01").days == Days(frozenset(), also=frozenset({june}))


@pytest.mark.parametrize(
    "text", ["по особому назначению", "с 01.06", "Р-от станции Лобня", "лето", "3", "31.02.2025"]
)
def test_words_that_are_not_wholly_days_are_not_guessed(text):
    assert read_days(text) is None


@pytest.mark.parametrize(
    ("cell", "numbers"),
    [
        ("№ 6001", "6001"),
        ("6001.0", "6001"),
        ("2001вм", "2001ВМ"),
        ("092В", "092В"),
        ("6214Р 6216В", "6214 6216"),
        ("6214 (раб.) / 6216 (вых.)", "6214 6216"),
        ("6214/6213", "6214/6213"),
        ("6214 6213", "6214/6213"),
        ("IC 1620", "1620"),
        ("109 км", ""),
        ("43-й км", ""),
        ("4.25", ""),
    ],
)
def test_a_heading_gives_its_numbers(cell, numbers):
    assert [heading.number for heading in read_heading(cell)] == numbers.split()


def test_a_prefix_is_not_part_of_a_name():
    for name in ("ст. Лог", "пл.Лог", "о.п. Лог", "ОП Лог", "рзд. Лог", "Станция Лог", "Лог (пл.)"):
        assert bare_name(name) == "Лог"
    for name in ("Стрельна", "Опалиха", "Раздоры", "Платформа", "Станционная"):
        assert bare_name(name) == name


def test_a_prefix_is_shown_where_it_tells_stations_apart():
    shown = short_names(["ст. Лог", "пл. Лог", "рзд. 9", "пл. 43 км"])

    assert sorted(shown.values()) == ["43 км", "пл. Лог", "рзд. 9", "ст. Лог"]


def test_rows_with_other_running_days_are_another_train():
    timetable = parsed(
        "№;Поезд;Станция;Время;Дни;Примечание\n1;11;Липки;25:30;Р;скорый\n2;;Дубки;1:45\n"
        "3;11;Липки;7-05;сб, вс\n4;;Дубки;7,15/7,17\n;Итого"
    )

    assert runs(timetable) == ["11 Липки 25:30, Дубки 25:45", "11 Липки 7:05, Дубки 7:15-7:17"]
    assert [sorted(train.days.weekdays) for train in timetable.trains] == [[0, 1, 2, 3, 4], [5, 6]]
    assert timetable.trains[0].remarks == ("скорый",)
    assert timetable.warnings[1] == "row 6: 'Итого' is not a stop, and is not used"

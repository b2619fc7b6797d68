import random

import pytest

from peregon.formats.timetable import parse_timetable
from peregon.graph.timetable import Days, TimetableError
from tests.support.timetables import parsed, runs

CLEAN = "Станция;6001;6003\nЛипки;4.25;23.50\nСосны;4.31;-\nДубки;4.50;0.05\n"
CLEAN_RUNS = ["6001 Липки 4:25, Сосны 4:31, Дубки 4:50", "6003 Липки 23:50, Дубки 24:05"]
WORKING, WEEKEND = Days(frozenset(range(5))), Days(frozenset({5, 6}))

SPELLINGS = {
    "clean": CLEAN,
    "colons": CLEAN.replace(".", ":"),
    "commas in times": CLEAN.replace(".", ","),
    "quoted commas": CLEAN.replace(";", '","')
    .replace("\n", '"\n"')
    .replace(".", ",")[:-1]
    .join('"\n'),
    "hyphens": CLEAN.replace(".", "-"),
    "spaces": CLEAN.replace(".", " "),
    "tabs and bars": CLEAN.replace(";", "\t").replace("-", "|"),
    "long dash": CLEAN.replace("-", "—"),
    "past 24": CLEAN.replace("0.05", "24.05"),
    "next day": CLEAN.replace("0.05", "0.05 +1"),
    "title": "Расписание с 01.06.2025;;\n;;\n\n" + CLEAN.replace("\n", "\n;;\n"),
    "unclosed quote": '"Расписание\n' + CLEAN,
    "margin": CLEAN.replace("\n", "\n;").join([";", ""]),
    "empty corner": CLEAN.replace("Станция", ""),
    "both in the corner": CLEAN.replace("Станция;", "Станция \\ № поезда;№ "),
    "column numbers": CLEAN.replace("6003\n", "6003\n1;2;3\n"),
    "caption": "Станция;Номера поездов;\n" + CLEAN.replace("Станция", ""),
    "kilometres": "км;Станция;6001;6003\n0;Липки;4.25;23.50\n4,25;Сосны;4.31;\n9;Дубки;4.50;0.05",
    "ends labelled": CLEAN.replace("Липки", "Липки отпр.").replace("Дубки", "Дубки (приб.)"),
    "bottom up": "Станция;6001;6003\nДубки;4.50;0.05\nСосны;4.31;-\nЛипки;4.25;23.50",
    "turned": "Расписание\nПоезд;Липки;Сосны;Дубки\n6001;4.25;4.31;4.50\n6003;23.50;-;0.05",
    "turned twice": "№;Липки;Сосны;Дубки\n6001;4.25;4.31;4.50\n\n№;Липки;Дубки\n6003;23.50;0.05",
    "stacked": ";6001\nЛипки;4.25\nСосны;4.31\nДубки;4.50\nНочью\n;6003\nЛипки;23.50\nДубки;0.05",
    "side by side": "Ст.;6001;;Ст.;6003\nЛипки;4.25;;Липки;23.50\n"
    "Сосны;4.31;;Дубки;0.05\nДубки;4.50",
    "header on each page": CLEAN.replace("Дубки", "Станция;6001;6003\nДубки"),
    "continued": CLEAN.replace("Дубки;4.50", "Дубки;") + ";6001\nСосны;4.31\nДубки;4.50",
    "printed twice": CLEAN + CLEAN,
}

DWELLS = {
    "rows": ";6001;6002\nЛипки отпр.;4.25;\nЛипки приб.;;6.00\nСосны приб.;4.31;5.40\n"
    "Сосны отпр.;4.33;5.42\nДубки;4.50;5.20",
    "rows read upward": ";6001;6002\nЛипки;4.25;6.00\nСосны приб.;4.31;5.42\nотпр.;4.33;5.40\n"
    "Дубки;4.50;5.20",
    "rows under a name": ";6001;6002\nЛипки;4.25;6.00\nСосны\nприбытие;4.31;5.40\n"
    "отправление;4.33;5.42\nДубки;4.50;5.20",
    "label column": "Станция;;6001;6002\nЛипки;о;4.25;6.00\nСосны;п;4.31;5.40\n;о;4.33;5.42\n"
    "Дубки;п;4.50;5.20",
    "name on the second row": ";;6001;6002\nЛипки;dep;4.25;6.00\n;arr;4.31;5.40\n"
    "Сосны;dep;4.33;5.42\nДубки;arr;4.50;5.20",
    "columns": "№ поезда;6001;;6002;\nСтанция;приб.;отпр.;приб.;отпр.\nЛипки;;4.25;6.00;\n"
    "Сосны;4.31;4.33;5.40;5.42\nДубки;4.50;;;5.20",
    "in the heading": "Станция;6001 приб.;6001 отпр.;6002 приб.;6002 отпр.\nЛипки;;4.25;6.00;\n"
    "Сосны;4.31;4.33;5.40;5.42\nДубки;4.50;;;5.20",
    "stations in the middle": "6001;;;Раздельные пункты;6002\nприб.;стоянка;отпр.;;отпр.;приб.\n"
    ";;4.25;Липки;;6.00\n4.31;2;4.33;Сосны;5.42;5.40\n4.50;;;Дубки;5.20",
    "one cell": ';6001;6002\nЛипки;4.25;6.00\nСосны;4.31/4.33;"5.40\n5.42"\nДубки;4.50;5.20',
    "same hour": ";6001;6002\nЛипки;4.25;6.00\nСосны;4.31/33;5.40-5.42\nДубки;4.50;5.20",
    "turned": "Поезд;Липки;Сосны;;Дубки\n;;приб.;отпр.\n6001;4.25;4.31;4.33;4.50\n"
    "6002;6.00;5.40;5.42;5.20",
    "a table for each train": "Поезд № 6001\nСтанция;Прибытие;Отправление\nЛипки;;4.25\n"
    "Сосны;4.31;4.33\nДубки;4.50\n\nПоезд № 6002\nСтанция;Прибытие;Отправление\nДубки;;5.20\n"
    "Сосны;5.40;5.42\nЛипки;6.00",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_a_grid_reads_the_same_however_it_is_laid_out(name):
    timetable = parsed(SPELLINGS[name])

    assert (runs(timetable), timetable.warnings) == (CLEAN_RUNS, ())


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_grid_reads_the_same_in_any_encoding(encoding):
    assert runs(parsed(CLEAN.replace("\n", "\r\n"), encoding)) == CLEAN_RUNS


@pytest.mark.parametrize("name", DWELLS)
def test_arrivals_and_departures_are_paired_in_both_directions(name):
    timetable = parsed(DWELLS[name])

    assert runs(timetable) == [
        "6001 Липки 4:25, Сосны 4:31-4:33, Дубки 4:50",
        "6002 Дубки 5:20, Сосны 5:40-5:42, Липки 6:00",
    ]
    assert timetable.warnings == ()


@pytest.mark.parametrize(
    ("branch", "run"),
    [
        ("5.00 5.10 . 5.10 5.20 5.30", "Липки 5:00, Сосны 5:10, Лог 5:20, Яр 5:30"),
        ("5.00 5.10 . 5.12 5.20 5.30", "Липки 5:00, Сосны 5:10-5:12, Лог 5:20, Яр 5:30"),
        ("5.30 5.20 . 5.20 5.10 5.00", "Яр 5:00, Лог 5:10, Сосны 5:20, Липки 5:30"),
        (". 5.20 5.30 5.20 5.10 5.00", "Яр 5:00, Лог 5:10, Сосны 5:20, Дубки 5:30"),
        (". 0.02 0.10 0.00 23.50 23.40", "Яр 23:40, Лог 23:50, Сосны 24:00-24:02, Дубки 24:10"),
    ],
)
def test_a_branch_below_the_main_line_is_joined_at_its_junction(branch, run):
    names = ("Липки", "Сосны", "Дубки", "ст. Сосны", "Лог", "Яр")
    rows = [f"{name};{time}" for name, time in zip(names, branch.split(), strict=True)]
    timetable = parsed("\n".join([";6001", *rows[:3], "Ветка на Яр", *rows[3:]]))

    assert (runs(timetable), timetable.warnings) == ([f"6001 {run}"], ())


def test_a_train_off_a_branch_with_no_junction_row_is_read_with_a_warning():
    timetable = parsed(
        ";6002;6004\nДубки;4.00\nСосны;4.10;5.20\nЛипки;4.20;5.30\nЯр;;5.00\nЛог;;5.10"
    )

    assert runs(timetable)[1] == "6004 Яр 5:00, Лог 5:10, Сосны 5:20, Липки 5:30"
    assert timetable.warnings == (
        "row 5, column 3 (C): train 6004 is taken to begin at Яр, on a branch",
    )


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("3.31", "out of order for train 6001"),
        ("14.31", "out of order for train 6001"),
        ("4.75", "is not a time"),
        ("4.3", "is not a time"),
        ("4.3O", "is not a time"),
        ("431", "is not a time"),
        ("04.май", "is a date"),
        ("ЭКСПРЕСС", "kept as a remark"),
        ("с 01.06", "kept as a remark"),
        ("#REF!", "kept as a remark"),
    ],
)
def test_an_odd_cell_is_named_and_the_rest_is_read(cell, words):
    timetable = parsed(CLEAN.replace("4.31", cell) + "Лог;;0.17")

    assert runs(timetable)[0] == "6001 Липки 4:25, Дубки 4:50"
    (warning,) = timetable.warnings
    assert warning.startswith(f"row 3, column 2 (B): '{cell}'") and words in warning


def test_times_that_a_spreadsheet_clipped_are_restored_with_a_warning():
    timetable = parsed(CLEAN.replace("4.50", "5").replace("23.50", "23,5"))

    assert runs(timetable) == [CLEAN_RUNS[0].replace("4:50", "5:00"), CLEAN_RUNS[1]]
    (warning,) = timetable.warnings
    assert warning.startswith("row 4, column 2 (B): the time is taken to have lost its zeros")


def test_two_cells_with_a_wrong_hour_do_not_outvote_the_origin():
    timetable = parsed(";1\nЛипки;19.18\nСосны;18.23\nЛог;18.26\nДубки;19.30\nЯр;19.35")

    assert runs(timetable) == ["1 Липки 19:18, Дубки 19:30, Яр 19:35"]
    assert len(timetable.warnings) == 2


def test_a_numbered_list_of_stops_under_a_title_is_one_train():
    text = "Поезд № 6001\n№;Станция;Приб.;Отпр.\n1;Липки;;4.25\n2;Дубки;4.50"

    assert runs(parsed(text)) == ["6001 Липки 4:25, Дубки 4:50"]


def test_stations_may_be_single_letters():
    assert runs(parsed(";1\nA;4.25\nD;4.31\nП;4.40")) == ["1 A 4:25, D 4:31, П 4:40"]


def test_a_turned_grid_names_cells_as_the_file_has_them():
    (warning,) = parsed(SPELLINGS["turned"].replace("0.05", "0.65")).warnings

    assert warning.startswith("row 4, column 4 (D): '0.65'")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (CLEAN.replace("6003", "доп."), "row 1, column 3 (C): 'доп.' is not a train number"),
        (CLEAN.replace(";6003", ""), "row 1, column 3 (C): there is no train number"),
        (CLEAN.replace("6003", "6003;6005"), "row 1, column 4 (D): train 6005 has no times"),
        (CLEAN.replace("Липки", ""), "row 2, column 2 (B): '4.25' has no station"),
        (CLEAN.replace("Сосны", ""), "row 3: times with no station are taken to be at Липки"),
        (CLEAN.replace("4.50", "14.50").replace("Дубки", "Лог;4.40\nДубки"), "takes over 10 hours"),
        (CLEAN.replace("6003", "6001"), "train 6001 is listed again with other times"),
        (CLEAN + "Время московское", "row 5: 'Время московское' is not used"),
        ("Яр;4.10;4.20\n" + CLEAN, "row 1: times before the train numbers are not used"),
        (";1;3;5\nЛипки;4.00;5.00;6.00\nДубки;4.20;5.20;5.20", "train 5 is read backward"),
    ],
)
def test_nothing_in_a_grid_is_dropped_or_guessed_silently(text, warning):
    assert warning in "\n".join(parsed(text).warnings)


def test_marks_and_remarks_stay_with_their_trains():
    timetable = parsed(
        "Станция;6001 Р 6003 В;6005;6007;6009\n;;В;*;лето Р\nМаршрут;Липки — Дубки\n"
        "Липки;4.25;5.25;6.25;7.25\nДубки;4.50;5.50 (тех.);6.50;7.50\nПуть;3\n"
        "Сосны;;до Яра\n* — кроме субботы"
    )

    assert [(train.number, train.days, train.remarks) for train in timetable.trains] == [
        ("6001", WORKING, ("Липки — Дубки",)),
        ("6003", WEEKEND, ("Липки — Дубки",)),
        ("6005", WEEKEND, ("Дубки: тех", "до Яра")),
        ("6007", Days(frozenset({0, 1, 2, 3, 4, 6})), ()),
        ("6009", WORKING, ("лето Р",)),
    ]
    assert [stop.track for stop in timetable.trains[0].stops] == [None, "3"]
    assert "row 2, column 5 (E): 'лето Р' gives no dates" in timetable.warnings[-1]


def test_a_title_gives_its_table_running_days():
    timetable = parsed(f"По рабочим дням\n{CLEAN}\nРасписание на выходные\n{CLEAN}")

    assert [train.days for train in timetable.trains] == [WORKING, WORKING, WEEKEND, WEEKEND]


def test_any_damage_gives_trains_in_order_or_a_refusal():
    chance = random.Random(4)
    samples = [*SPELLINGS.values(), *DWELLS.values()]
    samples.append("number;station;arrival;departure;days\n1;Липки;;4.25;Р\n;Дубки;4.31;4.33")
    pieces = [";", "\n", "", "", '"', "6005", "приб.", "Станция", "7.15", "Дни", "*", "25:30", "№"]
    read = 0
    for _ in range(600):
        text = chance.choice(samples)
        for _ in range(chance.randint(1, 5)):
            at = chance.randrange(len(text) + 1)
            text = text[:at] + chance.choice(pieces) + text[at + chance.randrange(8) :]
        try:
            timetable = parse_timetable(text.encode(), "")
        except TimetableError:
            continue
        read += 1
        for train in timetable.trains:
            times = [time for stop in train.stops for time in (stop.arrival, stop.departure)]
            assert times and times == sorted(times) and times[0] >= 0, text
    assert read > 300

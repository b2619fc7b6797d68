import pytest

from peregon.formats.timetable_csv import read_timetable
from peregon.graph.timetable import TimetableError

CLEAN = "number,station,arrival,departure\n11,Липки,,23:55\n11,Дубки,24:05,24:07\n"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return read_timetable(tmp_path / "t.csv")

    return read


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8"),
        (CLEAN.replace(",", ";").replace("\n", "\r\n"), "cp1251"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        ("Расписание, лето\n\n" + CLEAN.replace("\n", "\n,,,\n"), "utf-8-sig"),
        ("Поезд;Станция;Прибытие;Отправление\n11;Липки;—;23.55\n;Дубки;0.05;0.07\n", "utf-8"),
        (
            CLEAN.replace("23:55", "11:55 PM")
            .replace("24:0", "12:0")
            .replace(",12:05,12:07", ",12:05 AM,12:07 AM"),
            "utf-8",
        ),
        (CLEAN.replace("Липки", '" Липки\u00a0"'), "utf-8"),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(read, text, encoding):
    (train,) = read(text, encoding).trains

    assert train.number == "11"
    assert [(stop.station, stop.arrival / 60, stop.departure / 60) for stop in train.stops] == [
        ("Липки", 1435, 1435),
        ("Дубки", 1445, 1447),
    ]


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("23:55", "23.5", "row 2: the departure '23.5' is not a time"),
        ("24:05,24:07", "23:50,23:51", "row 3: 23:50:00 is before the train's previous time"),
        ("11,Липки", "=11,Липки", "row 2: '=11' is not a train number"),
        ("Дубки", "", "row 3: the station is missing"),
        ("24:07", "24:07,3П", "row 3: there are more cells"),
        ("number,", "", "no header row has the columns: number$"),
        (",departure", "", "no header row has the columns: departure"),
    ],
)
def test_a_doubtful_cell_is_named_with_its_row(read, old, new, fault):
    with pytest.raises(TimetableError, match=fault):
        read(CLEAN.replace(old, new))


def test_nothing_is_dropped_silently(read):
    timetable = read(CLEAN.replace("departure", "departure,remark") + "11,Сосны,-,-\n")

    assert timetable.warnings == (
        "the column 'remark' is not used",
        "row 4: train 11 has no time at Сосны, so it passes",
    )

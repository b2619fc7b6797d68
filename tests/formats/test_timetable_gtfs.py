from datetime import date

import pytest

from peregon.formats.timetable import parse_timetable, read_timetable
from peregon.graph.timetable import TimetableError
from tests.support.timetables import runs, zipped

FEED = {
    "stops.txt": "\ufeffstop_id,stop_name,parent_station\r\nl,Липки,\r\nl2,Путь 2,l\r\n"
    's,Сосны\r\nd,"Дубки, юг",\r\n',
    "trips.txt": "route_id, service_id, trip_id, trip_short_name\nr,week,a,6001\nr,once,b,IC 12\n",
    "stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "a,25:30:00,25:30:00,d,10\nb,,7:00:00,d,1\na,23:50:00,23:55:00,l2,2\nb,7:20:00,,l,2\n",
    "calendar.txt": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
    "start_date,end_date\nweek,1,1,1,1,1,0,0,20250602,20250610\n",
    "calendar_dates.txt": "service_id,date,exception_type\n"
    "week,20250604,2\nweek,20250607,1\nonce,20250601,1\n",
}
RUNS = ["6001 Липки 23:50-23:55, Дубки, юг 25:30", "12 Дубки, юг 7:00, Липки 7:20"]
FREQUENCIES = "trip_id,start_time,end_time,headway_secs\nb,08:00:00,09:00:00,1800\n"


def read(old="", new="", **more):
    files = {name: text.replace(old, new) for name, text in FEED.items()}
    files |= {f"{name}.txt": text for name, text in more.items()}
    return parse_timetable(zipped({k: v for k, v in files.items() if v is not None}), "feed")


def test_a_zip_a_zip_of_a_folder_and_a_folder_read_alike(tmp_path):
    for name, text in FEED.items():
        (tmp_path / name).write_bytes(text.encode())
    nested = {f"Feed/{name}": text for name, text in FEED.items()}
    nested["__MACOSX/Feed/._stop_times.txt"] = "\0"

    assert (runs(read()), read().warnings) == (RUNS, ())
    assert read_timetable(tmp_path) == parse_timetable(zipped(nested), "feed.zip") == read()
    assert read().trains[1].remarks == ("IC 12",)


def test_calendars_give_the_running_days():
    days = [[n for n in range(1, 15) if date(2025, 6, n) in t.days] for t in read().trains]

    assert days == [[2, 3, 5, 6, 7, 9, 10], [1]]


def test_a_feed_that_starts_again_at_midnight_runs_on():
    assert runs(read("25:30", "01:30")) == RUNS


def test_frequencies_repeat_a_trip():
    assert runs(read(frequencies=FREQUENCIES))[1:] == [
        "12-1 Дубки, юг 8:00, Липки 8:20",
        "12-2 Дубки, юг 8:30, Липки 8:50",
    ]


def test_a_trip_with_no_number_gets_a_spare_one():
    timetable = read(trips="trip_id,service_id,trip_short_name\na,week,\nb,week,1\n")

    assert [(t.number, t.remarks) for t in timetable.trains] == [("3", ("trip a",)), ("1", ())]
    assert "trips.txt, row 2: the trip has no train number" in timetable.warnings[0]


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        ("a,,,s,5", "the stop has no time"),
        ("a,24:75:00,,s,5", "arrival_time '24:75:00' is not a time"),
        ("a,23:10:00,,s,5", "arrival_time 23:10:00 is out of order for train 6001"),
        ("a,24:10:00,,x,5", "stop_id 'x' is not in stops.txt"),
        ("x,24:10:00,,s,5", "trip_id 'x' is not in trips.txt"),
        ("a,24:10:00,,s,five", "stop_sequence 'five' is not a whole number"),
    ],
)
def test_an_odd_stop_is_named_and_the_rest_is_read(row, warning):
    timetable = read(stop_times=FEED["stop_times.txt"] + row)

    assert runs(timetable) == RUNS
    assert timetable.warnings == (f"stop_times.txt, row 6: {warning}, so it is left out",)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"stops": None}, "has no stops.txt"),
        ({"stop_times": None}, "there is no stop_times.txt"),
        ({"old": "stop_sequence", "new": "n"}, "stop_times.txt lacks the columns: stop_sequence"),
        ({"old": "20250610", "new": "20250631"}, "calendar.txt, row 2: end_date '20250631'"),
        ({"old": "s,Сосны", "new": 's,"Сосны'}, "stops.txt, row 4: a quotation mark is not closed"),
        ({"frequencies": FREQUENCIES.replace("1800", "0")}, "row 2: headway_secs '0'"),
        ({"frequencies": FREQUENCIES.replace("09:00:00,1800", "999:00:00,1")}, "1,000,000 stop"),
    ],
)
def test_a_broken_feed_is_refused_with_the_cause(change, fault):
    with pytest.raises(TimetableError, match=fault):
        read(**change)

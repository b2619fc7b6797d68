import pytest

from peregon.graph.report.figures import report_of
from tests.support.lines import line_named, schedule_of
from tests.support.periods import SIGNED, at, event, mark, period, thread

DEMO = list(line_named("demo").stations)


def running(number, *late, start=60):
    """It passes the demo's stations in turn, this late at each."""
    events = (
        event(station, "pass", start + 10 * index + minutes, minutes)
        for index, (station, minutes) in enumerate(zip(DEMO, late, strict=False))
    )
    return thread(number, *events)


def cause(train, station, minutes_in=70, **more):
    return mark("delay", DEMO[station], minutes_in, train=train, number=train, **more)


def delays(report, category=None):
    figures = report["categories"][category] if category else report["total"]
    return {service: minutes for service, minutes in figures["delay_minutes"].items() if minutes}


def test_the_speeds_of_the_worked_example():
    """Each way, 180 trains over 25.1 km make 4518 train-km."""
    line = line_named("demo")
    way = DEMO[:3]
    assert line.stations[way[-1]].km * 180 == 4518
    threads = []
    for stations, first, hours, moving in ((way, 2001, 88.6, 66.3), (way[::-1], 2002, 91.3, 68.1)):
        run, stop = moving * 60 / 180, (hours - moving) * 60 / 180
        threads += [
            thread(
                str(first + 2 * n),
                event(stations[0], "arrival", 1),  # waits at either end are not in the figure
                event(stations[0], "departure", 60),
                event(stations[1], "arrival", 60 + run / 2),
                event(stations[1], "departure", 60 + run / 2 + stop),
                event(stations[2], "arrival", 60 + run + stop),
                event(stations[2], "departure", 200),
            )
            for n in range(180)
        ]

    freight = report_of(period(threads, line=line))["categories"]["freight"]

    speed, odd = freight["speed"], freight["speed_by_direction"]["odd"]
    assert (speed["sectional"], speed["technical"], speed["coefficient"]) == (50.2, 67.2, 0.75)
    assert (odd["train_km"], odd["hours"], odd["moving_hours"]) == (4518, 88.6, 66.3)


def test_a_gap_in_the_record_is_left_out_of_the_speeds():
    events = [event(DEMO[n], "pass", minutes) for n, minutes in ((0, 10), (1, 20), (4, 300))]
    speed = report_of(period([thread("2001", *events)]))["total"]["speed"]
    assert (speed["train_km"], speed["technical"], speed["sectional"]) == (12.6, 75.6, 75.6)


@pytest.mark.parametrize(
    ("number", "late", "departed", "ran", "arrived", "charged"),
    [
        ("15", (0, 1, 2), 100, "on_time", 100, 0),
        ("15", (0, 1, 3), 100, "late", 0, 3),
        ("2001", (0, 1, 5), 100, "on_time", 100, 0),
        ("2001", (-9, 0, 0), 100, "on_time", 100, 0),
        ("15", (20, 20, 20), 0, "on_time", 0, 0),
        ("15", (20, 15, 12), 0, "reduced", 0, 0),
        ("15", (20, 15, 30), 0, "late", 0, 15),
        ("15", (0, 8, 4, 0), 100, "on_time", 100, 8),
        ("15", (0, 1, 0, 1, 0, 1, 0, 1, 0), 100, "on_time", 100, 0),
    ],
)
def test_punctuality(number, late, departed, ran, arrived, charged):
    report = report_of(period([running(number, *late)]))

    assert report["total"]["departed_on_time"]["percent"] == departed
    assert report["trains"][0]["running"] == ran
    assert report["total"]["arrived_on_time"]["percent"] == arrived
    assert delays(report) == ({"operations": charged} if charged else {})


def test_the_tolerance_is_the_line_files():
    line = line_named("demo", "speed: 120", "speed: 120\nrecords: {on_time: {passenger: 4}}")
    report = report_of(period([running("15", 0, 4)], line=line))
    assert (report["total"]["arrived_on_time"]["percent"], delays(report)) == (100, {})


def test_a_late_start_within_the_district_is_charged():
    line = line_named("demo")
    schedule = schedule_of(line, {"6001": ["borovinka 01:00", "tikhiy-log 01:10"]})
    events = event("borovinka", "departure", 69, 9), event("tikhiy-log", "arrival", 79, 9)
    train = thread("6001", *events, run="2026-03-02/6001")

    report = report_of(period([train], schedule=schedule, live={"6001"}))

    assert delays(report, "suburban") == {"operations": 9}


def test_causes_share_a_delay_and_the_rest_goes_to_operations():
    trains = [running("15", 0, 10, 30), running("2001", 0, 10, 30)]
    marks = [
        cause("15", 1, service="track"),
        cause("15", 2, service="power"),
        cause("2001", 2, service="wagons", minutes=20),
    ]

    report = report_of(period(trains, marks))

    assert delays(report, "passenger") == {"track": 10, "power": 20}
    assert delays(report, "freight") == {"wagons": 20, "operations": 10}
    rest = report["trains"][1]["charges"][-1]
    assert (rest["recorded"], rest["station"]) == (False, DEMO[1])


def test_a_knock_on_delay_inherits_the_first_cause_unless_it_has_its_own():
    trains = [running(number, 0, 10) for number in ("6001", "15", "2003", "2005", "2007", "2009")]
    marks = [
        cause("2001", 1, -600, service="power"),  # a train of an earlier period
        cause("2001", 1, -30, service="traction"),
        cause("2001", 1, 500, service="track"),
        cause("6001", 1, caused_by="2001"),
        cause("15", 1, caused_by="6001"),
        cause("2003", 1, caused_by="15", service="wagons"),
        cause("2005", 1, caused_by="2007"),  # each blames the other
        cause("2007", 1, caused_by="2005"),
        cause("2009", 1, caused_by="unexplained"),
    ]

    report = report_of(period(trains, marks))

    assert delays(report, "suburban") == delays(report, "passenger") == {"traction": 10}
    assert delays(report, "freight") == {"wagons": 10, "operations": 30}
    assert report["trains"][1]["charges"][0]["caused_by"] == "6001"


def test_a_cause_follows_its_thread_through_a_join():
    joined = running("15", 0, 10) | {"corrections": [{"type": "join", "other": "9001"} | SIGNED]}
    assert delays(report_of(period([joined], [cause("9001", 1, service="track")]))) == {"track": 10}


def test_a_train_with_no_path_is_in_no_percentage():
    extra = thread("2001", event(DEMO[0], "pass", 10), event(DEMO[1], "pass", 40, running=20))
    report = report_of(period([extra], [cause("2001", 1, service="traction")]))
    assert report["total"]["ran_on_time"] == {"trains": 0, "of": 0, "percent": None}
    assert (report["total"]["trains"], delays(report)) == (1, {"traction": 20})


def test_each_train_is_in_exactly_one_period():
    trains = [running(str(2001 + n), 0, 0, 0, start=n * 10) for n in range(30)]
    stays = event(DEMO[0], "pass", 40), event(DEMO[1], "arrival", 55)
    trains.append(thread("3001", *stays, event(DEMO[1], "departure", 130)))

    reports = [report_of(period(trains, hours=(hour, hour + 1))) for hour in range(6)]

    counted = [train["number"] for report in reports for train in report["trains"]]
    assert sorted(counted) == [train["number"] for train in trains]
    assert reports[0]["trains"][-1]["arrived"] == at(60)


def test_a_train_that_has_passed_the_last_station_is_counted_at_once():
    report = report_of(period([running("15", *[0] * len(DEMO))], live={"15"}))
    assert (report["under_way"], report["total"]["trains"]) == (0, 1)


def test_a_train_under_way_waits_for_a_later_report():
    report = report_of(period([running("15", 0, 9)], live={"15"}))
    assert (report["under_way"], report["trains"]) == (1, [])
    assert report["total"]["speed"]["technical"] is None

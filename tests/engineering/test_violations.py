import pytest

from peregon.engineering.catalogue import Sources
from peregon.engineering.violations import CALCULATION, DayOfRuns
from peregon.engineering.violations.words import sentence
from peregon.example import LINE_FILE
from peregon.formats.timetable import read_timetable
from peregon.graph.schedule import Schedule
from tests.support.lines import MIDNIGHT, line_named, schedule_of

PLAIN = line_named("single")
STATED = line_named(
    "single",
    "stations:",
    "allowances: {freight: {start: 3}}\n"
    "intervals: [{arrival: 4, crossing: 2, headway: 8, following: 3}]\nstations:",
    "to: c.west,",
    "to: c.west, system: semi_automatic,",
)
ODD = ["a 01:00", "b 01:10", "c 01:20"]


def found(line, trains, day=0):
    schedule = schedule_of(line, trains)
    return DayOfRuns.of(schedule.date_at(MIDNIGHT + day * 86_400), schedule).violations(line)


def told(line, trains):
    return [sentence(violation, line).english for violation in found(line, trains)]


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (
            {"2002": ["c 00:50", "b 01:00-01:11", "a 01:23"]},
            "Crossing: 2002 leaves Дубки 1 min after the opposing 2001 has come in; "
            "the line file requires 2 min.",
        ),
        (
            {"2002": ["c 00:57", "b 01:07-01:15", "a 01:27"]},
            "Non-simultaneous arrival: 2001 reaches Дубки 3 min after the opposing 2002; "
            "the line file requires 4 min.",
        ),
        (
            {"2002": ["c 00:50", "b 01:00-01:15", "a 01:26"]},
            "Running time: 2002 is given 11 min for Дубки → Липки; it needs 12.2 min.",
        ),
        (
            {"2003": ["a 01:07", "b 01:18-01:30", "c 01:42"]},
            "Headway: 2003 leaves Липки 7 min after 2001; the line file requires 8 min.",
        ),
        (
            {"2003": ["a 01:09", "b 01:19-01:22", "c 01:34"]},
            "Following, from rest: 2003 leaves Дубки 2 min after 2001 has reached Ельня; "
            "the line file requires 3 min.",
        ),
    ],
)
def test_what_the_line_file_states_governs(other, words):
    trains = {"2001": ODD} | other

    assert any(words == text for text in told(STATED, trains)), told(STATED, trains)
    assert told(PLAIN, trains) == []


@pytest.mark.parametrize(
    ("trains", "words"),
    [
        (
            {"2001": ODD, "2002": ["c 00:55", "b 01:05", "a 01:15"]},
            "Meet on a single line: 2002 leaves Дубки for Липки 5 min before the opposing 2001 "
            "has come in; it needs 3.5 min after.",
        ),
        (
            {"2001": ["a 01:00", "b 01:20", "c 01:30"], "1": ["a 01:06", "b 01:13", "c 01:20"]},
            "Overtake on the line: 1 leaves Липки behind 2001, but reaches Дубки 7 min before it; "
            "it needs 3.7 min after.",
        ),
        (
            {"2001": ["a 01:00", "b 01:10 IП"], "2002": ["c 00:50", "b 01:00-01:15 IП", "a 01:26"]},
            "Track taken: 2001 comes to IП at Дубки 5 min before 2002 leaves it.",
        ),
        (
            {
                "2001": ["a 00:40", "b 00:50-01:30", "c 01:41"],
                "2003": ODD,
                "2002": ["c 00:50", "b 01:00-01:15", "a 01:26"],
            },
            "No free track: 2003 comes to Дубки 5 min before 2002 frees a track.",
        ),
        (
            {"2001": ODD, "2002": ["c 00:50", "b 01:00-01:10", "a 01:21"]},
            "Crossing: 2002 leaves Дубки 0 min after the opposing 2001 has come in; "
            "it needs 0.5 min.",
        ),
    ],
)
def test_with_nothing_stated_the_calculated_values_do(trains, words):
    assert told(PLAIN, trains) == [words]


def test_a_meet_on_the_line_is_marked_where_the_threads_cross_even_after_midnight():
    trains = {"2001": ["a 23:58", "b 24:08", "c 24:18"], "2002": ["b 00:04", "a 00:15"]}
    (meet,) = (violation for violation in found(PLAIN, trains) if violation.kind == "opposing")

    assert (meet.station, meet.leg.to, meet.share) == ("a", "b", pytest.approx(17 / 21))
    assert meet.time == pytest.approx(MIDNIGHT - 120 + 600 * 17 / 21)


def test_the_demos_timetable_only_rounds_a_few_running_times_down():
    line = line_named("demo")
    schedule = Schedule(line, read_timetable(LINE_FILE.with_name("timetable.csv")))
    sheet = CALCULATION.run({}, Sources(line, schedule, MIDNIGHT))
    rows = sheet.table("violations").records()

    assert [row["kind"].english for row in sheet.table("kinds").records()] == ["Running time"]
    assert all(0.2 < row["required"] - row["actual"] < 0.5 for row in rows)
    assert len(sheet.plots[0].panels[0].spots) == len(rows) == sheet["violations"]
    assert (
        CALCULATION.run({"tolerance": "0,5"}, Sources(line, schedule, MIDNIGHT))["violations"] == 0
    )

from datetime import datetime

import pytest

from peregon.graph.timetable import DAY, TimetableError
from tests.support.lines import MIDNIGHT, line_named, schedule_of


def test_a_train_over_midnight_is_one_run_in_order():
    schedule = schedule_of(line_named("loops"), {"11": ["a 23:55", "b 25:30"]})

    (run,) = schedule.runs_between(MIDNIGHT, MIDNIGHT + 3600)

    assert run.id == "2026-03-01/11"
    assert [call.arrival - MIDNIGHT for call in run.calls] == [-300, 5400]


def test_times_follow_the_lines_clock_when_it_changes():
    line = line_named("loops", "id: loops", "id: loops\ntimezone: Europe/Riga")
    noon = datetime(2026, 3, 28, 12, tzinfo=line.zone).timestamp()

    runs = schedule_of(line, {"11": ["a 12:00", "b 12:10"]}).runs_between(noon, noon + DAY)

    assert [run.calls[0].arrival - noon for run in runs] == [0, DAY - 3600]


def test_stations_that_the_timetable_skips_are_timed_by_distance():
    schedule = schedule_of(line_named("demo"), {"12": ["borovinka 01:00", "Сосновка 01:20"]})

    (run,) = schedule.runs_between(MIDNIGHT, MIDNIGHT + 7200)

    assert [call.station for call in run.calls] == ["borovinka", "klyuchevaya", "sosnovka"]
    assert run.calls[1].arrival - MIDNIGHT == pytest.approx(70 * 60, abs=20)
    assert run.calls[1].onward.track.id == "sosnovka-klyuchevaya.2"
    assert schedule.local_trains == ["12"]


@pytest.mark.parametrize("typed", ["IП", "I", "1", "1п"])
def test_a_track_is_found_as_timetables_write_it(typed):
    schedule = schedule_of(line_named("loops"), {"11": [f"a 01:00 {typed}"]})

    assert schedule.runs_between(MIDNIGHT, MIDNIGHT + 7200)[0].calls[0].track == "a:IП"


def test_every_name_that_the_line_lacks_is_reported():
    with pytest.raises(TimetableError) as raised:
        schedule_of(line_named("loops"), {"11": ["Липка 01:00"], "13": ["a 01:00 9П"]})

    assert "did you mean 'Липки'?" in raised.value.faults[0]
    assert "'9П'" in raised.value.faults[1]

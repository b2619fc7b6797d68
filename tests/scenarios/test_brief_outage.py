"""A takeover hides the whole district for some seconds, wherever the trains are."""

import pytest

from peregon.graph.schedule import Schedule
from peregon.graph.timetable import Stop, Timetable, TimetableTrain
from tests.support.inspector import InspectedRun
from tests.support.lines import MIDNIGHT, line_named

LINE = line_named("short")


@pytest.mark.parametrize("begins", range(25, 100, 5))
def test_a_train_keeps_every_pass_even_if_it_leaves_the_district_unseen(begins):
    stops = tuple(Stop(station, 50 + 25 * n, 50 + 25 * n) for n, station in enumerate("abc"))
    train = TimetableTrain("6001", stops, length=30)
    run = InspectedRun(LINE, Schedule(LINE, Timetable((train,))), MIDNIGHT + 3 * 3600)  # in UTC

    run.run(begins)
    for post in LINE.posts:
        run.loop.disconnect(post)
    run.run(15)
    for post in LINE.posts:
        run.loop.connect(post)
    run.run_until_empty(at_most=600)

    left = [event.station for _, event in run.recorded if event.kind != "arrival"]
    assert (left, {number for number, _ in run.recorded}) == (list("abc"), {"6001"})
    assert run.state["trains"] == []

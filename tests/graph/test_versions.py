from dataclasses import replace
from datetime import date, timedelta

import pytest

from peregon.graph.fitting import Choices, fit
from peregon.graph.schedule import Schedule
from peregon.graph.station_matching import match_names, read_matches
from peregon.graph.timetable import DAY, Days, Stop, Timetable, TimetableTrain
from peregon.graph.versions import Change, Version, lay, lay_all
from peregon.line.names import NameNotFound
from peregon.protocol.papers.base import BadPaper
from peregon.simulator.railway import Railway
from peregon.store.timetables import decode, encode
from tests.support.lines import MIDNIGHT, line_named

MONDAY, HOUR = date(2026, 3, 2), 3600
LOOPS, DEMO = line_named("loops"), line_named("demo")


def train(number, hour, stations=("a", "b"), **more):
    times = (int(hour * HOUR) + 600 * n for n in range(len(stations)))
    stops = tuple(Stop(name, time, time) for name, time in zip(stations, times, strict=True))
    return TimetableTrain(number, stops, **more)


def plan(schedule, day=0, **options):
    start = MIDNIGHT + day * DAY
    runs = schedule.runs_between(start, start + DAY - HOUR, **options)
    return [(run.number, (run.calls[0].arrival - start) / HOUR) for run in runs]


def test_a_number_has_a_path_for_weekdays_and_another_for_weekends():
    weekday, weekend = Days(frozenset(range(5))), Days(frozenset({5, 6}))
    trains = train("11", 8, days=weekday), train("11", 9, days=weekend), train("11", 20)
    schedule = Schedule(LOOPS, Timetable(trains))

    assert plan(schedule, 4) == [("11", 8), ("11", 20)]
    assert plan(schedule, 5) == [("11", 9), ("11", 20)]
    assert [run.id for run in schedule.runs_on(MONDAY)] == ["2026-03-02/11", "2026-03-02/11~2"]
    assert schedule.run("nonsense") is schedule.run("0001-01-01/11") is None


def test_a_version_loaded_at_noon_leaves_alone_what_has_begun():
    old = train("11", 8), train("13", 12.2), train("15", 14), train("17", 16)
    schedule = Schedule(LOOPS, Timetable(old))
    paths = lay_all([train("11", 18), train("13", 13), train("15", 15), train("19", 20)], LOOPS)
    early = frozenset({"2026-03-02/13"})
    later = Version("later", lay_all([train("21", 5)], LOOPS), MONDAY + timedelta(2), MIDNIGHT)

    schedule.set_versions(
        [later, schedule.own, Version("", paths, MONDAY, MIDNIGHT + DAY / 2, early)]
    )

    assert plan(schedule, -1) == [("11", 8), ("13", 12.2), ("15", 14), ("17", 16)]
    assert plan(schedule) == [("11", 8), ("13", 12.2), ("15", 15), ("19", 20)]
    assert plan(schedule, 1) == [("13", 13), ("15", 15), ("11", 18), ("19", 20)]
    assert plan(schedule, 2) == [("21", 5)]


def test_changes_hold_for_one_day_and_outlast_a_new_version():
    schedule = Schedule(LOOPS, Timetable((train("11", 8), train("13", 22))))
    cancelled = replace(schedule.change_of("2026-03-02/11"), cancelled=True)
    moved = replace(schedule.change_of("2026-03-02/13"), minutes=9 * 60)
    added = Change("2026-03-02/15", lay(train("15", 10, length=1400), LOOPS), added=True)

    schedule.set_changes([cancelled, moved, added])

    assert plan(schedule) == [("15", 10)]
    assert plan(schedule, cancelled=True) == [("11", 8), ("15", 10)]
    assert plan(schedule, 1) == [("13", 7), ("11", 8), ("13", 22)]
    assert schedule.longest_train == 1400
    schedule.set_versions([Version("", lay_all([train("11", 9)], LOOPS))])
    assert plan(schedule) == [("15", 10)]
    schedule.set_changes([replace(cancelled, cancelled=False)])
    assert plan(schedule) == [("11", 9), ("15", 10)]


def test_the_neighbours_send_trains_as_the_revised_timetable_says():
    schedule = Schedule(LOOPS, Timetable((train("11", 0.15), train("13", 0.16), train("15", 5))))
    railway, sent = Railway(LOOPS, schedule, MIDNIGHT), []

    def waiting_after(*changes):
        schedule.set_changes(changes)
        sent.extend(t.run.number for t in railway.neighbours.hand_over(railway.now))
        return [run.number for run in railway.neighbours.waiting]

    eleven, thirteen, fifteen = (schedule.change_of(f"{MONDAY}/{n}") for n in (11, 13, 15))
    assert waiting_after() == ["11", "13"]
    assert waiting_after(replace(eleven, cancelled=True), replace(thirteen, minutes=60)) == []
    assert waiting_after(eleven, replace(fifteen, minutes=-292)) == ["15", "11"]
    due_now = Change(f"{MONDAY}/17", lay(train("17", 0), LOOPS), added=True)
    assert waiting_after(due_now) == ["17", "15", "11"]
    railway.now += 31
    assert waiting_after() == ["15", "11"]
    assert (waiting_after(), sent) == (["15", "11"], ["17"])


def test_a_stored_train_comes_back_whole():
    days = Days(frozenset({1}), MONDAY, MONDAY, 1, frozenset({MONDAY}), frozenset({date.max}))
    trains = [train("11", 25, length=700.0, days=days, remarks=("экспресс",)), train("13", 1)]

    assert decode(encode(lay_all(trains, LOOPS), LOOPS)) == trains


@pytest.mark.parametrize(
    ("name", "how", "station", "suggestions"),
    [
        ("Тихий Лог", "exact", "Тихий Лог", []),
        ("ВЕРХНЕОЗЕРСК", "spelling", "Верхнеозёрск", []),
        ("Cосновка", "spelling", "Сосновка", []),
        ("Каменный-Брод", "spelling", "Каменный Брод", []),
        ("ст. Журавли", "prefix", "Журавли", []),
        ("Кам. Брод", "unmatched", None, ["Каменный Брод"]),
        ("Ольховая", "unmatched", None, ["Ольховатая"]),
        ("Светлоярск-Пасс.", "unmatched", None, ["Светлоярск"]),
        ("о.п. 47 км", "unmatched", None, []),
    ],
)
def test_a_name_is_matched_only_where_there_is_no_doubt(name, how, station, suggestions):
    view = match_names([train("1", 1, [name])], DEMO, {}, {})[name]
    names = {station.id: station.name for station in DEMO.stations.values()}

    assert (view["how"], names.get(view["station"])) == (how, station)
    assert [names[like] for like in view["suggestions"]] == suggestions


def test_a_halt_is_not_taken_for_the_station_of_its_name():
    trains = [train("1", 1, ["Липки", "пл. Липки", "ст. Дубки"])]

    assert [view["station"] for view in match_names(trains, LOOPS, {}, {}).values()] == [
        "a",
        None,
        "b",
    ]
    assert match_names(trains, LOOPS, {"дубки": None}, {})["ст. Дубки"]["how"] == "chosen"
    with pytest.raises(NameNotFound, match="no name in the file like 'Ёлки'"):
        match_names(trains, LOOPS, {"Ёлки": "a"}, {})
    with pytest.raises(BadPaper, match="two meanings"):
        read_matches(["Липки=a"], ["Липки"])


def test_a_published_timetable_is_cut_to_the_district_and_every_loss_is_told():
    bad_track = train("17", 5)
    trains = (
        train("11", 1, ["Город", "Липки-1", "Липки-2", "пл. 14 км", "Дубки"]),
        train("13", 2, ["Город", "Дачи"]),
        train("15", 3, ["Липки-1", "Дачи", "Липки-1"]),
        replace(bad_track, stops=(replace(bad_track.stops[0], track="9"), bad_track.stops[1])),
        train("19", 6, days=Days(last=date(2020, 1, 1))),
        train("17", 7),
    )
    choices = Choices(MONDAY, {"Липки-1": "Липки"}, others_outside=True)
    earlier = "old", lay_all([train("11", 1), train("21", 1), trains[4]], LOOPS)

    fitted = fit(Timetable(trains), LOOPS, choices, {"липки 2": "a"}, earlier)

    preview, calls = fitted.preview, fitted.paths[0].calls
    assert [(c.station, c.departure - c.arrival) for c in calls] == [("a", 600), ("b", 0)]
    told = [(why["code"], *why["trains"]) for why in preview["left_out"] + preview["remarks"]]
    assert told == [
        ("no_way", "15"),
        ("outside", "13"),
        ("expired", "19"),
        ("twice", "17"),
        ("no_track", "17"),
    ]
    assert preview["obstacles"] == ["these trains have no way through the district: 15"]
    assert list(preview["difference"].values()) == ["old", ["17"], ["11"], ["21"], 1]
    assert fitted.matches == {"Город": None, "Липки-1": "a", "пл. 14 км": None, "Дачи": None}

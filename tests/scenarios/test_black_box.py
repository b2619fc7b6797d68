"""The journal and the replay of one simulated day."""

import asyncio
import csv
import io
import random
from math import inf, nextafter

import pytest
from openpyxl import load_workbook
from sqlalchemy import delete, select

from peregon.protocol.times import to_seconds, to_text
from peregon.store.replay import end_of_millisecond
from peregon.store.tables import journal, snapshots
from tests.support.lines import MIDNIGHT, line_named, schedule_of
from tests.support.recorded_day import KILLED, NOTE, RESTARTED, RecordedDay

LINE = line_named("loops")
TRAINS = {}
for hour in range(0, 24, 4):
    TRAINS[str(2001 + 2 * hour)] = [f"a {hour:02}:20", f"b {hour:02}:30-{hour:02}:40"]
    TRAINS[str(2002 + 2 * hour)] = [f"b {hour:02}:36", f"a {hour:02}:46"]


@pytest.fixture(scope="module")
def day(tmp_path_factory):
    database = f"sqlite:///{tmp_path_factory.mktemp('day')}/peregon.sqlite3"
    day = RecordedDay(LINE, schedule_of(LINE, TRAINS), database)
    with asyncio.Runner() as runner, pytest.MonkeyPatch.context() as patch:
        patch.setattr("peregon.centre.runner.SNAPSHOT_EVERY", 40)
        patch.setattr("peregon.cli.closed_loop.LONGEST_STEP", 6)
        day.run, day.ask = runner.run, lambda path, **query: runner.run(day.get(path, **query))
        try:
            runner.run(day.record(200))
            yield day
        finally:
            runner.run(day.aclose())


def read(day, **query):
    records, query = [], {"order": "oldest", "limit": 1000} | query
    while True:
        page = day.ask("/journal", **query)
        records += page["records"]
        if not page["cursor"]:
            return records
        query["cursor"] = page["cursor"]


def said(day, **query):
    return [record["message"] for record in read(day, **query)]


def test_replay_is_what_the_live_stream_showed_at_200_random_moments(day):
    pictures = [picture for picture, _ in day.shown.values()]

    assert len(pictures) >= 200
    for part in ("trains", "routes", "marks", "orders", "alarms", "commands"):
        assert any(picture[part] for picture in pictures), part
    assert len(day.screen.events) > 20
    assert day.run(day.differences(graph_every=10)) == []


def test_the_time_that_a_killed_centre_was_down_is_unknown(day):
    gap = {"cause": "stopped", "start": to_text(KILLED), "end": to_text(RESTARTED)}
    for time in (KILLED + 0.001, KILLED + 900, RESTARTED - 0.001):
        state = day.ask("/state", at=to_text(time))
        assert state["gap"] == gap
        assert {value for values in state["objects"].values() for value in values.values()} == {
            None
        }
        assert not any(post["online"] for post in state["posts"].values())
    for time in (KILLED, RESTARTED):
        state = day.ask("/state", at=to_text(time))
        assert "gap" not in state
        assert state["objects"]["a:1"]["position"]
    assert day.ask("/replay", at=to_text(KILLED - 60))["until"] == to_text(KILLED)


def test_a_record_shows_its_own_part_of_a_millisecond(day):
    start, first, second = read(day, **{"from": to_text(RESTARTED), "to": to_text(RESTARTED)})[:3]
    states = [day.ask("/replay", record=r["id"], limit=0)["state"] for r in (start, first, second)]

    assert start["message"].startswith("The centre started")
    assert [sum(post["online"] for post in s["posts"].values()) for s in states] == [0, 1, 2]


def test_a_replay_lists_the_commands_that_had_finished_and_no_later_one(day):
    block = next(r for r in read(day, kind="command", user="Иванова") if "“block" in r["message"])

    def listed(time):
        return [c["command"]["type"] for c in day.ask("/replay", at=time, limit=0)["finished"]]

    assert "block" in listed(block["time"])
    assert "unblock" not in listed(block["time"])
    assert "block" not in listed(to_text(to_seconds(block["time"]) - 0.001))


def test_a_millisecond_ends_where_the_next_begins():
    for time in (MIDNIGHT + random.Random(seed).uniform(0, 1e8) for seed in range(2000)):
        end = end_of_millisecond(time)
        assert to_text(time) == to_text(end) != to_text(nextafter(end, inf))


def test_the_day_reads_in_railway_words(day):
    records = read(day)
    english, russian = (" ".join(r[side] for r in records) for side in ("message", "message_ru"))

    for words in (
        "Липки: command “set route Н → IП” — sent.",
        "block section 1П occupied (train 2001)",
        "train 2001: arrival, track",
        "alarm — “A fuse has blown",
        "alarm over — “A fuse has blown",
        "alarm acknowledged — “A fuse has blown",
        "is lost (the connection closed)",
        "mark ended: 60 km/h on",
        f"mark entered: note, “{NOTE}”",
        "order No. 1 acknowledged, read back by Орлова, now in effect",
        "Петров takes the shift from Иванова",
        "Card of train 2001: 4200 t, driver Сидоров.",
    ):
        assert words in english
    for words in (
        "секция 1СП занята",
        "путь IП свободен",
        "светофор Н закрыт",
        "стрелка 1 в плюсе",
    ):
        assert words in russian
    assert "record “" not in english
    assert "None" not in english


@pytest.mark.parametrize(
    "asked",
    [{"station": "b"}, {"object": "a:Н"}, {"user": "Петров"}, {"kind": ["alarm", "mark", "link"]}],
)
def test_a_search_finds_the_same_however_it_is_paged_or_sifted(day, monkeypatch, asked):
    asked = asked | {"from": to_text(KILLED - 3600)}
    with monkeypatch.context() as unsifted:
        unsifted.setattr("peregon.store.journal_reading.sieve", lambda *_: [])
        everything = read(day, **asked)
    monkeypatch.setattr("peregon.store.journal_reading.LOOKED_OVER", 130)
    monkeypatch.setattr("peregon.store.journal_reading.TOLD_AT_ONCE", 60)
    monkeypatch.setattr("peregon.store.journal_reading.PATIENCE", 0)

    assert everything
    assert read(day, **asked, limit=40) == everything
    assert read(day, **asked, limit=40, order="newest") == everything[::-1]


def test_a_filter_cuts_a_record_down_to_what_was_asked(day):
    assert {tuple(record["kinds"]) for record in read(day, kind="alarm")} == {("alarm",)}
    assert all("b" in record["stations"] for record in read(day, station="b", kind="command"))
    outage = read(day, kind="link")[-2]
    assert "switch" not in said(day, **{"from": outage["time"], "to": outage["time"]})[0]
    switch = f"{outage['stations'][0]}:1"
    (about,) = said(day, object=switch, **{"from": outage["time"], "to": outage["time"]})
    assert about.endswith(": switch 1 state unknown.")


def test_heartbeats_show_only_when_asked_for_and_the_raw_record_on_demand(day):
    moment = {"from": to_text(KILLED), "to": to_text(KILLED)}
    (frame,) = read(day, heartbeats=True, **moment)

    assert read(day, **moment) == []
    assert frame["message"].startswith("Липки: frame ")
    assert day.ask(f"/journal/{frame['id']}")["body"]["full"] is True


@pytest.mark.parametrize(
    ("path", "status", "cause"),
    [
        ("/journal?station=c", 422, "there is no station 'c'"),
        ("/journal?kind=gossip", 422, "kind"),
        ("/journal?cursor=nan_1", 422, "cursor"),
        ("/journal?from=2026-03-02T00:00Z&to=2026-03-01T00:00Z", 422, "later than"),
        ("/journal/999999", 404, "no record"),
        ("/replay?record=999999", 404, "no record"),
        ("/state?at=2020-01-01T00:00Z", 404, "the journal begins"),
    ],
)
def test_a_bad_question_is_told_why(day, path, status, cause):
    answer = day.run(day.dispatcher.get(path))
    assert answer.status_code == status
    assert cause in answer.json()["detail"]


def test_an_export_is_the_whole_search_or_a_refusal(day, monkeypatch):
    asked = {"kind": "mark", "from": to_text(MIDNIGHT), "language": "en"}

    def export(ending):
        return day.run(day.dispatcher.get("/exports/journal", params=asked | {"format": ending}))

    rows = list(csv.reader(io.StringIO(export("csv").content.decode("utf-8-sig"))))
    book = list(load_workbook(io.BytesIO(export("xlsx").content)).active.values)
    assert (
        [row[3] for row in rows] == [row[3] for row in book] == ["Event", *said(day, kind="mark")]
    )
    assert book[1][0].hour == (to_seconds(book[1][-1]) - MIDNIGHT) // 3600
    monkeypatch.setattr("peregon.api.journal.MOST_EXPORTED", len(rows) - 2)
    assert "shorter period" in export("csv").json()["detail"]


def test_records_that_are_gone_are_a_gap_and_no_frozen_picture(day):
    """It spoils the day, so it comes last."""

    async def remove():
        async with day.centre.engine.begin() as connection:
            kept = select(snapshots.c.seq, snapshots.c.time).order_by(snapshots.c.seq)
            first, _, last = (await connection.execute(kept)).all()[2:5]
            for table in (journal, snapshots):
                await connection.execute(
                    delete(table).where(table.c.seq.between(first.seq, last.seq - 1))
                )
        return first.time, last.time

    start, end = day.run(remove())
    state = day.ask("/state", at=to_text((start + end) / 2))

    assert (state["gap"]["cause"], state["gap"]["end"]) == ("removed", to_text(end))
    assert (state["objects"]["a:1"]["position"], state["trains"]) == (None, [])
    assert "gap" not in day.ask("/state", at=to_text(end))
    assert day.ask("/replay", at=to_text(MIDNIGHT))["until"] == state["gap"]["start"]

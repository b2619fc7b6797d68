import json

import pytest
from sqlalchemy import delete, insert

from peregon.protocol.times import to_seconds, to_text
from peregon.simulator.railway import Railway
from peregon.store import editions
from peregon.store.tables import memories, papers
from peregon.store.timetables import served_lines
from tests.support.lines import line_named, schedule_of
from tests.support.shift import at

FIRST = line_named("loops")
SECOND = line_named("loops", "3П", "5П", "name: Липки\n", "name: Липки-Новые\n")


def restart_with(shift, line):
    shift.line = line
    shift.railway = Railway(line, schedule_of(line, {}), shift.railway.now + 60)
    shift.restart()


@pytest.fixture
def rebuilt(open_shift):
    """Track 3П is blocked, and from minute 3 it is 5П and its station has a new name."""
    shift = open_shift()
    shift.run_until(1)
    shift.post("/commands", type="block", object="a:3П", reason="осмотр")
    shift.run_until(2)
    restart_with(shift, SECOND)
    shift.run_until(4)
    shift.post("/commands", type="block", object="a:5П", reason="осмотр")
    return shift


def plan(shift, **query):
    return [shift.get(path, **query) for path in ("/line", "/routes", "/drawing")]


def sentences(shift, **query):
    return [record["message"] for record in shift.get("/journal", **query)["records"]]


def execute(shift, *statements):
    async def run():
        await shift.runner.writer.flush()
        async with shift.engine.begin() as connection:
            for statement in statements:
                await connection.execute(statement)

    shift.wait_for(run())


def test_each_moment_has_the_line_and_drawing_of_its_day(open_shift):
    shift, shown = open_shift(), []
    for minutes, line in (1, SECOND), (3, FIRST), (5, SECOND):
        shift.run_until(minutes)
        shown.append((at(minutes - 0.5), plan(shift), shift.line is not SECOND))
        restart_with(shift, line)

    assert shown[0][1] != shown[1][1]
    for time, then, superseded in shown:
        reel, state = shift.get("/replay", at=time), shift.get("/state", at=time)
        assert plan(shift, at=time) == plan(shift, edition=reel["edition"]) == then
        assert state["objects"].keys() == {thing["id"] for thing in then[0]["objects"]}
        assert state.get("edition") == (reel["edition"] if superseded else None)
        assert reel["superseded"] == superseded
    assert shift.ask("GET", "/line", edition="0" * 16).status_code == 404
    assert shift.ask("GET", "/line", edition="0" * 16, at=at(1)).status_code == 422


def test_a_replay_plays_across_the_change(rebuilt):
    reels = [rebuilt.get("/replay", at=at(0))]
    while reels[-1]["until"] < reels[-1]["ends"]:
        reels.append(rebuilt.get("/replay", at=to_text(to_seconds(reels[-1]["until"]) + 0.001)))

    assert (reels[0]["superseded"], reels[-1]["superseded"]) == (True, False)
    for reel in reels:
        known = {t["id"] for t in rebuilt.get("/line", edition=reel["edition"])["objects"]}
        assert reel["state"]["objects"].keys() == known
        assert all(known >= change.get("objects", {}).keys() for change in reel["changes"])


def test_the_journal_tells_and_finds_things_by_the_names_that_they_had(rebuilt):
    later, earlier = sentences(rebuilt, kind="command")

    assert "Липки-Новые" in later and "5П" in later
    assert "Липки" in earlier and "Новые" not in earlier and "a:3П" not in earlier
    assert sentences(rebuilt, kind="command", object="a:3П") == [earlier]
    assert rebuilt.ask("GET", "/journal", object="a:7П").status_code == 422


def test_the_last_line_file_of_an_earlier_release_stands_for_all_before(open_shift):
    shift = open_shift()
    shift.run_until(2)
    before = plan(shift)
    old = {"district": "loops", "name": "line_file", "value": json.dumps(FIRST.source)}
    execute(shift, delete(papers), delete(memories).where(memories.c.name == "served_line"))
    execute(shift, insert(memories).values(old))
    assert shift.wait_for(served_lines(shift.engine)) == {"loops": FIRST.source}

    restart_with(shift, SECOND)
    restart_with(shift, SECOND)

    assert plan(shift, edition=shift.get("/replay", at=at(1))["edition"]) == before != plan(shift)
    assert shift.wait_for(served_lines(shift.engine)) == {"loops": SECOND.source}


def test_an_earlier_line_is_parsed_once_and_only_when_it_is_asked_for(rebuilt, monkeypatch):
    parsed = []
    monkeypatch.setattr(editions, "parse_line", lambda text: parsed.append(text) or FIRST)
    rebuilt.get("/replay", at=at(1))
    assert parsed == []

    plan(rebuilt, at=at(1))
    assert parsed == [FIRST.source]


def test_the_present_line_stands_in_for_one_that_cannot_be_read(rebuilt, caplog):
    damaged = papers.update().where(papers.c.kind == "line_edition").values(record={"source": "?"})
    execute(rebuilt, damaged)

    assert plan(rebuilt, at=at(1)) == plan(rebuilt)
    assert "cannot be read" in caplog.text

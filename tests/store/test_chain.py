import asyncio
import json
import re

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import text
from sqlalchemy.ext.asyncio import create_async_engine

from peregon.district.outcome import Entry, Outcome
from peregon.line.file.faults import LineFileError
from peregon.protocol.times import to_seconds
from peregon.shipped import MIGRATIONS
from peregon.store.archive import Archive
from peregon.store.chain import Head
from peregon.store.database import database_url, open_database
from peregon.store.journal import Batch
from peregon.store.verification import verify
from tests.support.lines import line_named
from tests.support.program import peregon
from tests.support.shift import at

COPY = "district, time, kind, author, body, seq, changes"
TAMPERING = {
    "UPDATE journal SET author = 'Седов' WHERE number = 20": "record 20 .* altered",
    "UPDATE journal SET time = time + 0.001 WHERE number = 20": "record 20 .* altered",
    "UPDATE journal SET body = '{}' WHERE number = 20": "record 20 .* altered",
    "UPDATE journal SET changes = NULL WHERE number = 1": "record 1 .* altered",
    "DELETE FROM journal WHERE number = 20": "record 20 was removed",
    "DELETE FROM journal WHERE number < 3": "records 1 to 2 were removed",
    "DELETE FROM journal WHERE number > 30": "removed from the end",
    "DELETE FROM journal": "removed from the end",
    "DELETE FROM memories": "last record is missing",
    f"INSERT INTO journal ({COPY}) SELECT {COPY} FROM journal WHERE number = 5": "inserted",
    f"INSERT INTO journal ({COPY}, number, hash) SELECT {COPY}, number, hash FROM journal"
    " WHERE number = 5": "inserted",
    "UPDATE snapshots SET state = '{}'": "snapshot .* matches no record",
    "DELETE FROM snapshots": "snapshot 1 was removed",
}
DAYS = 24 * 60


def faults(shift, witnessed=None):
    shift.get("/graph")  # everything is stored
    (verdict,) = shift.wait_for(verify(shift.engine, witnessed))
    return verdict.faults


def execute(shift, *statements):
    async def run():
        async with shift.engine.begin() as connection:
            for statement in statements:
                await connection.execute(text(statement))

    shift.wait_for(run())


def test_an_altered_removed_or_inserted_record_is_found(open_shift, database):
    shift = open_shift({"2001": ["a 00:10", "b 00:17"]}, database=database)
    shift.post("/marks", kind="note", station="a", text='"ё" \\ \u2028 1e3')
    shift.run_until(10)
    shift.restart()
    shift.run_until(20)
    assert faults(shift) == []

    tables = ("journal", "snapshots", "memories")
    execute(shift, *(f"CREATE TABLE true_{name} AS SELECT * FROM {name}" for name in tables))
    for statement, cause in TAMPERING.items():
        execute(shift, statement)
        assert re.search(cause, "\n".join(faults(shift))), statement
        for name in tables:
            execute(shift, f"DELETE FROM {name}", f"INSERT INTO {name} SELECT * FROM true_{name}")
    assert faults(shift) == []


def test_the_command_names_the_end_and_checks_one_noted_earlier(open_shift, tmp_path):
    shift = open_shift()
    assert faults(shift) == []
    end = peregon("journal", "verify", "--data", tmp_path, cwd=tmp_path).split()[-1]
    number, digest = end.split(":")
    shift.run_until(1)

    assert faults(shift, Head(int(number), digest)) == []
    assert "with that hash" in faults(shift, Head(int(number), digest[::-1]))[0]
    execute(shift, "UPDATE journal SET time = 'noon' WHERE number = 2")
    said = peregon("journal", "verify", "--data", tmp_path, "--expect", end, cwd=tmp_path, status=1)
    assert "record 2 ('noon', telesignal) was altered" in said


def test_a_commit_whose_answer_was_lost_is_not_written_twice(tmp_path):
    async def main():
        async with open_database(database_url(tmp_path, None)) as engine:
            batch = Batch("loops")
            batch.add(Outcome(1.0, [Entry("start", None, {})]))
            assert await batch.write(engine) == await batch.write(engine)
            return await verify(engine)

    assert [(verdict.records, verdict.faults) for verdict in asyncio.run(main())] == [(1, [])]


def test_retention_removes_old_records_but_not_a_held_period(open_shift, database):
    line = line_named("loops", "stations:", "records: {keep_days: 30}\nstations:")
    shift = open_shift(line=line, database=database)

    def live_until(day):
        shift.railway.now = shift.railway.neighbours.booked_until = to_seconds(at(day * DAYS))
        shift.restart()  # each start takes a snapshot
        shift.post("/marks", kind="note", station="a", text=f"день {day}")
        shift.run_until(day * DAYS + 2)
        shift.post("/marks", kind="note", station="b", text="конец")

    def prune():
        while shift.wait_for(shift.runner.retention.prune()):
            assert faults(shift) == []
        days = (1, 2, 3, 20, 40)
        states = {d: shift.ask("GET", "/state", at=at(d * DAYS + 1)).json() for d in days}
        return [day for day, state in states.items() if "seq" in state and "gap" not in state]

    for day in (1, 2, 3, 4, 20, 40):
        live_until(day)
    incident = {"start": at(2 * DAYS + 1), "end": at(2 * DAYS + 5), "reason": "проезд сигнала"}
    assert shift.declined("/holds", "viewer", **incident)[0] == 403
    hold = shift.post("/holds", "supervisor", **incident)

    assert prune() == [2, 20, 40]
    assert (shift.get("/holds"), hold["until"]) == ([hold], at(406 * DAYS + 2))
    assert "no longer has" in shift.declined("/holds", **incident | {"start": at(DAYS)})[1]
    live_until(405)
    assert prune() == [2, 40]
    live_until(407)
    assert prune() == [40]
    assert len(shift.get("/marks", **{"from": at(0)})) == 16


def test_fewer_than_thirty_days_cannot_be_set():
    with pytest.raises(LineFileError, match="30"):
        line_named("loops", "stations:", "records: {keep_days: 29}\nstations:")


def test_a_database_of_the_first_release_opens_whole_and_chained(database):
    url = database_url(None, database)
    tables = ("objects", "routes", "commands", "posts", "stations", "blocks", "alarms", "duty")
    state = json.dumps({"seq": 1, "time": at(0), "trains": []} | {name: {} for name in tables})
    change = json.dumps({"seq": 2, "time": at(0), "objects": {"a:IП": {"occupied": True}}})

    def first_release(connection):
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(MIGRATIONS))
        command.upgrade(config, "0001")
        for statement in (
            f"INSERT INTO snapshots VALUES ('loops', 1, 5, '{state}')",
            f"INSERT INTO journal ({COPY}) VALUES ('loops', 5, 'start', NULL, '{{}}', 1, '{{}}')",
            f"INSERT INTO journal ({COPY}) VALUES ('other', 5, 'start', NULL, '{{}}', NULL, NULL)",
            f"INSERT INTO journal ({COPY}) VALUES ('loops', 6, 'tick', 'Ё', '{{}}', 2, '{change}')",
            "INSERT INTO threads VALUES ('loops', 't1', '2001', 'freight', false, NULL, NULL, 6)",
            "INSERT INTO graph_events VALUES (1, 'loops', 't1', 'a', 'pass', 5.5, 'a:IП')",
        ):
            connection.exec_driver_sql(statement)

    async def main():
        old = create_async_engine(url)
        async with old.begin() as connection:
            await connection.run_sync(first_release)
        await old.dispose()
        async with open_database(url) as engine:
            batch, archive = Batch("loops"), Archive(engine, "loops")
            batch.add(Outcome(7.0, [Entry("start", None, {})]))
            await batch.write(engine)
            return await verify(engine), await archive.past(), await archive.graph(0, 9, whole=True)

    verdicts, past, graph = asyncio.run(main())
    assert [(verdict.records, verdict.faults) for verdict in verdicts] == [(3, []), (1, [])]
    assert (past.state["objects"], past.state["marks"]) == ({"a:IП": {"occupied": True}}, {})
    assert [event["kind"] for event in graph[0]["events"]] == ["pass"]

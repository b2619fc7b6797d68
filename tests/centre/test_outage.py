import asyncio
import json
from contextlib import contextmanager

import pytest
from sqlalchemy import event

from peregon.centre.tenure import Unavailable
from peregon.protocol.times import to_seconds
from peregon.store.journal import Batch
from peregon.store.replay import ReplayArchive
from peregon.store.verification import verify
from tests.support.panel import at_rest
from tests.support.peers import soon

ROUTE = {"type": "set_route", "route": "b:Н-IП"}
CLOSE = {"type": "close_signal", "signal": "b:Ч"}
OCCUPIED = {"b:3П": {"occupied": True}}


@contextmanager
def full(centre):
    """SQLite may not grow, and the next commit is too large for the room inside it."""
    engine, most = centre.centre.engine.sync_engine, [1]

    def limit(connection):
        connection.exec_driver_sql(f"PRAGMA max_page_count = {most[0]}")

    event.listen(engine, "begin", limit)
    centre.do(lambda: centre.runner.note("ballast", None, {"text": "x" * 200_000}))
    soon(lambda: centre.runner.writer.failing)
    try:
        yield
    finally:
        most[0] = 2**30
    soon(lambda: not centre.runner.writer.failing)
    centre.call(centre.runner.writer.flush())


@pytest.fixture
def alone(start, tmp_path):
    return lambda **options: start(f"sqlite:///{tmp_path}/db", **options)


@pytest.fixture(params=["disk full", "database down"])
def troubled(request, start, alone, cable):
    """A listening centre, and the fault to put it through."""
    if request.param == "disk full":
        centre = alone(listens=True)
        return centre, lambda: full(centre)
    link = cable(request.getfixturevalue("shared"))
    return start(link.url, listens=True), link.cut


def alarms(centre):
    state = centre.do(lambda: centre.runner.district.state(centre.runner.clock()))
    return {alarm["kind"] for alarm in state["alarms"].values() if alarm["active"]}


def test_a_shift_goes_through_an_outage(troubled):
    centre, fault = troubled
    post, client = centre.post("b"), centre.client("dispatcher")
    rest, frame = centre.client("post"), {"type": "telesignal", "seq": 1, "full": True}
    frame["objects"] = at_rest(centre.line, "a")
    assert rest.post("/posts/a/frames", json=frame).status_code == 200
    assert client.get("/state").status_code == 200

    with fault():
        for seq in range(2, 400):  # more than a post may have unanswered at other times
            post.send({"type": "telesignal", "seq": seq, "objects": {}})
        post.send({"type": "telesignal", "seq": 400, "objects": OCCUPIED})
        soon(lambda: client.get("/state").json()["objects"]["b:3П"]["occupied"])
        soon(lambda: "store_down" in alarms(centre))

        order = {"template": "free", "stations": ["b"]}
        for path, body in ("/commands", ROUTE), ("/orders", order):
            refusal = client.post(path, json=body)
            assert refusal.status_code == 503, refusal.text
            assert "journal cannot be written" in refusal.json()["detail"]
            assert "журнал" in refusal.json()["detail_ru"]

        key = {"Idempotency-Key": "once"}
        closing = client.post("/commands", json=CLOSE, headers=key).json()
        assert post.hear()["id"] == closing["id"]  # and no `ack` came before it
        assert client.post("/commands", json=CLOSE, headers=key).json()["id"] == closing["id"]
        assert client.get(f"/commands/{closing['id']}").json()["sent"]

        other = client.post("/commands", json=CLOSE | {"signal": "a:Ч"}).json()
        answer = rest.post("/posts/a/frames", json={"type": "telesignal", "seq": 2, "objects": {}})
        assert (answer.status_code, answer.json()["code"]) == (503, "not_stored")
        assert [telecontrol["id"] for telecontrol in answer.json()["telecontrols"]] == [other["id"]]

        silence = {"type": "acknowledge_alarm", "alarm": "store_down:"}
        assert client.post("/commands", json=silence).status_code == 202

    while (answer := post.hear()) != {"type": "ack", "seq": 400}:
        assert answer["type"] == "ack"
    soon(lambda: "store_down" not in alarms(centre))
    rows = centre.journal()
    frames = [r.body["seq"] for r in rows if r.kind == "telesignal" and r.body["post"] == "b"]
    assert frames == list(range(1, 401))
    assert [row.body["id"] for row in rows if row.kind == "command"][:2] == [
        closing["id"],
        other["id"],
    ]
    told = json.dumps(client.get("/journal").json())
    assert "journal cannot be written" in told
    assert "journal is written again" in told
    assert client.post("/commands", json=ROUTE).status_code == 202
    assert post.hear()["command"]["type"] == "set_route"


def test_a_command_caught_by_a_hanging_database_is_never_sent(start, shared, cable):
    link = cable(shared)
    centre = start(link.url)
    wire, elsewhere = centre.wire(), centre.wire("a")
    centre.call(centre.runner.writer.flush())

    with link.cut("stall"):
        caught = centre.command(type="set_route", route="a:Н-IП")
        overtaken = centre.command(**ROUTE)
        closing = centre.command(type="close_signal", signal="b:Н").result()
        assert [telecontrol.id for telecontrol in wire.sent] == [closing["id"]]
        assert not centre.runner.writer.failing  # it did not wait for that

        centre.centre.periods.slow_commit = 0.1
        for command in (caught, overtaken):
            with pytest.raises(Unavailable, match="nothing was done"):
                command.result()
        assert "store_down" in alarms(centre)
        centre.call(asyncio.sleep(0.3))  # the first try is given up, and will still arrive
        centre.centre.periods.slow_commit = 5

    soon(lambda: not centre.runner.writer.failing)
    assert (len(wire.sent), elsewhere.sent) == (1, [])
    given = [row.body["id"] for row in centre.rows() if row.kind == "command"]
    records = [centre.call(centre.runner.archive.command(i)) for i in given[:2]]
    assert [(r["status"], r["sent"], r["refusals"][0]["code"]) for r in records] == [
        ("refused", False, "no_journal")
    ] * 2
    assert len(given) == 3


def test_a_commit_whose_answer_is_lost_is_not_made_twice(start, shared, monkeypatch):
    centre, write = start(shared), Batch.write
    centre.wire()

    async def write_and_lose_the_answer(*arguments):
        monkeypatch.undo()
        await write(*arguments)
        raise ConnectionResetError

    monkeypatch.setattr(Batch, "write", write_and_lose_the_answer)
    soon(centre.report(OCCUPIED).stored.done)

    assert [row.body.get("objects") for row in centre.rows()].count(OCCUPIED) == 1
    assert "store_down" not in alarms(centre)


def test_neither_the_stack_nor_automation_sends_anything(alone):
    centre = alone()
    wire, district, asked = centre.wire(), centre.runner.district, []
    centre.report({"b:IП": {"occupied": True}})
    stacked = centre.command(**ROUTE, stack=True).result()
    assert stacked["status"] == "stacked"

    def tick_when_automation_is_due():
        district._automation_due = 0
        district.tick(centre.runner.clock())

    with full(centre):
        district.setter.commands = lambda now: asked.append(now) or []
        centre.do(tick_when_automation_is_due)
        assert asked == []

    record = centre.call(centre.runner.archive.command(stacked["id"]))
    assert (record["status"], record["refusals"][0]["code"]) == ("refused", "no_journal")
    assert wire.sent == []
    centre.do(tick_when_automation_is_due)
    assert asked


def test_past_the_bound_indications_go_on_and_the_journal_owns_up_to_the_gap(alone):
    centre = alone()
    wire, runner = centre.wire(), centre.runner
    runner.outage.buffer = 20_000

    with full(centre):
        receipts = [centre.report({"b:3П": {"occupied": bool(n % 2)}}) for n in range(200)]
        in_the_gap = centre.do(runner.clock)
        assert runner.district.situation.picture.occupied("b:3П")
        assert {"store_down", "buffer_full"} <= alarms(centre)
        assert runner.writer.waiting < 40
        closing = centre.command(**CLOSE).result()
        assert [telecontrol.id for telecontrol in wire.sent] == [closing["id"]]

    rows = centre.rows()
    stored = [row.body["seq"] for row in rows if row.kind == "telesignal"]
    answers = [receipt.answer for receipt in receipts if receipt.answer]
    assert answers.pop() == {"type": "refresh"}
    assert answers
    assert {answer["seq"] for answer in answers} <= set(stored)
    assert [row.body["id"] for row in rows if row.kind == "command"] == [closing["id"]]
    (gap,) = (row.body for row in rows if row.kind == "unrecorded")
    assert gap["records"] >= 201 - len(stored) > 150
    assert to_seconds(gap["start"]) < in_the_gap
    assert centre.report({}).answer == {"type": "refresh"}
    assert centre.report(at_rest(centre.line, "b") | OCCUPIED, full=True).answer["type"] == "ack"

    replay = ReplayArchive(centre.centre.engine, centre.line.id)
    assert centre.call(replay.scene(in_the_gap)).state["objects"]["b:3П"]["occupied"] is None
    assert centre.call(replay.scene(in_the_gap)).gap["cause"] == "unrecorded"
    (back,) = (row.time for row in rows if row.kind == "store_back")
    assert centre.call(replay.scene(back)).state["objects"]["b:3П"]["occupied"]
    assert [verdict.faults for verdict in centre.call(verify(centre.centre.engine))] == [[]]


def test_with_the_reserve_spent_too_every_post_is_unknown_and_nothing_grows(alone):
    centre = alone()
    centre.wire()
    runner, picture = centre.runner, centre.runner.district.situation.picture
    runner.outage.buffer = runner.outage.reserve = 1

    with full(centre):
        centre.command(**CLOSE).result()
        waiting = runner.writer.waiting
        for _ in range(20):
            centre.report(at_rest(centre.line, "b"), full=True)
        assert (picture.occupied("b:3П"), runner.writer.waiting) == (None, waiting)
        with pytest.raises(Unavailable):
            centre.command(**CLOSE).result()

    assert centre.report({}).answer == {"type": "refresh"}
    centre.report(at_rest(centre.line, "b"), full=True)
    assert picture.occupied("b:3П") is False

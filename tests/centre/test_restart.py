from itertools import pairwise

from sqlalchemy import text

from tests.support.panel import at_rest
from tests.support.server import eventually

THROUGH = ["west:3П", "a:НП", "a:1СП", "a:IП", "a:2СП", "a:ЧП", "a-b:1П"]
ROUTE = {"type": "set_route", "route": "b:Н-IП"}


def run_a_train_through(post):
    post.report({THROUGH[0]: {"occupied": True}})
    for behind, ahead in pairwise(THROUGH):
        post.report({ahead: {"occupied": True}})
        post.report({behind: {"occupied": False}})


def test_a_restart_keeps_the_graph_the_numbers_and_the_settings(start_server):
    server = start_server()
    token = server.token("dispatcher")
    client = server.http(token)
    run_a_train_through(server.post("a"))
    (train,) = client.get("/state").json()["trains"]
    client.post(
        "/commands", json={"type": "set_train_number", "train": train["id"], "number": "77"}
    )
    client.post("/commands", json={"type": "set_automation", "station": "b", "enabled": True})
    graph = client.get("/graph").json()
    assert [(t["number"], t["events"][0]["kind"]) for t in graph["trains"]] == [("77", "pass")]
    server.stop()

    server = start_server()
    client = server.http(token)
    state = client.get("/state").json()
    assert state["objects"]["a-b:1П"]["occupied"] is None
    assert (state["trains"][0]["lost"], state["stations"]["b"]["automatic"]) == (True, True)
    assert client.get("/graph").json() == graph

    moved_on = at_rest(server.line, "a") | {"a-b:2П": {"occupied": True, "locked": False}}
    server.post("a", full=False).report(moved_on, full=True)
    (found,) = client.get("/state").json()["trains"]
    assert (found["id"], found["number"], found["sections"]) == (train["id"], "77", ["a-b:2П"])


def test_a_command_in_flight_is_not_sent_again_but_keeps_its_key(start_server):
    server = start_server()
    server.post("b")
    token, key = server.token("integrator"), {"Idempotency-Key": "once"}
    first = server.http(token).post("/commands", json=ROUTE, headers=key).json()
    server.stop()

    server = start_server()
    post = server.post("b")
    again = server.http(token).post("/commands", json=ROUTE, headers=key).json()

    assert again["id"] == first["id"]
    assert post.report({})["type"] == "ack"
    hostile = server.http(token).post("/commands", json=ROUTE | {"route": "b:Ч-IП"})
    assert hostile.status_code == 409


def test_the_past_is_what_the_screens_showed(server, monkeypatch):
    monkeypatch.setattr("peregon.centre.runner.SNAPSHOT_EVERY", 3)
    server.runner._snapshot_due = 0
    post, client, moments = server.post("a"), server.client("viewer"), []
    for section in THROUGH:
        post.report({section: {"occupied": True}})
        moments.append(client.get("/state").json())
        client.get("/graph")  # lets the clock move on

    for shown in moments:
        assert client.get("/state", params={"at": shown["time"]}).json() == shown


def test_nothing_is_acknowledged_or_commanded_while_the_journal_cannot_be_written(server):
    post, client = server.post("b"), server.client("dispatcher")

    async def rename(old, new):
        async with server.centre.engine.begin() as connection:
            await connection.execute(text(f"ALTER TABLE {old} RENAME TO {new}"))

    server.call(rename("journal", "elsewhere"))
    post.send({"type": "telesignal", "seq": 2, "objects": {"b:3П": {"occupied": True}}})
    eventually(lambda: client.get(f"{server.address}/healthz").status_code == 503)
    assert client.post("/commands", json=ROUTE).status_code == 503
    assert client.get("/state").json()["objects"]["b:3П"]["occupied"]

    server.call(rename("elsewhere", "journal"))
    assert post.hear() == {"type": "ack", "seq": 2}

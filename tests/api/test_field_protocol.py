import json

import pytest
from websockets.exceptions import ConnectionClosed

from peregon.protocol.frames import MAX_FRAME_BYTES
from tests.support.lines import line_named
from tests.support.panel import at_rest
from tests.support.server import eventually

OCCUPIED = {"a:IП": {"occupied": True}}
ROUTE = {"type": "set_route", "route": "a:Н-3П"}


def frame(objects, **more):
    return json.dumps({"type": "telesignal", "seq": 2, "objects": objects} | more)


BAD_FRAMES = [
    ("{not json", "malformed_frame", 422, "Invalid JSON"),
    (b"\xff\xfe", "malformed_frame", 422, "Invalid JSON"),
    ("[" * 5000, "malformed_frame", 422, "Invalid JSON"),
    ('{"type": "hello"}', "malformed_frame", 422, "'telesignal', 'result'"),
    (frame(OCCUPIED, seq="2"), "malformed_frame", 422, "seq"),
    (frame(OCCUPIED, seq=2**70), "malformed_frame", 422, "seq"),
    (frame(OCCUPIED, time="noon"), "malformed_frame", 422, "time"),
    (frame({"a:IП": {"occupied": "no"}}), "malformed_frame", 422, "'a:IП': occupied"),
    (frame({"a:IП": {"aspect": "green"}}), "malformed_frame", 422, "aspect"),
    (frame(OCCUPIED | {"a:1": {"position": "left"}}), "malformed_frame", 422, "'plus', 'minus'"),
    (frame(OCCUPIED | {"a:\x00": {}}), "unknown_object", 422, "no object"),
    (frame(OCCUPIED | {"b:IП": {"occupied": True}}), "foreign_object", 403, "belongs to post 'b'"),
    (frame(OCCUPIED) + " " * MAX_FRAME_BYTES, "frame_too_large", 413, str(MAX_FRAME_BYTES)),
]


def test_a_frame_reaches_the_screens_and_the_journal_before_its_acknowledgement(server):
    post, stream = server.post("a"), server.socket("/stream", server.token("viewer"))
    snapshot = json.loads(stream.recv(30))
    assert (snapshot["type"], snapshot["objects"]["a:IП"]["occupied"]) == ("snapshot", False)

    assert post.report(OCCUPIED) == {"type": "ack", "seq": 2}

    changes = eventually(lambda: (m := json.loads(stream.recv(30)))["objects"] and m)
    assert changes["objects"] == {"a:IП": {"occupied": True, "locked": False}}
    assert changes["seq"] == snapshot["seq"] + 1
    last = [row for row in server.journal() if row.kind == "telesignal"][-1]
    assert (last.author, last.body["objects"]) == ("post a", OCCUPIED)


def test_a_quiet_stream_still_speaks(server):
    stream = server.socket("/stream", server.token("viewer"))

    snapshot, heartbeat = (json.loads(stream.recv(30)) for _ in range(2))

    assert (heartbeat["type"], heartbeat["objects"], heartbeat["seq"]) == (
        "changes",
        {},
        snapshot["seq"],
    )


def test_a_bad_frame_gets_a_clear_error_and_changes_nothing(server):
    post, viewer, rest = server.post("a"), server.client("viewer"), server.client("post")
    before = viewer.get("/state").json()

    for data, code, status, cause in BAD_FRAMES:
        post.send(data)
        error = post.hear()
        assert (error["type"], error["code"]) == ("error", code)
        assert cause in error["message"]
        answer = rest.post("/posts/a/frames", content=data)
        assert (answer.status_code, cause in answer.json()["detail"]) == (status, True)

    assert viewer.get("/state").json() | {"time": ""} == before | {"time": ""}
    assert post.report(OCCUPIED) == {"type": "ack", "seq": 2}


def test_a_gap_is_answered_with_refresh(server):
    post = server.post("a")

    assert post.report(OCCUPIED, seq=5) == {"type": "refresh"}


def test_many_frames_in_a_burst_are_all_acknowledged_in_order(server):
    post = server.post("a")

    for seq in range(2, 602):
        post.send(frame({"a:IП": {"occupied": seq % 2 == 0}}, seq=seq))

    assert [post.hear()["seq"] for _ in range(600)] == list(range(2, 602))


def test_a_post_that_closes_or_falls_silent_becomes_unknown(start_server):
    server = start_server(line_named("loops", "id: loops", "id: loops\ntimers: {post_silence: 3}"))
    viewer, closing, _ = server.client("viewer"), server.post("a"), server.post("b")

    closing.socket.close()

    eventually(lambda: viewer.get("/state").json()["objects"]["b:IП"]["occupied"] is None)
    causes = [row.body["cause"] for row in server.journal() if row.kind == "post_lost"]
    assert causes == ["closed", "silent"]


def test_a_new_link_replaces_the_old_one(server):
    old, new = server.post("a"), server.post("a")
    with pytest.raises(ConnectionClosed, match="another link"):
        old.hear()

    server.client("dispatcher").post("/commands", json=ROUTE)

    assert new.hear()["command"]["route"] == "a:Н-3П"


def test_a_post_can_work_over_rest_alone(server):
    post, dispatcher = server.client("post"), server.client("dispatcher")

    def send(data):
        return post.post("/posts/a/frames", content=data).json()

    assert send(frame({})) == {"type": "refresh"}
    assert send(frame(at_rest(server.line, "a"), seq=1, full=True)) == {"type": "ack", "seq": 1}
    command = dispatcher.post("/commands", json=ROUTE).json()

    assert [t["id"] for t in send(frame({}))["telecontrols"]] == [command["id"]]
    assert "telecontrols" not in send(frame({}, seq=3))
    send(json.dumps({"type": "result", "id": command["id"], "status": "accepted"}))
    assert dispatcher.get(f"/commands/{command['id']}").json()["status"] == "accepted"

from contextlib import closing

from tests.support.lines import LINES, line_named
from tests.support.program import running
from tests.support.server import Clients, eventually


def test_an_instructor_breaks_and_mends_things_adds_a_train_and_stops_time(tmp_path):
    line = tmp_path / "line.yaml"
    line.write_text((LINES / "loops.yaml").read_text() + "timers: {post_silence: 3}\n")
    with (
        running("demo", "--line", line, "--port", 0, "--speed", 30, cwd=tmp_path) as (_, link),
        closing(Clients(link.partition("/enter")[0], line_named("loops"))) as clients,
    ):
        browser = clients.http()
        browser.get(link)

        def act(kind, **fields):
            return browser.post("/training", json={"type": kind} | fields)

        def state():
            return browser.get("/state").json()

        def active():
            return {alarm["id"] for alarm in state()["alarms"].values() if alarm["active"]}

        act("break", object="b", fault="link")
        eventually(lambda: active() == {"post_silent:b"})
        assert act("mend", object="b", fault="link").json()["broken"] == []
        eventually(lambda: not active())

        assert "cannot have" in act("break", object="a:Н", fault="jammed").json()["detail"]
        assert act("add_train", number="2001", line_track="a-b").status_code == 422
        act("add_train", number="2001", line_track="west")
        eventually(lambda: state()["trains"])
        assert act("delay_train", number="2001", minutes=5).status_code == 200

        act("set_speed", speed=0)
        assert state()["time"] == state()["time"]
        paused = state()["time"]
        act("set_speed", speed=100)
        eventually(lambda: state()["time"] > paused)

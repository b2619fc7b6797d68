import os
import signal
from datetime import datetime, timedelta

import pytest

from peregon.centre import planner_process, planning
from tests.support.lines import line_named, schedule_of
from tests.support.server import Server, eventually

LINE = line_named("single")


@pytest.fixture
def server(tmp_path):
    served = Server(LINE, f"sqlite:///{tmp_path}/db")
    start = datetime.now(LINE.zone) + timedelta(minutes=30)
    minute = start.hour * 60 + start.minute
    trains = {
        number: [
            f"{s} {(minute + 10 * n) // 60:02}:{(minute + 10 * n) % 60:02}"
            for n, s in enumerate(way)
        ]
        for number, way in (("21", "abc"), ("2002", "cba"))
    }
    served.runner.district.schedule.set_versions([schedule_of(LINE, trains).own])
    yield served
    served.stop()


def test_a_plan_is_advised_and_accepted_and_outlives_its_planner(server, monkeypatch):
    monkeypatch.setattr(planning, "_AFTER_FAILURE", 0.3)
    desk, viewer = server.client("dispatcher"), server.client("viewer")

    def plan(condition):
        return eventually(lambda: condition(view := viewer.get("/plan").json()) and view)

    assert [call["number"] for call in viewer.get("/arrivals?station=a").json()] == ["21", "2002"]
    assert viewer.post("/plan/mode", json={"mode": "advise"}).status_code == 403
    desk.post("/plan/mode", json={"mode": "advise"}).raise_for_status()
    desk.post("/plan/delays", json={"number": "2002", "minutes": 30}).raise_for_status()
    view = plan(lambda view: view["proposal"] and view["proposal"]["changes"])
    assert (
        desk.post("/plan/accept", json={"proposal": "old"}).json()["refusals"][0]["code"]
        == "plan_outdated"
    )
    assert (
        desk.post("/plan/accept", json={"proposal": view["proposal"]["id"]}).json()["status"]
        == "following"
    )
    pin = {"type": "track", "train": "21", "station": "c", "track": "9П"}
    assert "no track" in desk.post("/plan/trials", json={"pins": [pin]}).json()["detail"]
    assert (
        desk.post("/plan/trials", json={"pins": [pin | {"track": "3П"}]}).json()["pins"][0]["track"]
        == "c:3П"
    )
    told = [record["message"] for record in viewer.get("/journal").json()["records"]]
    assert any(view["proposal"]["changes"][0]["message"][:-1] in message for message in told)

    for blow, cause, cause_ru in (
        (signal.SIGKILL, "has stopped", "остановился"),
        (signal.SIGSTOP, "no answer", "не ответил"),
    ):
        with monkeypatch.context() as patch:
            patch.setattr(planner_process, "PATIENCE", 0.5)
            os.kill(server.runner.planning.worker.process.pid, blow)
            assert desk.post("/commands", json={"type": "take_duty"}).status_code == 202
            failed = plan(lambda view: view["failure"])
            assert cause in failed["failure"] and cause_ru in failed["failure_ru"]
        assert plan(lambda view: not view["failure"])["status"] == "following"

"""The scripts in examples/, run as their README says."""

import json
import os
import runpy
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from websockets.exceptions import ConnectionClosedError

from peregon.line.file.reader import parse_line
from tests.support.server import PATIENCE, Server, eventually

EXAMPLES = Path(__file__).parents[2] / "examples"
LINE = parse_line((EXAMPLES / "terminus.yaml").read_text(encoding="utf-8"))
POST = SimpleNamespace(**runpy.run_path(str(EXAMPLES / "post.py")))


@pytest.fixture
def centre(tmp_path):
    server = Server(LINE, f"sqlite:///{tmp_path}/peregon.sqlite3")
    yield server
    server.stop()


@pytest.fixture
def start(centre):
    processes = []

    def script(name, token):
        processes.append(
            subprocess.Popen(
                [sys.executable, EXAMPLES / name, centre.address],
                env=os.environ | {"PEREGON_TOKEN": token, "no_proxy": "*"},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
        )
        return processes[-1]

    yield script
    for process in processes:
        with process:
            process.kill()


def last_words(process):
    process.wait(PATIENCE)
    return process.stdout.read()


def test_the_integrator_works_the_station_through_the_post(centre, start):
    viewer, post = centre.client("viewer"), start("post.py", centre.token("post"))

    def state():
        return viewer.get("/state").json()

    def full_frames():
        return sum(row.kind == "telesignal" and row.body.get("full", 0) for row in centre.journal())

    eventually(lambda: state()["posts"]["t"]["online"])
    integrator = start("integrator.py", centre.token("integrator"))
    said = last_words(integrator)
    assert integrator.returncode == 0, said
    for line in (
        "Dry run: A-2T can be set",
        "Setting A-2T: done",
        "Refused B1-AT (hostile_route): Hostile route A → 2T is in the way.",
        "Card of 2001: 0184-025-0313, 4200 t",
        "Stream: routes standing: A-2T",
        'Stream: A is {"aspect": "stop"}',
        "Cancelling A-2T: done",
    ):
        assert line in said.splitlines()

    async def forget():
        centre.runner.lose_post("t", "silent")

    centre.call(forget())  # the next frame is answered with `refresh`
    print("AT", file=post.stdin, flush=True)
    eventually(lambda: state()["objects"]["AT"]["occupied"])
    assert full_frames() == 2

    centre.post("t", full=False)
    assert "Another connection has taken over this post" in last_words(post)


def test_a_post_with_a_wrong_token_says_so_and_stops(start):
    assert "HTTP 401" in last_words(start("post.py", "wrong"))


def test_the_post_connects_again_and_opens_with_a_full_frame(monkeypatch):
    """Its first centre is down, and the next acknowledges nothing, and drops it after 20 s."""
    sockets, urls = [], []

    class Deaf(list):
        send = list.append

        def __enter__(self):
            return self

        def __exit__(self, *_):
            pass

        def recv(self, timeout):
            clock.now += timeout
            raise TimeoutError if len(self) < 14 else ConnectionClosedError(None, None)

    def connect(url, **_):
        urls.append(url.removesuffix(POST.PATH))
        sockets.append(Deaf())
        if len(sockets) in (1, 4):
            raise ConnectionRefusedError if len(sockets) == 1 else KeyboardInterrupt
        return sockets[-1]

    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now, sleep=lambda _: None)
    monkeypatch.setitem(POST.converse.__globals__, "connect", connect)
    monkeypatch.setitem(POST.converse.__globals__, "time", clock)
    with pytest.raises(KeyboardInterrupt):
        POST.keep_connected("http://one,https://two/", "token", POST.Station())

    assert urls == ["ws://one", "wss://two"] * 2
    for socket in sockets[1:3]:
        first, *heartbeats = map(json.loads, socket)
        assert first["full"] and set(first["objects"]) == set(LINE.posts["t"]) - {"t"}
        assert [(f["seq"], f["full"], f["objects"]) for f in heartbeats] == [
            (seq, False, {}) for seq in range(2, 15)
        ]


@pytest.mark.parametrize(("seconds", "status"), [(60, "accepted"), (-1, "refused")])
def test_the_post_starts_no_command_that_has_expired(seconds, status):
    station, expires = POST.Station(), datetime.now(UTC) + timedelta(seconds=seconds)
    command = {"type": "set_route", "route": "A-1T"}
    result = POST.answer({"id": "1", "expires": expires.isoformat(), "command": command}, station)
    assert result["status"] == status
    assert station.scan()["PT"]["locked"] is (status == "accepted")


def test_the_post_obeys_nothing_twice_and_nothing_of_an_older_epoch():
    station, expires = POST.Station(), (datetime.now(UTC) + timedelta(seconds=60)).isoformat()

    def throw(name, epoch, position):
        command = {"type": "throw_switch", "position": position}
        telecontrol = {"id": name, "epoch": epoch, "expires": expires, "command": command}
        return POST.answer(telecontrol, station)["status"], station.position

    assert throw("first", 1, "minus") == ("accepted", "minus")
    assert throw("second", 2, "plus") == ("accepted", "plus")
    assert throw("first", 1, "minus") == ("accepted", "plus")
    assert throw("third", 1, "minus") == ("refused", "plus")


def test_the_posts_routes_are_those_of_the_line_and_release_behind_a_train():
    assert {
        route.id: (route.start, route.switches["P1"], route.sections)
        for route in LINE.routes.values()
    } == POST.ROUTES
    station, seen = POST.Station(), []
    assert station.obey({"type": "set_route", "route": "A-1T"}) is None
    assert station.obey({"type": "throw_switch", "position": "minus"})
    for section in ("AT", "PT", "AT", "1T", "PT"):
        station.occupied[section] ^= True
        seen.append(((objects := station.scan())["A"]["aspect"], objects["PT"]["locked"]))
    assert seen == [("yellow", True), *[("stop", True)] * 3, ("stop", False)]

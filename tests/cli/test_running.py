import json
import re
import shlex
from contextlib import closing
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from tests.support import postgres
from tests.support.lines import LINES, line_named
from tests.support.program import peregon, running
from tests.support.server import Clients, eventually

ROOT = Path(__file__).parents[2]


def events(graph):
    return {
        (t["number"], e["station"], e["kind"], e["time"])
        for t in graph["trains"]
        for e in t["events"]
    }


def follow_link(link):
    clients = Clients(link.partition("/enter")[0], line_named("demo"))
    browser = clients.http()
    assert browser.get(link).status_code == 303
    return clients, browser


def test_the_demo_starts_with_a_graph_and_carries_on_after_being_killed(tmp_path, database):
    options = ("--port", 0, "--speed", 20, "--database", database)
    with running("demo", *options, cwd=tmp_path) as (process, link):
        clients, browser = follow_link(link)
        with closing(clients):
            first = events(browser.get("/graph").json())
            assert len({number for number, *_ in first}) >= 5
            before = eventually(lambda: (e := events(browser.get("/graph").json())) > first and e)
            trains = {t["id"]: t["number"] for t in browser.get("/state").json()["trains"]}
        process.kill()

    with running("demo", *options, cwd=tmp_path) as (_, link):
        clients, browser = follow_link(link)
        with closing(clients):
            eventually(lambda: events(browser.get("/graph").json()) > before)
            after = browser.get("/state").json()["trains"]

    assert not any(train["provisional"] or train["lost"] for train in after)
    assert {(t["id"], t["number"]) for t in after} & trains.items()


def test_the_compose_files_commands_make_a_working_centre(tmp_path, postgres_server):
    """There is no Docker here, so its commands run as they are, with the addresses replaced."""
    services = YAML(typ="safe").load(ROOT / "docker-compose.yml")["services"]
    dockerfile, port = (ROOT / "Dockerfile").read_text(), postgres.free_port()
    peregon(*shlex.split(re.search(r"peregon (example \S+)", dockerfile)[1]), cwd=tmp_path)
    env = {"PEREGON_DATABASE": postgres.new_database(postgres_server), "PEREGON_PORT": str(port)}
    assert "PEREGON_DATABASE" in services["centre"]["environment"]
    setup = re.search(r"peregon (token add .*?) >", services["token"]["command"][-1])[1]
    token = peregon(*shlex.split(setup), cwd=tmp_path, env=env).strip()
    simulate = re.search(r"peregon (simulate .*)", services["simulator"]["command"][-1])[1]
    simulate = simulate.replace("centre:8000", f"127.0.0.1:{port}")
    add_user = ("user", "add", "Иванова", "--role", "dispatcher")

    with (
        running(
            *shlex.split(simulate), cwd=tmp_path, env={"PEREGON_TOKEN": token}, until="no link"
        ),
        running(*services["centre"]["command"][1:], cwd=tmp_path, env=env) as (centre, address),
        closing(Clients(address, line_named("demo"))) as clients,
    ):
        peregon(*add_user, cwd=tmp_path, env=env, stdin="correct horse\n")
        browser = clients.http()
        browser.post(
            f"{address}/api/v1/sign-in", json={"name": "Иванова", "password": "correct horse"}
        )
        eventually(lambda: all(p["online"] for p in browser.get("/state").json()["posts"].values()))
        command = browser.post("/commands", json={"type": "set_route", "route": "zhuravli:Н-3П"})
        eventually(
            lambda: browser.get(f"/commands/{command.json()['id']}").json()["status"] == "done"
        )
        stream = clients.socket("/stream", Cookie="; ".join(map("=".join, browser.cookies.items())))
        assert json.loads(stream.recv(30))["objects"]["zhuravli:Н"] == {"aspect": "two_yellows"}

    assert centre.returncode == 0


def test_mistakes_at_the_command_line_are_explained(tmp_path):
    line = LINES / "loops.yaml"
    with running("serve", line, "--port", 0, cwd=tmp_path) as (_, address):
        for arguments, cause in [
            (("serve", line, "--port", address.rpartition(":")[2]), "cannot listen"),
            (("serve", line, "--port", 0), "another centre is already running"),
            (("serve", line, line, "--port", 0), "two line files have the id 'loops'"),
            (("simulate", line, "--centre", address, "--token", "x"), "this token is not known"),
            (("user", "add", "Иванова", "--role", "viewer"), "at least 8 characters"),
            (("token", "add", "x", "--role", "post", "--database", "mysql://"), "postgresql://"),
        ]:
            assert cause in peregon(*arguments, cwd=tmp_path, status=1)


@pytest.mark.parametrize("name", ["reference", "junction"])
def test_the_demo_runs_any_line(tmp_path, name):
    options = ("--line", LINES / f"{name}.yaml", "--no-trains", "--port", 0)
    with (
        running("demo", *options, cwd=tmp_path) as (_, link),
        closing(Clients(link.partition("/enter")[0], line_named(name))) as clients,
    ):
        client = clients.http(
            peregon("token", "add", "me", "--role", "viewer", cwd=tmp_path).strip()
        )
        objects = client.get("/state").json()["objects"]

        assert objects.keys() == {thing["id"] for thing in client.get("/line").json()["objects"]}
        assert all(None not in values.values() for values in objects.values())
        assert client.get("/drawing").status_code == client.get("/routes").status_code == 200

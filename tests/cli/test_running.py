from contextlib import closing

import pytest

from tests.support.lines import LINES, line_named
from tests.support.program import peregon, running
from tests.support.server import Clients, eventually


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
    options = ("--port", 0, "--speed", 60, "--database", database)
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

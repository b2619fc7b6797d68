"""A centre that owns nothing, in front of one that does. Who owns what is set by hand."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import uvicorn
from websockets.exceptions import ConnectionClosed, InvalidStatus

from peregon.api import forwarding_hop
from peregon.api.app import create_app
from peregon.centre.centre import Centre
from peregon.cli.hosting import address_of, bind
from peregon.store.owners import Owner
from tests.support.lines import line_named
from tests.support.panel import at_rest
from tests.support.server import PATIENCE, Clients, Post, Server, eventually

LINE = line_named("loops")
THROW = {"type": "throw_switch", "switch": "a:1", "position": "minus"}


class Standby(Clients):
    def __init__(self, owner):
        self._owner, listener = owner, bind("127.0.0.1", 0)
        super().__init__(address_of(listener), LINE)

        async def start():
            self.centre = Centre(owner.centre.engine)
            self.centre.address, self.centre.lines[LINE.id] = self.address, LINE
            config = uvicorn.Config(
                create_app(self.centre), lifespan="off", log_config=None, server_header=False
            )
            self._server = uvicorn.Server(config)
            self._serving = asyncio.create_task(self._server.serve([listener]))

        owner.call(start())
        eventually(lambda: self._server.started)

    def believe(self, address, epoch=1):
        self.centre.owners[LINE.id] = Owner(LINE.name, epoch, address)

    def stop(self):
        self._server.should_exit = True
        self._owner.call(asyncio.wait([self._serving]))


@pytest.fixture(scope="module")
def owner(tmp_path_factory):
    server = Server(LINE, f"sqlite:///{tmp_path_factory.mktemp('owner')}/peregon.sqlite3")
    yield server
    server.stop()


@pytest.fixture(scope="module")
def standbys(owner):
    both = Standby(owner), Standby(owner)
    yield both
    for standby in both:
        standby.stop()


@pytest.fixture
def standby(owner, standbys):
    with closing(standbys[0]) as first:
        first.believe(owner.address)
        yield first


@pytest.fixture(scope="module")
def token(owner):
    return owner.token("dispatcher")


@pytest.fixture
def frozen():
    """The kernel takes connections for a stopped process, and nothing answers them."""
    with bind("127.0.0.1", 0) as listener:
        listener.listen()
        listener.settimeout(PATIENCE)
        yield listener


def denial(clients, *arguments, **headers):
    with pytest.raises(InvalidStatus) as denied:
        clients.socket(*arguments, **headers)
    return denied.value.response


def closing_of(socket):
    with pytest.raises(ConnectionClosed) as closed:
        while True:
            socket.recv(PATIENCE)
    return closed.value.rcvd


def test_a_post_a_screen_and_a_command_meet_through_a_standby(owner, standby, token, monkeypatch):
    for name in ("http_proxy", "ws_proxy", "all_proxy"):
        monkeypatch.setenv(name, "http://127.0.0.1:1")
    caller = {"X-Forwarded-For": "192.0.2.7"}  # as a proxy on this machine says it
    post = Post(standby.socket("/posts/a", owner.token("post"), **caller))
    assert post.report(at_rest(LINE, "a"), full=True) == {"type": "ack", "seq": 1}
    screen = standby.socket("/stream", token, Origin=standby.address)
    assert json.loads(screen.recv(PATIENCE))["posts"]["a"]["online"]

    headers = {"Origin": standby.address, "Idempotency-Key": "one"}
    answers = [standby.http(token).post("/commands", json=THROW, headers=headers) for _ in "ab"]

    assert [(a.status_code, a.json()["id"]) for a in answers] == [(202, post.hear()["id"])] * 2
    assert owner.runner.switchboard.health["a"].address.startswith("192.0.2.7")
    post.socket.close()
    eventually(lambda: "a" not in owner.runner.switchboard.links)


@pytest.mark.parametrize("path", ["/line", "/commands/a%2Fb", "/state?at=%D1%8F", "/no/such"])
def test_the_answer_is_the_owners_own(owner, standby, token, path):
    direct, passed = (centre.http(token).get(path) for centre in (owner, standby))

    def told(answer):
        headers = sorted(pair for pair in answer.headers.multi_items() if pair[0] != "date")
        return answer.status_code, headers, answer.content

    assert told(passed) == told(direct)


def test_refusals_are_those_of_an_owner(owner, standby, token):
    client, stranger = standby.http(token), {"Origin": "https://other.example"}

    assert standby.http().get("/state").status_code == 401
    assert client.post("/commands", json=THROW, headers=stranger).status_code == 403
    assert client.post("/commands", content=b" " * 20_000).status_code == 413
    assert client.post("/commands", content=iter([b" " * 10_000] * 3)).status_code == 413
    assert client.get(f"{standby.address}/api/v1/districts/other/state").status_code == 404
    assert denial(standby, "/stream").status_code == 401
    assert denial(standby, "/stream", token, **stranger).status_code == 403
    direct, passed = (denial(centre, "/posts/a", token) for centre in (owner, standby))
    assert (passed.status_code, passed.body) == (403, direct.body)


def test_the_owners_close_code_reaches_the_post(owner, standby):
    post = Post(standby.socket("/posts/b", owner.token("post", "first")))
    post.report({}, full=True)
    owner.post("b")

    closed = closing_of(post.socket)
    assert (closed.code, closed.reason) == (4000, "another link has connected for this post")


def test_a_socket_is_closed_when_the_epoch_changes(owner, standby, token):
    screen = standby.socket("/stream", token)
    screen.recv(PATIENCE)
    standby.believe(owner.address, epoch=2)

    assert closing_of(screen).code == 1012


@pytest.mark.parametrize("owned_by", ["nobody", "itself", "a dead centre", "another standby"])
def test_with_no_owner_the_caller_is_told_to_try_again(owner, standby, standbys, token, owned_by):
    standbys[1].believe(owner.address)  # which would be a second hop
    with bind("127.0.0.1", 0) as deaf:
        addresses = {"itself": standby.address, "another standby": standbys[1].address}
        standby.believe((addresses | {"nobody": "", "a dead centre": address_of(deaf)})[owned_by])
        write, socket = (
            standby.http(token).post("/commands", json=THROW),
            denial(standby, "/stream", token),
        )

        assert standby.http().get("/state").status_code == 401
    for answer in (write, socket):
        assert (answer.status_code, answer.headers["Retry-After"]) == (503, "1")
        assert answer.headers["Content-Type"] == "application/problem+json"


def test_a_write_to_a_frozen_owner_ends_with_the_takeover_and_is_not_repeated(
    owner, standby, token, frozen, monkeypatch
):
    monkeypatch.setattr(forwarding_hop, "PATIENCE", 10 * PATIENCE)
    standby.believe(address_of(frozen))
    commands = sum(row.kind == "command" for row in owner.journal())
    with ThreadPoolExecutor() as pool:
        write = pool.submit(standby.http(token).post, "/commands", json=THROW)
        with frozen.accept()[0] as connection:
            assert connection.recv(4096).startswith(b"POST /api/v1/districts/loops/commands ")
            standby.believe(owner.address, epoch=2)

            assert write.result().status_code == 504
    assert "may or may not" in write.result().json()["detail"]
    assert sum(row.kind == "command" for row in owner.journal()) == commands


def test_a_frozen_owner_is_given_up_even_if_nobody_takes_over(standby, token, frozen, monkeypatch):
    monkeypatch.setattr(forwarding_hop, "PATIENCE", 0.1)
    monkeypatch.setattr(forwarding_hop, "PROBE_EVERY", 0.01)
    standby.believe(address_of(frozen))

    assert standby.http(token).get("/state").status_code == 503
    assert denial(standby, "/stream", token).status_code == 503

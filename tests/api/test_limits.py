import asyncio
import json
import socket
import time
from functools import partial
from urllib.parse import urlsplit

import pytest
from starlette.responses import Response
from starlette.routing import Route
from websockets.exceptions import ConnectionClosed, InvalidStatus

from peregon.api import limits, throttle
from peregon.api.limits import Allowance, Limits, Refusals, address_in
from peregon.api.throttle import Throttle
from peregon.cli.settings import Settings
from tests.support.server import PATIENCE, eventually

HEALTH = b"GET /healthz HTTP/1.1\r\nHost: centre\r\n\r\n"


@pytest.fixture
def limited(host_with):
    return lambda **chosen: host_with(Settings(Limits(**chosen)))


@pytest.fixture
def stopped_clock(monkeypatch):
    monkeypatch.setattr(throttle, "BURST", 1)
    monkeypatch.setattr(throttle, "Allowance", partial(Allowance, clock=lambda: 0))


@pytest.fixture
def dial(request):
    def connect(server, data=b""):
        line = socket.create_connection(("127.0.0.1", urlsplit(server.address).port), PATIENCE)
        request.addfinalizer(line.close)
        line.sendall(data)
        return line

    return connect


def counts(server):
    return server._host.app.state.refusals.counts


def until_closed(line):
    return b"".join(iter(partial(line.recv, 65536), b""))


def test_an_allowance_comes_back_evenly_and_keeps_few_keys(monkeypatch):
    monkeypatch.setattr(limits, "KEYS_KEPT", 3)
    now = 0
    allowance = Allowance(2, 4, lambda: now)
    for _ in range(4):
        assert not allowance.wait("a")
        allowance.take("a")
    assert (allowance.wait("a"), allowance.wait("b")) == (0.5, 0)
    now = 0.5
    assert not allowance.wait("a")

    for key in "bcade":
        allowance.take(key)
    assert len(allowance) == 3 and "a" in allowance


def test_an_ipv6_network_is_one_address():
    hosts = "2001:db8::1", "2001:db8::2:3", "::ffff:192.0.2.1", "192.0.2.1"
    assert {address_in({"client": (h, 0)}) for h in hosts} == {"2001:db8::/64", "192.0.2.1"}


def test_each_credential_and_each_strangers_address_has_its_own_rate(limited, stopped_clock):
    server = limited(requests=4, anonymous=2)
    busy, calm = server.client("viewer"), server.client("dispatcher")
    assert calm.get("/line").is_success

    assert [busy.get("/line").status_code for _ in range(5)] == [200] * 4 + [429]
    strangers = [server.http(f"pgn_{n}").get("/line") for n in range(3)]
    assert [answer.status_code for answer in strangers] == [401, 401, 429]
    assert strangers[2].headers["retry-after"] == "1"
    assert strangers[2].headers["content-type"] == "application/problem+json"

    assert calm.get("/line").is_success
    assert server.http().get("/line", headers={"X-Forwarded-For": "192.0.2.1"}).status_code == 401
    assert server.http().get(f"{server.address}/healthz/live").is_success
    assert counts(server) == {"requests": 1, "anonymous": 1}


def test_an_open_route_does_not_make_a_token_good(limited, stopped_clock):
    server = limited(anonymous=2)
    stranger = server.http("pgn_made_up")
    assert [stranger.get(server.address).status_code == 429 for _ in range(3)] == [0, 0, 1]


def test_the_defaults_admit_a_thousand_screens_on_one_token_and_a_fast_post():
    refusals, accepted, everyone = Refusals(), [], asyncio.Barrier(1000)

    async def app(scope, receive, send):
        await everyone.wait()  # all come before the token has been checked once
        await send({"type": "websocket.accept"})
        for _ in range(10_000 if len(accepted) == 1 else 0):
            await receive()

    async def send(message):
        accepted.append(message["type"])

    async def connect_all():
        gate = Throttle(app, Limits(), refusals)
        scope = {"type": "websocket", "path": "/api/v1/districts/a/stream", "client": ("::1", 1)}
        scope["headers"] = [(b"authorization", b"Bearer pgn_one")]
        screens = [gate(scope, partial(asyncio.sleep, 0), send) for _ in range(1000)]
        await asyncio.wait_for(asyncio.gather(*screens), PATIENCE)

    asyncio.run(connect_all())
    assert accepted == ["websocket.accept"] * 1000 and not refusals.counts


def test_a_credential_has_only_so_many_sockets(limited):
    server = limited(sockets=2)
    token = server.token("viewer")
    first, _ = server.socket("/stream", token), server.socket("/stream", token)

    with pytest.raises(InvalidStatus) as raised:
        server.socket("/stream", token)
    assert raised.value.response.status_code == 429
    assert raised.value.response.headers["retry-after"] == "5"
    assert server.socket("/stream", server.token("viewer")).recv(PATIENCE)

    first.close()
    eventually(lambda: server.runner.stream.screens == 2)
    assert server.socket("/stream", token).recv(PATIENCE)


def test_a_post_that_sends_too_fast_is_slowed_and_loses_nothing(limited):
    server = limited(frames=50)
    post, began = server.post("a"), time.monotonic()
    for seq in range(2, 77):
        post.send({"type": "telesignal", "seq": seq, "objects": {}})

    assert [post.hear() for _ in range(75)] == [{"type": "ack", "seq": n} for n in range(2, 77)]
    assert time.monotonic() - began > 0.45  # 50 at once, and 25 in turn


def test_sizes_are_settings(limited, dial):
    server = limited(body=40, frame=100)
    frame = json.dumps({"type": "telesignal", "seq": 1, "objects": {}}).ljust(101)
    desk, rest = server.client("dispatcher"), server.client("post")

    assert desk.post("/commands", json={"type": "take_duty"}).is_success
    assert "40 bytes" in desk.post("/commands", json={"type": "x" * 40}).json()["detail"]
    assert rest.post("/posts/a/frames", content=frame[:100]).is_success
    assert rest.post("/posts/a/frames", content=frame).status_code == 413
    post = server.post("a", full=False)
    post.send(frame)
    with pytest.raises(ConnectionClosed, match="1009"):
        post.hear()
    endless = dial(server, b"GET / HTTP/1.1\r\nX: ".ljust(32 * 1024 + 1, b"x"))
    assert until_closed(endless).startswith(b"HTTP/1.1 431")


def test_a_strangers_large_body_is_not_waited_for(limited, dial):
    head = b"POST /api/v1/districts/loops/design/crossing HTTP/1.1\r\nContent-Length: 99999\r\n\r\n"
    assert dial(limited(), head + bytes(20_000)).recv(12) == b"HTTP/1.1 401"


def test_slow_and_idle_connections_are_closed_but_a_quiet_screen_is_not(limited, dial):
    server = limited(wait=0.5)
    screen = server.socket("/stream", server.token("viewer"))
    body = b"POST /api/v1/sign-in HTTP/1.1\r\nContent-Length: 99\r\n\r\n{"
    lines = [dial(server, data) for data in (b"", HEALTH[:9], HEALTH, body)]

    assert [until_closed(line)[:12] for line in lines] == [
        b"",
        b"",
        b"HTTP/1.1 200",
        b"HTTP/1.1 408",
    ]
    assert counts(server) == {"slow": 2}
    assert screen.ping().wait(PATIENCE)


def test_a_full_centre_drops_an_idle_connection_and_else_refuses(limited, dial):
    server = limited(connections=2)
    token = server.token("viewer")
    idle = dial(server, HEALTH)
    assert idle.recv(12) == b"HTTP/1.1 200"
    screens = [server.socket("/stream", token) for _ in range(2)]
    until_closed(idle)

    refusal = until_closed(dial(server))
    assert refusal.startswith(b"HTTP/1.1 429") and b"retry-after: 5" in refusal
    assert all(screen.ping().wait(PATIENCE) for screen in screens)
    assert counts(server) == {"connections": 2}


@pytest.mark.skipif(not hasattr(socket, "TCP_USER_TIMEOUT"), reason="only Linux has it")
def test_a_client_that_never_reads_is_dropped(limited, dial):
    server = limited(wait=0.25)
    app = server._host.app
    app.router.routes.insert(0, Route("/large", lambda _: Response(bytes(32 << 20))))

    line = dial(server, b"GET /large HTTP/1.1\r\n\r\n")

    assert line.recv(12) == b"HTTP/1.1 200"
    transport = next(iter(app.state.connections)).transport
    eventually(transport.get_write_buffer_size)
    eventually(lambda: not transport.get_write_buffer_size())
    with pytest.raises(ConnectionResetError):
        until_closed(line)

"""What is true of every answer, whichever route gives it."""

import sqlite3

import pytest
from asyncpg import InterfaceError
from sqlalchemy.exc import OperationalError
from websockets.exceptions import ConnectionClosed

from peregon.store.archive import Archive
from tests.support.server import PATIENCE


def failing_with(error):
    def fail(*_):
        raise error

    return fail


def test_every_kind_of_answer_has_the_security_headers(host_with, monkeypatch):
    server = host_with()
    viewer = server.client("viewer")
    monkeypatch.setattr(Archive, "command", failing_with(ZeroDivisionError()))

    answers = [
        viewer.get(f"{server.address}/healthz"),
        viewer.get("/nothing"),
        server.http().get("/state"),
        viewer.post("/commands", headers={"Origin": "null"}),
        viewer.get("/commands/1"),
        server.socket("/stream", server.token("viewer")).response,
    ]

    assert [answer.status_code for answer in answers] == [200, 404, 401, 403, 500, 101]
    for answer in answers:
        policy = answer.headers["content-security-policy"]
        assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy and "data:" not in policy
        assert answer.headers["x-content-type-options"] == "nosniff"
        assert answer.headers["cache-control"] == "no-store"


def test_a_database_error_is_a_503_and_closes_an_open_socket(host_with, monkeypatch):
    server = host_with()
    viewer = server.client("viewer")
    errors = OperationalError("", {}, OSError()), InterfaceError("closed"), sqlite3.Error()
    for error in (*errors, TimeoutError(), ConnectionRefusedError()):
        monkeypatch.setattr(Archive, "command", failing_with(error))
        answer = viewer.get("/commands/1")
        assert (answer.json()["status"], answer.headers["retry-after"]) == (503, "1")

    async def accept_and_fail(socket, *_):
        await socket.accept()
        raise errors[0]

    monkeypatch.setattr("peregon.api.restrictions.tell_until_revoked", accept_and_fail)
    with pytest.raises(ConnectionClosed, match="1013"):
        server.socket("/restrictions", server.token("viewer")).recv(PATIENCE)


def test_a_centre_is_alive_without_its_database_and_healthy_as_a_standby(host_with, monkeypatch):
    server = host_with()
    viewer = server.client("viewer")

    def health():
        return [viewer.get(f"{server.address}/healthz{end}").status_code for end in ("", "/live")]

    with monkeypatch.context() as broken:
        broken.setattr(server.runner, "writer", FailingWriter(server.runner.writer))
        assert health() == [503, 200]
    with monkeypatch.context() as standing_by:
        standing_by.setattr(server.centre, "runners", {})
        assert health() == [200, 200]
        assert viewer.get("/state").status_code == 503
        assert viewer.get(f"{server.base}-not/state").status_code == 404


class FailingWriter:
    failing = True

    def __init__(self, real):
        self._real = real

    def __getattr__(self, name):
        return getattr(self._real, name)


def test_no_route_passes_a_nul_to_the_database(host_with):
    viewer = host_with().client("viewer")

    assert viewer.get("/handovers/a%00").status_code == 404
    assert "station: it may not hold a NUL" in viewer.get("/journal?station=a%00").json()["detail"]

import re
from functools import partial

import pytest
from fastapi.routing import iter_route_contexts
from sqlalchemy import select
from websockets.exceptions import InvalidStatus

from peregon.api.app import create_app
from peregon.centre.centre import Centre
from peregon.protocol.roles import Role
from peregon.store import tables

ROUTE = {"type": "set_route", "route": "a:Н-IП"}
STATIC = {"/", "/{name}", "/assets/{name}", "/openapi.json"}
OPEN = {"/api/v1/sign-in", "/healthz", "/healthz/live", *STATIC}


def refused_with(open_socket):
    with pytest.raises(InvalidStatus) as raised:
        open_socket()
    return raised.value.response.status_code


def signed_in(server, role=Role.DISPATCHER):
    server.call(server.centre.accounts.add_user("Иванова", role, "correct horse"))
    browser = server.http()
    credentials = {"name": "Иванова", "password": "correct horse"}
    return browser, browser.post(f"{server.address}/api/v1/sign-in", json=credentials)


def test_every_route_but_sign_in_health_and_static_files_needs_credentials(host_with, monkeypatch):
    monkeypatch.setattr(Centre, "has_training", True)
    server = host_with()
    server.base, answers = server.address, {}

    for token in (None, "pgn_wrong"):
        client = server.http(token)
        for route in iter_route_contexts(create_app(server.centre).routes):
            path = re.sub(r"{.*?}", "a", route.path.replace("{district}", "loops"))
            for method in () if route.path in OPEN else route.methods or ["WS"]:
                answers[token, method, route.path] = (
                    refused_with(partial(server.socket, path, token))
                    if method == "WS"
                    else client.request(method, path, json=ROUTE).status_code
                )

    assert {asked: status for asked, status in answers.items() if status != 401} == {}
    walked = {(method, path.rpartition("/")[2]) for _, method, path in answers}
    assert {("WS", "stream"), ("WS", "{post}"), ("GET", "enter"), ("POST", "training")} <= walked


def test_each_role_can_do_only_its_own_work(server):
    frame = {"type": "telesignal", "seq": 1, "objects": {}}
    allowed = {}
    for role in Role:
        client = server.client(role.value)
        answers = {
            "watch": client.get("/state"),
            "report": client.post("/posts/a/frames", json=frame),
        }
        allowed[role] = {what for what, answer in answers.items() if answer.status_code != 403}

    assert allowed == {role: {"watch"} for role in Role} | {"post": {"report"}}
    assert server.client("viewer").post("/commands", json=ROUTE).status_code == 403


def test_a_token_covers_only_its_posts_and_stations(server):
    server.post("a")
    elsewhere = server.token("post", posts=("b",))

    assert refused_with(lambda: server.socket("/posts/a", elsewhere)) == 403
    assert refused_with(lambda: server.socket("/posts/z", elsewhere)) == 404
    assert (
        server.client("integrator", stations=("b",)).post("/commands", json=ROUTE).status_code
        == 403
    )
    assert (
        server.client("integrator", stations=("a",)).post("/commands", json=ROUTE).status_code
        == 202
    )


def test_a_password_gives_a_cookie_that_ends_with_signing_out(server):
    browser, answer = signed_in(server)
    assert re.search(r"HttpOnly.*SameSite=lax", answer.headers["set-cookie"])
    assert browser.get("/state").status_code == 200

    kept = dict(browser.cookies)
    browser.post(f"{server.address}/api/v1/sign-out")
    browser.cookies.update(kept)
    assert browser.get("/state").status_code == 401


def test_a_wrong_password_and_an_unknown_name_get_the_same_answer(server):
    signed_in(server)
    url = f"{server.address}/api/v1/sign-in"

    answers = [
        server.http().post(url, json={"name": n, "password": "x"}) for n in ("Иванова", "admin")
    ]

    assert answers[0].status_code == 401
    assert answers[0].json() == answers[1].json()


def test_another_sites_page_cannot_use_the_cookie(server):
    browser, _ = signed_in(server)
    cookie = "; ".join(f"{name}={value}" for name, value in browser.cookies.items())

    def command_from(origin):
        return browser.post("/commands", json=ROUTE, headers={"Origin": origin}).status_code

    for foreign in ("https://other.example", "null", "http://[", server.address + "1"):
        assert command_from(foreign) == 403
    assert command_from(server.address) == command_from("https://ctc.example") == 409
    assert refused_with(lambda: server.socket("/stream", Cookie=cookie, Origin="null")) == 403
    assert "snapshot" in server.socket("/stream", Cookie=cookie, Origin=server.address).recv(30)


def test_no_secret_is_stored_as_it_was_given(server):
    browser, _ = signed_in(server)
    secrets = ["correct horse", server.token("viewer"), *browser.cookies.values()]

    async def everything():
        async with server.centre.engine.connect() as connection:
            wanted = (tables.users, tables.tokens, tables.sign_ins)
            return str([(await connection.execute(select(table))).all() for table in wanted])

    stored = server.call(everything())
    assert "$argon2id$" in stored
    assert not any(secret in stored for secret in secrets)

import pytest
from websockets.exceptions import ConnectionClosed

from tests.support.server import Post

USER = {"name": "Иванова / смена 2", "role": "dispatcher", "password": "correct horse"}


@pytest.fixture
def admin(server):
    client = server.client("admin")
    client.base_url = f"{server.address}/api/v1"
    return client


def assert_is_closed(socket):
    with pytest.raises(ConnectionClosed, match="revoked"):
        for _ in range(30):
            socket.recv(30)


def open_page(server, password=USER["password"]):
    browser = server.http()
    credentials = {"name": USER["name"], "password": password}
    assert browser.post(f"{server.address}/api/v1/sign-in", json=credentials).status_code == 200
    return browser, server.socket(
        "/stream", Cookie="; ".join(map("=".join, browser.cookies.items()))
    )


def test_revoking_a_token_closes_its_sockets_and_no_others(server, admin):
    made = admin.post("/tokens", json={"name": "Липки", "role": "post", "posts": ["a"]}).json()
    revoked, other = server.socket("/posts/a", made["token"]), server.post("b")
    assert Post(revoked).report({}, full=True)["type"] == "ack"
    assert made["token"] not in admin.get("/tokens").text

    assert admin.delete(f"/tokens/{made['id']}").status_code == 204

    assert_is_closed(revoked)
    assert server.http(made["token"]).get("/line").status_code == 401
    assert other.report({})["type"] == "ack"


def test_a_new_password_or_removal_signs_a_user_out_everywhere(server, admin):
    assert admin.post("/users", json=USER).status_code == 201
    browser, stream = open_page(server)

    admin.put(f"/users/{USER['name']}/password", json={"password": "battery staple"})
    assert_is_closed(stream)
    assert browser.get("/state").status_code == 401

    browser, stream = open_page(server, "battery staple")
    admin.delete(f"/users/{USER['name']}")
    assert_is_closed(stream)
    assert admin.get("/users").json() == []


def test_mistakes_are_explained_and_others_are_kept_out(server, admin):
    admin.post("/users", json=USER)
    for changes, cause in [
        ({}, "already a user"),
        ({"name": "x", "password": "short"}, "at least 8"),
        ({"name": "x", "stations": ["nowhere"]}, "no station 'nowhere'"),
        ({"name": "x", "role": "post"}, "a post has a token"),
    ]:
        answer = admin.post("/users", json=USER | changes)
        assert (answer.status_code, cause in answer.json()["detail"]) == (422, True)

    assert admin.delete("/users/nobody").status_code == admin.delete("/tokens/0").status_code == 404
    assert server.client("dispatcher").get(f"{server.address}/api/v1/users").status_code == 403

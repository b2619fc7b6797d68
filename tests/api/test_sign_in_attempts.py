import pytest
from argon2 import PasswordHasher
from starlette.exceptions import HTTPException

from peregon.api.attempts import Attempts
from peregon.api.limits import Limits, Refusals
from peregon.cli.settings import Settings
from peregon.protocol.roles import Role

RIGHT = "correct horse"


@pytest.fixture
def centre_with_a_dispatcher(host_with, monkeypatch):
    monkeypatch.setattr("peregon.store.accounts._hasher", PasswordHasher(1, 8, 1))

    def start(**settings):
        server = host_with(Settings(Limits(sign_ins=2), **settings))
        server.call(server.centre.accounts.add_user("Иванова", Role.DISPATCHER, RIGHT))
        return server

    return start


def sign_in(browser, password, address="192.0.2.1", **headers):
    return browser.post(
        browser.base_url.copy_with(path="/api/v1/sign-in"),
        json={"name": "Иванова", "password": password},
        headers={"X-Forwarded-For": address} | headers,
    )


def test_a_guesser_is_stopped_and_the_user_is_not(centre_with_a_dispatcher):
    server = centre_with_a_dispatcher()
    stranger = server.http()

    answers = [sign_in(stranger, word) for word in ["guess"] * 12 + [RIGHT]]

    assert [answer.status_code for answer in answers] == [401] * 2 + [429] * 11
    assert 0 < int(answers[-1].headers["retry-after"]) <= 300
    assert all(sign_in(server.http(), RIGHT, "192.0.2.2").is_success for _ in range(3))


def test_guessers_everywhere_cannot_lock_out_the_usual_workplace(centre_with_a_dispatcher):
    server = centre_with_a_dispatcher()
    desk, stranger = server.http(), server.http()
    sign_in(desk, RIGHT).raise_for_status()

    guesses = [sign_in(stranger, "guess", f"192.0.2.{1 + n // 2}").status_code for n in range(12)]

    assert guesses == [401] * 10 + [429] * 2
    assert desk.get("/state").is_success
    desk.post(f"{server.address}/api/v1/sign-out").raise_for_status()
    [(cookie, proof)] = desk.cookies.items()
    assert sign_in(stranger, RIGHT, Cookie=f"{cookie}=0{proof}").status_code == 429
    assert sign_in(desk, RIGHT).is_success
    assert [sign_in(desk, "guess").status_code for _ in range(3)] == [401, 401, 429]


def test_one_address_cannot_try_every_name_and_may_again_later():
    now = 0
    attempts = Attempts(10, Refusals(), lambda: now)
    for n in range(100):
        attempts.begin(f"user {n}", "192.0.2.1", None)

    with pytest.raises(HTTPException, match="try again in 6 s"):
        attempts.begin("another", "192.0.2.1", None)
    now = 6
    assert attempts.begin("another", "192.0.2.1", None)


@pytest.mark.parametrize(("proxy", "is_believed"), [("127.0.0.0/8", True), ("192.0.2.9", False)])
def test_only_a_trusted_proxy_names_the_address_and_the_scheme(
    centre_with_a_dispatcher, proxy, is_believed
):
    server = centre_with_a_dispatcher(trusted_proxies=(proxy,))

    headers = sign_in(server.http(), RIGHT, **{"X-Forwarded-Proto": "https"}).headers
    guesses = [sign_in(server.http(), "guess", f"192.0.2.{n}") for n in (1, 2, 3)]

    assert ["Secure" in cookie for cookie in headers.get_list("set-cookie")] == [is_believed] * 2
    assert ("strict-transport-security" in headers) == is_believed
    assert guesses[-1].status_code == (401 if is_believed else 429)

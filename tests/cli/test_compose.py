"""There is no Docker here, so its files' commands run as they are, with the addresses replaced."""

import json
import re
import shlex
import threading
from contextlib import ExitStack, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import httpx
from ruamel.yaml import YAML
from websockets.sync.client import connect

from tests.support import postgres
from tests.support.program import peregon, running
from tests.support.proxy import CADDYFILE, ROOT_CERTIFICATE, proxy
from tests.support.server import PATIENCE, eventually

ROOT = Path(__file__).parents[2]
SERVICES = YAML(typ="safe").load(ROOT / "docker-compose.yml")["services"]
CENTRES = ("centre", "centre-2")
DEMO = "/api/v1/districts/demo"


def command_of(service, pattern):
    return shlex.split(re.search(f"peregon {pattern}", SERVICES[service]["command"][-1])[1])


def client_of(address, trust):
    return httpx.Client(base_url=address, verify=trust, trust_env=False, timeout=PATIENCE)


def answered(client, path):
    """The body, or nothing while the proxy or the centres are not ready."""
    with suppress(httpx.TransportError):
        answer = client.get(path)
        return answer.is_success and answer.json()


def test_the_proxy_is_given_its_file_and_names_both_centres():
    assert f"./{CADDYFILE.parent.name}:/etc/caddy:ro" in SERVICES["proxy"]["volumes"]
    assert " ".join(f"{name}:8000" for name in CENTRES) in CADDYFILE.read_text()


def test_a_dispatcher_works_through_the_proxy_and_loses_a_centre(tmp_path, postgres_server):
    ports = {name: postgres.free_port() for name in CENTRES}
    dockerfile = (ROOT / "Dockerfile").read_text()
    peregon(*shlex.split(re.search(r"peregon (example \S+)", dockerfile)[1]), cwd=tmp_path)
    env = SERVICES["centre"]["environment"] | {
        "PEREGON_DATABASE": postgres.new_database(postgres_server),
        "PEREGON_TRUSTED_PROXY": "127.0.0.0/8",
    }
    assert env.keys() == SERVICES["centre-2"]["environment"].keys()
    token = peregon(*command_of("token", "(token add .*?) >"), cwd=tmp_path, env=env).strip()
    person = {"name": "Иванова", "password": "correct horse"}
    add_user = ("user", "add", person["name"], "--role", "dispatcher")
    peregon(*add_user, cwd=tmp_path, env=env, stdin=person["password"])

    def here(words):
        for name, port in ports.items():
            words = [word.replace(f"//{name}:8000", f"//127.0.0.1:{port}") for word in words]
        return words

    def serve(name):
        own = {"env": env | {"PEREGON_PORT": str(ports[name])}, "log": f"{name}.log"}
        return stack.enter_context(
            running(*here(SERVICES[name]["command"][1:]), cwd=tmp_path, **own)
        )

    def set_route(route):
        eventually(
            lambda: (
                (s := answered(browser, f"{DEMO}/state"))
                and all(p["online"] for p in s["posts"].values())
            )
        )
        given = browser.post(f"{DEMO}/commands", json={"type": "set_route", "route": route})
        assert given.status_code == 202, given.text
        return given.json()["id"]

    with ExitStack() as stack:
        # The proxy prefers the one that comes second, and stands by.
        (owner, _), (standby, _) = serve("centre-2"), serve("centre")
        address, trust = stack.enter_context(proxy(tmp_path, *ports.values()))
        simulate = command_of("simulator", "(simulate .*)")
        simulate = here([word.replace("http://centre:8000", address) for word in simulate])
        field = {"PEREGON_TOKEN": token, "PEREGON_CA_FILE": ROOT_CERTIFICATE}
        stack.enter_context(running(*simulate, cwd=tmp_path, env=field, until="connected to https"))
        browser = stack.enter_context(client_of(address, trust))
        browser.headers["Origin"] = address
        assert "Secure" in browser.post("/api/v1/sign-in", json=person).headers["Set-Cookie"]
        assert browser.get("/metrics").status_code == 404
        first = set_route("zhuravli:Н-3П")
        eventually(lambda: browser.get(f"{DEMO}/commands/{first}").json()["status"] == "done")

        owner.terminate()
        assert owner.wait(PATIENCE) == 0

        set_route("borovinka:Н-IП")
        cookie = {"Cookie": "; ".join(map("=".join, browser.cookies.items()))}
        url = f"{address.replace('http', 'ws')}{DEMO}/stream"
        with connect(
            url, ssl=trust, origin=address, additional_headers=cookie, proxy=None
        ) as stream:
            objects = json.loads(stream.recv(PATIENCE))["objects"]
        assert objects["zhuravli:Н"] == {"aspect": "two_yellows"}

    assert standby.returncode == 0


class StandIn(ThreadingHTTPServer):
    """A centre as the proxy sees it. It answers a read with its port, and drops a write."""

    def __init__(self):
        self.is_healthy, self.writes = True, 0
        super().__init__(("127.0.0.1", 0), self.Handler)
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.server.is_healthy or self.path != "/healthz" else 503)
            self.end_headers()
            self.wfile.write(str(self.server.server_port).encode())

        def do_POST(self):
            self.server.writes += 1


def test_the_proxy_prefers_a_healthy_centre_and_makes_do_with_a_living_one(tmp_path):
    with (
        StandIn() as first,
        StandIn() as second,
        proxy(tmp_path, first.server_port, second.server_port) as (address, trust),
        client_of(address, trust) as client,
    ):
        eventually(lambda: answered(client, "/") == first.server_port)
        assert client.post("/", json={}).status_code == 502
        assert (first.writes, second.writes) == (1, 0)

        first.is_healthy = False
        eventually(lambda: answered(client, "/") == second.server_port)
        second.is_healthy = False
        eventually(lambda: answered(client, "/") == first.server_port)
        assert client.post("/", json={}).status_code == 503  # Caddy keeps its first error
        assert (first.writes, second.writes) == (2, 0)
        assert client.get("/metrics").status_code == 404

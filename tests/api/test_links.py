import json

import pytest

from peregon.protocol.signals.table import GROUP
from tests.support.lines import line_named
from tests.support.panel import at_rest
from tests.support.server import Server


@pytest.fixture(scope="module")
def centre(tmp_path_factory):
    server = Server(line_named("loops"), f"sqlite:///{tmp_path_factory.mktemp('links')}/db")
    yield server
    server.stop()


def names_of(entries):
    return {(entry["group"] - 1) * GROUP + entry["bit"] - 1: entry["name"] for entry in entries}


def look(viewer, post):
    table, link = (viewer.get(f"/links/{post}{part}").json() for part in ("/table", ""))
    bits = {name: link["bits"][place] for place, name in names_of(table["telesignals"]).items()}
    readings = dict(zip((r["name"] for r in table["registers"]), link["readings"], strict=True))
    return table, link, bits, readings


def test_a_websocket_link_shows_its_bits_readings_and_frames(centre):
    viewer = centre.client("viewer")
    _, link, bits, _ = look(viewer, "a")
    assert (link["kind"], link["up"], set(bits.values())) == (None, False, {"-"})

    post = centre.post("a")
    post.report({"a:IП": {"occupied": True}, "a": {"battery": 24.5}})
    post.send("<script>")
    assert post.hear()["type"] == "error"
    route = {"type": "set_route", "route": "a:Н-3П"}
    assert centre.client("integrator").post("/commands", json=route).status_code == 202
    telecontrol = post.hear()

    table, link, bits, readings = look(viewer, "a")
    assert (link["kind"], link["up"], link["polled"]) == ("websocket", True, False)
    assert (link["frames"], link["errors"], link["commands"]) == (2, 1, 1)
    assert [bits[name] for name in ("IП", "НП", "1ПК", "1МК")] == ["0", "1", "1", "0"]
    assert (readings["UБАТ"], readings["I1"]) == (24.5, None)
    sent, *earlier = link["recent"]
    assert [frame["kind"] for frame in earlier] == ["error", "telesignal", "telesignal"]
    assert (sent["way"], json.loads(sent["text"])) == ("out", telecontrol)
    assert [names_of(table["telecontrols"])[i] for i in sent["buttons"]] == ["Н(КН)", "Ч3(КН)"]


def test_a_rest_link_is_listed_and_a_polled_one_shows_its_own_bits(centre):
    viewer, objects = centre.client("viewer", name="fitter"), at_rest(centre.line, "b")
    frame = {"type": "telesignal", "seq": 1, "full": True, "objects": objects}
    assert centre.client("post").post("/posts/b/frames", json=frame).status_code == 200
    listed = {link["post"]: link for link in viewer.get("/links").json()["links"]}
    assert (list(listed), listed["b"]["kind"], listed["b"]["up"]) == (["a", "b"], "rest", True)

    health, codec = centre.runner.switchboard.health["b"], centre.runner.tables.codec("b")
    objects["b:2"] = {"position": "minus"}
    polled = [bool(bit) for bit in codec.encode(objects)]
    polled[next(bit.index for bit in codec.table.telesignals if bit.name == "2ПК")] = True
    health.kind, health.bits = "modbus", polled
    table, link, bits, _ = look(viewer, "b")
    assert (link["polled"], bits["2ПК"], bits["2МК"]) == (True, "1", "1")
    assert [names_of(table["telesignals"])[i] for i in link["contradictory"]] == ["2ПК", "2МК"]

    health.bits = [False] * len(polled)
    assert viewer.get("/links/b").json()["distrust"] == "blank"


@pytest.mark.parametrize("path", ["/links", "/links/a", "/links/a/table"])
def test_links_are_closed_to_posts_and_strangers(centre, path):
    assert centre.http().get(path).status_code == 401
    assert centre.client("post", name=f"post {path}").get(path).status_code == 403


def test_an_unknown_post_is_named(centre):
    answer = centre.client("viewer", name="lost").get("/links/nowhere")
    assert (answer.status_code, "no post 'nowhere'" in answer.json()["detail"]) == (404, True)

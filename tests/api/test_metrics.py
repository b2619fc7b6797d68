import re
from pathlib import Path

from prometheus_client.parser import text_string_to_metric_families

from tests.support.server import eventually

MANUAL = Path(__file__).parents[2] / "docs" / "monitoring.md"


def scrape(server, client):
    text = client.get(f"{server.address}/metrics").raise_for_status().text
    return {
        " ".join([sample.name.removeprefix("peregon_"), *sample.labels.values()]): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }


def test_the_metrics_follow_the_district(host_with, monkeypatch):
    server = host_with()
    desk = server.client("dispatcher")
    server.socket("/stream", server.token("viewer")).recv(30)
    post = server.post("a")
    for command in ({"type": "take_duty"}, {"type": "set_route", "route": "b:Н-IП"}):
        desk.post("/commands", json=command)
    desk.post("/commands", json={"type": "x" * 20_000})
    post.report({})

    now = scrape(server, desk)
    assert now["district_owned loops"] == now["screens loops"] == 1
    assert now["posts loops online"] == now["posts loops offline"] == 1
    assert now["frames_total loops"] == 2
    assert now["commands_total loops done"] == now["commands_total loops refused"] == 1
    assert now["commit_seconds_count loops"] >= 3 and now["commit_seconds_sum loops"] > 0
    assert now["store_failing loops"] == now["planner_running loops"] == 0
    assert now["limit_refusals_total body"] == 1
    assert now["connections"] == 3
    assert server.client("post").get(f"{server.address}/metrics").status_code == 403

    post.socket.close()
    eventually(lambda: scrape(server, desk)["alarms_active loops high"] >= 1)
    eventually(lambda: scrape(server, desk)["loop_lag_seconds_count"])

    with monkeypatch.context() as standing_by:
        standing_by.setattr(server.centre, "runners", {})
        of_district = {k: v for k, v in scrape(server, desk).items() if "loops" in k}
    assert of_district == {"district_owned loops": 0, "district_epoch loops": server.runner.epoch}


def test_the_manual_names_every_metric_and_no_other(host_with):
    server = host_with()
    served = {key.split()[0] for key in scrape(server, server.client("viewer"))}
    named = set(re.findall(r"\bperegon_(\w+)", MANUAL.read_text(encoding="utf-8")))

    def families(names):
        return {re.sub(r"_(bucket|count|sum)$", "", n) for n in names if "process_" not in n}

    assert families(named) == families(served)

"""From a real track plan to a train on the graph."""

import re
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.browser.centre import Centre, peregon
from tests.browser.desk import Desk
from tests.browser.test_graph import IS_PAINTED
from tests.support.server import eventually
from tests.support.shared_data import shared_file


@pytest.fixture
def gretz(tmp_path):
    line, log = tmp_path / "gretz.yaml", tmp_path / "import-log"
    importing = peregon(log, "import", shared_file("railjson/gretz.json"), "-o", line)
    importing.join()
    assert importing.exitcode == 0, log.read_text(encoding="utf-8")
    with Centre(tmp_path, "demo", "--line", line, "--speed", 30) as centre:
        yield centre


def shortest_way_in(desk):
    """A reception onto a through track, from the signal that a new train stands at."""
    line, routes = desk.ask("/line", "gretz"), desk.ask("/routes", "gretz")
    ends = desk.ask("/training", "gretz")["boundaries"]
    objects = {thing["id"]: thing for thing in line["objects"]}
    tracks = {track for station in line["stations"] for track in station["tracks"]} - set(ends)
    ways = [
        route
        for route in routes
        if route["approach"] in ends and route["sections"][-1] in tracks and not route["variant"]
    ]
    route = min(
        ways, key=lambda r: sum(objects[s]["length"] for s in [r["approach"], *r["sections"]])
    )
    return route, next(button for button in route["buttons"] if objects[button]["kind"] == "signal")


def test_a_train_runs_over_a_route_on_imported_gretz_and_is_on_the_graph(gretz, page):
    desk = Desk(page, gretz)
    route, end = shortest_way_in(desk)
    track = route["sections"][-1]

    page.goto(f"{gretz.url}/training")
    way_in = page.get_by_label("Откуда")
    expect(way_in).to_be_visible()
    desk.click(route["start"])
    expect(way_in).to_have_value(route["approach"])
    expect(way_in.locator("option:checked")).to_contain_text(f"к светофору {route['start']}")
    page.get_by_label("Номер").fill("6001")
    page.get_by_role("button", name="Добавить").click()
    desk.expect_section(route["approach"], "occupied")

    page.goto(gretz.url)
    desk.wait_until_live()
    desk.click(route["start"], end)
    desk.expect_section(track, "occupied")
    desk.expect_section(route["approach"], "free")
    assert route["start"] in desk.commands_sent[-1]

    def arrivals():
        threads = desk.ask("/graph", "gretz")["trains"]
        return [(t, e) for t in threads for e in t["events"] if e["track"] == track]

    thread, event = eventually(arrivals)[0]
    assert (event["kind"], event["station"]) == ("arrival", route["station"])
    line = desk.ask("/line", "gretz")
    clock = datetime.fromisoformat(event["time"]).astimezone(ZoneInfo(line["timezone"]))
    station = next(s["name"] for s in line["stations"] if s["id"] == event["station"])
    page.wait_for_function(IS_PAINTED, arg=[f"{clock:%H:%M:%S}", station, thread["category"]])

    page.goto(f"{gretz.url}/training")
    page.get_by_label("Поезд", exact=True).select_option("6001")
    page.get_by_role("button", name="Сменить кабину").click()
    expect(page.get_by_role("status")).to_contain_text("6001 сменил кабину")
    page.get_by_role("button", name="Убрать").click()
    expect(desk.thing(track)).not_to_have_class(re.compile(r"\boccupied\b"))

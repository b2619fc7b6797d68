"""A railway of one's own: an imported track plan, and posts on two kinds of link."""

import re
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.browser.centre import Centre
from tests.browser.desk import Desk
from tests.browser.people import middle_of
from tests.browser.test_graph import IS_PAINTED
from tests.support.lines import text_of
from tests.support.program import peregon
from tests.support.server import eventually
from tests.support.shared_data import shared_file


@pytest.fixture
def gretz(tmp_path):
    line = tmp_path / "gretz.yaml"
    peregon("import", shared_file("railjson/gretz.json"), "-o", line, cwd=tmp_path)
    with Centre(tmp_path, "demo", "--line", line, "--speed", 1) as centre:
        yield centre


def shortest_way_in(line, routes, ends):
    """A reception onto a through track, from the signal that a new train stands at."""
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
    def ask(path):
        return page.request.get(f"{district}{path}").json()

    def add_train(number):
        page.get_by_label("Номер").fill(number)
        page.get_by_role("button", name="Добавить").click()
        expect(page.get_by_role("status")).to_contain_text(f"{number} добавлен")

    district = f"{gretz.url}/api/v1/districts/gretz"
    page.request.get(gretz.link)
    line = ask("/line")
    route, end = shortest_way_in(line, ask("/routes"), ask("/training")["boundaries"])
    track = route["sections"][-1]

    page.goto(f"{gretz.url}/training")
    way_in = page.get_by_label("Откуда")
    expect(way_in).to_be_visible()
    add_train("6003")
    page.get_by_role("button", name="Сменить кабину").click()  # it has only just set off
    expect(page.get_by_role("alert")).to_contain_text("6003 can be turned only when it stands")
    page.get_by_role("button", name="Убрать").click()
    expect(page.get_by_role("status")).to_contain_text("6003 убран")
    page.mouse.click(*middle_of(page, route["start"]))
    expect(way_in).to_have_value(route["approach"])
    expect(way_in.locator("option:checked")).to_contain_text(f"к светофору {route['start']}")
    add_train("6001")

    page.goto(gretz.url)
    desk = Desk(page, gretz, role=None)
    desk.expect_section(route["approach"], "occupied")
    desk.click(route["start"], end)
    desk.expect_section(route["sections"][0], "locked")
    assert page.request.post(f"{district}/training", data={"type": "set_speed", "speed": 120}).ok
    desk.expect_section(track, "occupied")

    def arrivals():
        return [(t, e) for t in ask("/graph")["trains"] for e in t["events"] if e["track"] == track]

    thread, event = eventually(arrivals)[0]
    assert (event["kind"], event["station"]) == ("arrival", route["station"])
    clock = datetime.fromisoformat(event["time"]).astimezone(ZoneInfo(line["timezone"]))
    station = next(s["name"] for s in line["stations"] if s["id"] == event["station"])
    painted = [f"{clock:%H:%M:%S}", station, thread["category"]]
    page.wait_for_function(IS_PAINTED, arg=painted, polling=200)


@pytest.fixture
def mixed(tmp_path):
    """Липки is polled over Modbus, and Дубки connects by WebSocket."""
    text = text_of("loops").replace("id: loops", "id: demo") + "posts: {a: {host: 127.0.0.1}}\n"
    (line := tmp_path / "line.yaml").write_text(text, encoding="utf-8")
    with Centre(tmp_path, "demo", "--line", line, "--speed", 4) as centre:
        yield centre


def test_a_maintainer_watches_a_command_and_a_broken_link(mixed, page):
    def bit(name):
        return page.locator(f'[data-bit="{name}"]')

    def press(name):
        page.locator(".links-page").get_by_role("button", name=name).click()

    page.set_viewport_size({"width": 1280, "height": 720})
    desk, links = Desk(page, mixed), page.locator(".link-list button")
    page.locator(".link-health").click()
    expect(links).to_contain_text(["ЛипкиModbus TCPна связи", "ДубкиWebSocketна связи"])
    expect(bit("1ПК")).to_have_text("1ПК1")

    throw = {"type": "throw_switch", "switch": "a:1", "position": "minus"}
    url = f"{mixed.url}/api/v1/districts/demo/commands"
    assert page.request.post(url, data=throw, headers={"Origin": mixed.url}).ok
    expect(bit("1МК")).to_have_class(re.compile(r"\bone changed\b"))
    expect(page.locator(".link-frames .telecontrol")).to_contain_text("throw_switch")
    press("Таблица ТУ")
    expect(bit("1(МУ)")).to_have_text("1(МУ)№1")
    press("Измерения")
    expect(page.locator(".registers tr", has_text="UБАТ")).to_contain_text(re.compile(r"\d В"))
    press("Таблица ТС")

    press("Пауза")
    desk.instruct("break", object="a", fault="link")
    expect(links.first).to_contain_text("нет связи")
    expect(bit("1МК")).to_have_text("1МК1")
    press("Пауза")
    expect(bit("1МК")).to_have_text("1МК?")
    expect(page.locator(".link-frames .error").first).to_be_visible()
    expect(page.locator(".link-health")).to_have_attribute("href", "/links?post=a")

    links.last.click()
    expect(bit("1ПК")).to_have_text("1ПК1")

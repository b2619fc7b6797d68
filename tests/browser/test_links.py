import re

import pytest
from playwright.sync_api import expect

from tests.browser.centre import Centre
from tests.browser.desk import Desk
from tests.support.lines import text_of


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

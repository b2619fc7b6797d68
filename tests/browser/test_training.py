import re

import pytest
from playwright.sync_api import expect

from tests.browser.people import DISTRICT, commands_from, middle_of


@pytest.fixture
def panel(page, empty_demo):
    """The instructor's page. Whatever a test does there, the centre gets no command from it."""
    sent = commands_from(page)
    page.request.get(empty_demo.link_for("dispatcher"))
    page.goto(f"{empty_demo.url}/training")
    expect(page.locator(".instructor.live .speed")).to_be_visible()
    yield page
    assert not sent


def click(panel, name):
    panel.mouse.click(*middle_of(panel, name))


def work(panel, where, fault, button):
    row = panel.locator(f"{where} li", has_text=fault)
    row.get_by_role("button", name=button, exact=True).click()


def expect_section(panel, name, state):
    section = panel.locator(f'g[data-object="{name}"]').first
    expect(section).to_have_class(re.compile(rf"\b{state}\b"))


def test_a_section_and_a_link_are_broken_and_mended(panel):
    click(panel, "borovinka:Н")
    click(panel, "borovinka:IП")  # on the desk, these two clicks set a route
    work(panel, ".chosen", "Ложная занятость", "Внести")
    expect_section(panel, "borovinka:IП", "occupied")
    expect(panel.locator(".broken-list")).to_contain_text("Боровинка, IП")

    panel.get_by_label("Станция или перегон").select_option("zhuravli")
    work(panel, ".chosen", "Обрыв связи", "Внести")
    expect_section(panel, "zhuravli:IП", "unknown")

    work(panel, ".broken-list", "Ложная занятость", "Устранить")
    work(panel, ".broken-list", "Обрыв связи", "Устранить")
    expect_section(panel, "borovinka:IП", "free")
    expect_section(panel, "zhuravli:IП", "free")
    expect(panel.locator(".broken-list")).to_contain_text("Всё исправно")


def test_a_route_is_set_at_the_stations_own_panel(panel):
    panel.get_by_label("Станция или перегон").select_option("kamenny-brod")
    work(panel, ".chosen", "Ключ резервного управления", "Внести")
    expect(panel.locator(".broken-list")).to_contain_text("Каменный Брод")
    click(panel, "kamenny-brod:Н")
    panel.get_by_role("button", name="Маршрут Н → 3П").click()
    expect_section(panel, "kamenny-brod:3П", "locked")


def test_a_train_is_added_and_delayed_and_time_is_paused(panel, empty_demo):
    panel.get_by_label("Номер").fill("4001")
    panel.get_by_role("button", name="Добавить").click()
    expect(panel.locator(".mimic .train")).to_have_count(1)
    panel.get_by_label("Поезд", exact=True).select_option("4001")
    panel.get_by_role("button", name="Задержать").click()
    expect(panel.get_by_role("status")).to_contain_text("4001 задержан на 10 мин")

    panel.get_by_role("button", name="Пауза").click()
    expect(panel.get_by_role("button", name="Пауза")).to_have_attribute("aria-pressed", "true")
    training = f"{empty_demo.url}{DISTRICT}/training"
    assert panel.request.get(training).json()["speed"] == 0
    assert panel.request.post(training, data={"type": "set_speed", "speed": 4}).ok

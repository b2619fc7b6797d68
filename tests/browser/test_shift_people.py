"""What takes two people, each in a browser of their own."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import WAIT_MS
from tests.browser.desk import Desk

PASSWORD = "correct horse battery"


@pytest.fixture
def other_page(browser):
    context = browser.new_context(viewport={"width": 1920, "height": 1080})
    context.set_default_timeout(WAIT_MS)
    yield context.new_page()
    context.close()


def test_a_responsible_command_goes_only_when_a_supervisor_confirms_it(desk, page, other_page):
    supervisor = Desk(other_page, desk.centre, "supervisor")
    awaiting = other_page.locator(".pending .awaiting_confirmation")
    desk.click("borovinka:Н", "borovinka:IП")
    desk.expect_aspect("borovinka:Н", "yellow")
    desk.choose("borovinka:Н", "Перекрыть")
    desk.expect_aspect("borovinka:Н", "stop")

    desk.choose("borovinka:НП", "Искусственная разделка")
    expect(page.locator("dialog [type=submit]")).to_be_disabled()
    page.locator("dialog").get_by_label("3СП").check()
    desk.give_reason("Маршрут не разомкнулся")
    expect(awaiting).to_contain_text("НП, 3СП")
    expect(awaiting).to_contain_text("Маршрут не разомкнулся")
    expect(page.locator(".pending button")).to_have_text(["Отозвать"])
    expect(other_page.locator(".outline.awaiting")).to_have_count(1)
    expect(page.locator("g.section.flashing")).to_have_count(0)

    awaiting.get_by_role("button", name="Подтвердить").click()
    desk.expect_section("borovinka:3СП", "flashing")
    supervisor.open_station("borovinka")
    expect(other_page.locator(".counters td")).to_have_text(["Искусственная разделка", "1"])

    crossing = desk.thing("zhuravli:64 км")
    desk.choose("zhuravli:64 км", "Закрыть переезд")
    desk.give_reason("Работы")
    awaiting.get_by_role("button", name="Отклонить").click()
    expect(desk.refusal).to_contain_text("Закрыть переезд")
    expect(crossing).to_have_attribute("data-state", "open")

    desk.choose("zhuravli:64 км", "Закрыть переезд")
    desk.give_reason("Работы на настиле")
    awaiting.get_by_role("button", name="Подтвердить").click()
    expect(crossing).to_have_attribute("data-state", "closed")


def test_a_station_is_handed_over_and_its_departure_is_permitted(desk, page, other_page):
    other_page.goto(desk.centre.link_for("duty_officer"))
    me = other_page.request.get(f"{desk.centre.url}/api/v1/me").json()
    station = (me["stations"] or ["zhuravli"])[0]
    other_page.goto(f"{desk.centre.url}/mimic")
    officer = Desk(other_page, desk.centre, None)
    mode = page.locator(f'.plate[data-station="{station}"] .mode')

    desk.open_station(station)
    page.get_by_role("button", name="Предложить сезонное").click()
    officer.open_station(station)
    other_page.get_by_role("button", name="Принять сезонное").click()
    expect(mode).to_have_text("СУ")
    expect(page.locator(".details")).to_contain_text("ДУ → СУ")

    other_page.get_by_role("button", name="Запросить отправление").first.click()
    expect(page.locator(".pending-count")).to_have_text("Ждут решения: 1")
    page.locator(".request").get_by_role("button", name="Разрешить").click()
    expect(other_page.locator(".details")).to_contain_text("Разрешено")
    expect(page.locator(".request")).to_have_count(0)

    other_page.get_by_role("button", name="Вернуть управление").click()
    expect(mode).to_have_text("ДУ")


def test_taking_duty_from_another_dispatcher_asks_first(desk, page, other_page):
    def duty(on, command):
        on.locator(".duty > button").click()
        on.get_by_role("button", name=command).click()

    desk.centre.add_user("relief", "dispatcher", PASSWORD)
    other_page.goto(f"{desk.centre.url}/sign-in")
    other_page.get_by_label("Имя").fill("relief")
    other_page.get_by_label("Пароль").fill(PASSWORD)
    other_page.keyboard.press("Enter")
    Desk(other_page, desk.centre, None)
    duty(other_page, "Принять смену")
    expect(page.locator(".duty")).to_contain_text("relief")
    desk.click("tikhiy-log:Н", "tikhiy-log:2П")
    expect(desk.refusal).to_contain_text("relief")

    duty(page, "Принять смену")
    expect(page.locator("dialog")).to_contain_text("relief")
    assert desk.ask("/state")["duty"]["holder"] == "relief"
    page.locator("dialog [type=submit]").click()
    expect(other_page.locator(".duty.another")).to_be_visible()

    duty(page, "Отключить внешние")
    expect(other_page.locator(".duty")).to_contain_text("внешние системы отключены")
    duty(page, "Оставить смену")
    expect(other_page.locator(".duty")).to_contain_text("Смена не принята")


def test_a_post_is_taken_out_of_service_after_a_question(desk, page):
    desk.open_station("kamenny-brod")
    page.get_by_role("button", name="Вывести пост").click()
    page.locator("dialog [type=submit]").click()
    expect(page.locator(".plate")).to_contain_text("выведен из работы")
    desk.expect_section("kamenny-brod:IП", "unknown")

    page.get_by_role("button", name="Ввести пост").click()
    desk.expect_section("kamenny-brod:IП", "free")

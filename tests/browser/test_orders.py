import re

from playwright.sync_api import expect

from tests.browser.people import screen

STATION, TRACK = "verkhneozyorsk", "verkhneozyorsk:3П"
MARKUP = "<b>излом рельса</b>"


def press(within, name):
    within.get_by_role("button", name=name).click()


def test_a_track_is_closed_by_order_handed_over_and_reopened(desk, page, browser):
    url, dialog, log = desk.centre.url, page.locator("dialog"), page.locator(".order-log tbody tr")
    page.goto(f"{url}/orders")
    press(page, "Новый приказ")
    dialog.locator("[name=track]").select_option(TRACK)
    dialog.get_by_label("Причина").fill(MARKUP)
    expect(dialog.locator("output")).to_contain_text(f"3П (Верхнеозёрск). Причина: {MARKUP}")

    page.context.set_offline(True)
    expect(desk.banner).to_be_visible()
    press(dialog, "Зарегистрировать")
    expect(dialog.get_by_role("alert")).to_contain_text("Ничего не передано")
    page.context.set_offline(False)
    desk.wait_until_live()
    dialog.locator("[type=submit]").evaluate("button => { button.click(); button.click() }")
    expect(log).to_contain_text(["Ждёт подтверждения"])

    with screen(browser, 768, 1024, has_touch=True, is_mobile=True) as other:
        other.goto(desk.centre.link_for("duty_officer"))
        expect(other.locator(".station-marks")).to_contain_text("Путь закрыт 3П")
        expect(other.locator(".tag.marked text")).to_have_text("закрыт")
        for key in ("Прочитать", "Приказ принят"):
            assert desk.ask("/orders/1")["acknowledged"] == {}
            assert other.get_by_role("button", name=key).bounding_box()["height"] >= 44
            other.get_by_role("button", name=key).tap()
        expect(other.locator(".order-call")).to_have_count(0)
        expect(log).to_contain_text([re.compile("В силе.*✓ Верхнеозёрск")])

        other.set_viewport_size({"width": 1366, "height": 768})
        other.request.get(desk.centre.link_for("relief"))
        other.goto(f"{url}/orders")
        page.locator(".duty > button").click()
        press(page, "Сдать смену")
        dialog.get_by_label("Замечания").fill("Ждём путейцев")
        press(dialog, "Подписать и сдать")
        press(other, "Прочитать и принять")
        theirs = other.locator("dialog")
        expect(theirs).to_contain_text(re.compile("Путь закрыт Верхнеозёрск, 3П.*Ждём путейцев"))
        press(theirs, "Подписать и принять")
        expect(page.locator(".duty.another")).to_contain_text("ДНЦ сменный")
        press(page.locator(".past-handovers"), "ДНЦ сменный")
        expect(page.locator(".signatures b")).to_have_text(["ДНЦ (демо)", "ДНЦ сменный (демо)"])

        press(other, "Открыть путь")
        press(theirs, "Зарегистрировать")
        expect(other.locator(".in-force .mark")).to_contain_text("снимается приказом № 2")
        other.locator(".in-force .awaited-station").click()
        theirs.get_by_label("Кто повторил").fill("Иванова")
        press(theirs, "Верно, выполняйте")
        expect(page.locator(".in-force")).to_have_count(0)
        assert other.evaluate("document.querySelector('.top-bar').scrollWidth <= innerWidth")

    _, reopening = desk.ask("/orders")
    assert reopening["acknowledged"][STATION]["repeated_by"] == "Иванова"

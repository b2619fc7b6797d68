import re

from playwright.sync_api import expect

COUNT_NOTES = """() => {
    const start = OscillatorNode.prototype.start;
    window.notes = 0;
    OscillatorNode.prototype.start = function (when) { window.notes++; start.call(this, when); };
}"""


def test_an_alarm_rings_leads_to_its_object_and_leaves_once_mended_and_acknowledged(desk, page):
    fault = {"object": "zhuravli:1СП", "fault": "false_occupancy"}
    alarm, frame = page.locator(".alarm", has_text="1СП"), page.locator(".training-frame")
    page.evaluate(COUNT_NOTES)
    page.locator(".clock").click()  # a browser is silent until it has had a click
    expect(frame).to_have_count(0)

    desk.instruct("break", **fault)
    expect(page.locator(".alarm-count")).to_have_text("Тревоги: 1")
    expect(page.locator('.tag.alarmed[data-object="zhuravli:1СП"]')).to_have_count(1)
    expect(frame).to_be_visible()
    page.wait_for_function("() => window.notes > 0")

    alarm.locator(".what").click()
    expect(page.locator(".plate")).to_have_text([re.compile("Журавли")])
    expect(page.locator(".details")).to_contain_text("Секция 1СП")

    desk.instruct("mend", **fault)
    expect(alarm).to_contain_text("в норме")
    alarm.get_by_role("button", name="Квитировать").click()
    expect(alarm).to_have_count(0)
    expect(page.locator(".tag.alarmed, .training-frame")).to_have_count(0)


def test_a_dead_feeder_shows_in_the_details_and_its_alarm_can_be_shelved(desk, page):
    desk.open_station("tikhiy-log")
    expect(page.locator(".details .trend .limit")).to_have_count(2)
    desk.instruct("break", object="tikhiy-log", fault="feeder_1")
    expect(page.locator(".details .amiss")).to_have_text("нет напряжения")

    page.get_by_role("button", name="Отложить").click()
    page.locator(".shelf-times").get_by_role("button", name="4 ч").click()
    page.get_by_text("Отложенные: 1").click()
    expect(page.locator(".alarm-count")).to_have_text("Тревоги: 0")
    expect(page.locator(".tag.alarmed")).to_have_count(0)
    page.get_by_role("button", name="Вернуть в список").click()
    expect(page.locator(".tag.alarmed")).to_have_count(1)

    desk.instruct("break", object="tikhiy-log", fault="fuse")
    page.get_by_role("button", name="Квитировать все").click()
    expect(page.locator(".alarm", has_text="✓")).to_have_count(2)
    for fault in ("feeder_1", "fuse"):
        desk.instruct("mend", object="tikhiy-log", fault=fault)
    expect(page.locator(".alarm")).to_have_count(0)


def test_a_pause_is_framed_and_is_not_a_lost_link(desk, page):
    desk.instruct("set_speed", speed=0)
    try:
        expect(page.locator(".training-frame")).to_contain_text("пауза")
        page.wait_for_timeout(300)
        stopped = page.locator(".clock time").inner_text()
        page.wait_for_timeout(1000)
        assert page.locator(".clock time").inner_text() == stopped
        assert page.locator(".desk.live").count() == 1
    finally:
        desk.instruct("set_speed", speed=4)
    expect(page.locator(".training-frame")).to_have_count(0)

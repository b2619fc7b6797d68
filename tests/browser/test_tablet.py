import re

import pytest
from playwright.sync_api import expect

from tests.browser.people import DISTRICT, commands_from, middle_of, screen

STATION = "verkhneozyorsk"
LINE = "verkhneozyorsk-zhuravli"
LANDSCAPE, PORTRAIT = (1024, 768), (768, 1024)
SMALL_TARGETS = """() => [...document.querySelectorAll("button, a, input, select, summary")]
    .map((target) => [target.outerHTML, target.getBoundingClientRect()])
    .filter(([, box]) => box.width && Math.min(box.width, box.height) < 44)
    .map(([html]) => html)"""
WAKE_AN_HOUR_LATER = """() => {
    const now = Date.now;
    Date.now = () => now() + 3600_000;
    document.dispatchEvent(new Event("visibilitychange"));
}"""


class Tablet:
    def __init__(self, page, centre):
        self.page, self.centre, self.sent = page, centre, commands_from(page)
        self.control, self.card = page.locator(".control"), page.locator(".card")
        page.goto(centre.link_for("duty_officer"))
        self.wait_until_live()

    def wait_until_live(self):
        expect(self.page.locator(".tablet.live g.section.free").first).to_be_attached()

    def press(self, *keys):
        for key in keys:
            self.page.get_by_role("button", name=key, exact=isinstance(key, str)).tap()

    def touch(self, name, off=(0, 0)):
        x, y = middle_of(self.page, f"{STATION}:{name}")
        self.page.touchscreen.tap(x + off[0], y + off[1])

    def expect_section(self, name, state):
        section = self.page.locator(f'g[data-object="{STATION}:{name}"]').first
        expect(section).to_have_class(re.compile(rf"\b{state}\b"))

    def expect_room_for_a_finger(self):
        assert self.page.evaluate(SMALL_TARGETS) == []
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    def command(self, **command):
        """Past the page, with its sign-in."""
        return self.page.request.post(f"{self.centre.url}{DISTRICT}/commands", data=command)


@pytest.fixture
def tablet(request, browser, empty_demo):
    size = getattr(request, "param", LANDSCAPE)
    with screen(browser, *size, has_touch=True, is_mobile=True) as page:
        yield Tablet(page, empty_demo)


@pytest.fixture(scope="module")
def dispatcher(browser, empty_demo):
    """Sends a command as the dispatcher, whose browser is `dispatcher.page`."""
    with screen(browser) as page:
        page.request.get(empty_demo.link_for("dispatcher"))

        def send(**command):
            answer = page.request.post(f"{empty_demo.url}{DISTRICT}/commands", data=command)
            assert answer.status == 202, answer.text()

        send.page = page
        yield send


@pytest.fixture
def in_control(tablet, dispatcher):
    dispatcher(type="offer_control", station=STATION)
    assert tablet.command(type="take_control", station=STATION).ok
    expect(tablet.control).to_contain_text("Станцией управляете вы")
    yield tablet
    assert tablet.command(type="return_control", station=STATION).ok


def test_under_the_dispatcher_it_only_watches_and_says_why(tablet):
    assert tablet.page.url.endswith("/tablet")
    tablet.touch("Н")
    expect(tablet.page.locator(".why-not")).to_contain_text("управляет диспетчер")
    tablet.touch("3П")
    expect(tablet.page.locator(".keys h2")).to_contain_text("3П")
    expect(tablet.card).to_have_count(0)
    assert not tablet.sent

    refused = tablet.command(type="set_route", start=f"{STATION}:Н", end=f"{STATION}:3П")
    assert refused.status == 409


def test_a_handover_is_seen_on_both_sides(tablet, dispatcher):
    dispatcher.page.goto(f"{tablet.centre.url}/mimic?station={STATION}")
    plate = dispatcher.page.locator(f'.plate[data-station="{STATION}"]')
    expect(plate).to_contain_text("ДУ")
    dispatcher(type="offer_control", station=STATION)

    tablet.press("Принять управление", "Подтвердить")
    expect(tablet.control).to_contain_text("Сезонное управление")
    expect(tablet.control).to_contain_text("до этого диспетчерское")
    expect(plate).to_contain_text("СУ")

    tablet.press("Вернуть диспетчеру", "Подтвердить")
    expect(tablet.control).to_contain_text("Только просмотр")
    expect(plate).to_contain_text("ДУ")
    dispatcher.page.goto("about:blank")


@pytest.mark.parametrize("tablet", [LANDSCAPE, PORTRAIT], indirect=True, ids=["wide", "tall"])
def test_a_route_is_sent_only_by_the_confirming_tap(in_control):
    tablet = in_control
    tablet.expect_room_for_a_finger()
    tablet.touch("Н", off=(-6, 19))  # beside the signal, but within a finger of it
    expect(tablet.page.locator(".keys h2")).to_contain_text("Светофор Н")
    tablet.expect_room_for_a_finger()
    tablet.touch("3П")
    expect(tablet.card).to_contain_text("Н → 3П")
    tablet.expect_room_for_a_finger()
    tablet.press("Отмена", "Н", "Маршрут Н → 3П")
    expect(tablet.page.locator(".outline.preview")).to_be_attached()
    assert not tablet.sent

    tablet.press("Подтвердить")
    tablet.expect_section("3П", "locked")
    assert [command["type"] for command in tablet.sent] == ["set_route"]

    expect(tablet.page.locator(".station-commands .open")).to_have_count(0)
    tablet.press("Н", "Отменить маршрут Н → 3П", "Подтвердить")
    tablet.expect_section("3П", "free")


def test_an_alarm_is_acknowledged_and_a_responsible_command_waits(in_control, dispatcher):
    tablet, alarm = in_control, in_control.page.locator(".alarm", has_text="Ч3")
    lamp = {"type": "break", "object": f"{STATION}:Ч3", "fault": "red_lamp"}
    assert dispatcher.page.request.post(f"{tablet.centre.url}{DISTRICT}/training", data=lamp).ok
    alarm.get_by_role("button", name="Квитировать").tap()
    tablet.expect_room_for_a_finger()
    assert not tablet.sent
    tablet.press("Подтвердить")
    expect(alarm).to_contain_text("✓")

    tablet.press("Ч", re.compile("^Пригласительный"))
    tablet.page.get_by_label("Причина").fill("светофор не открывается")
    tablet.expect_room_for_a_finger()
    tablet.press("На подтверждение")
    commands = tablet.page.locator(".station-commands")
    expect(commands).to_contain_text("ждёт подтверждения")
    tablet.press("Отозвать", "Подтвердить")
    expect(commands).not_to_contain_text("ждёт подтверждения")


def test_a_departure_waits_for_the_dispatchers_permission(in_control, dispatcher):
    tablet, line = in_control, in_control.page.locator(f'[data-line="{LINE}"]')
    state = tablet.page.request.get(f"{tablet.centre.url}{DISTRICT}/state").json()
    if state["objects"][LINE]["direction"] != "odd":
        dispatcher(type="change_direction", line_track=LINE, direction="odd")
    depart = ("Н1", re.compile("^Маршрут Н1"), "Подтвердить")

    tablet.press(*depart)
    expect(tablet.card).to_contain_text("разрешени")
    tablet.press("Запросить отправление", "Подтвердить")
    expect(line).to_contain_text("Запрошено")

    dispatcher(type="permit_departure", station=STATION, line_track=LINE)
    expect(line).to_contain_text("разрешено")
    tablet.press(*depart)
    tablet.expect_section("ЧП", "locked")


def test_a_tap_without_a_network_is_refused_and_never_sent(in_control):
    tablet, banner = in_control, in_control.page.locator(".lost-banner")
    tablet.press("Н", "Маршрут Н → 5П")
    tablet.page.context.set_offline(True)
    try:
        expect(banner).to_be_visible(timeout=5000)
        expect(tablet.card).to_contain_text("не передана")
        tablet.press("Закрыть", "Н", "Маршрут Н → 5П")
        expect(tablet.card).to_contain_text("не передана")
    finally:
        tablet.page.context.set_offline(False)

    tablet.wait_until_live()
    expect(banner).to_have_count(0)
    # A later command has been there and back, so an earlier one would have shown by now.
    tablet.press("Закрыть", "Н", "Маршрут Н → 2П", "Подтвердить")
    tablet.expect_section("2П", "locked")
    tablet.expect_section("5П", "free")
    assert len(tablet.sent) == 1


def test_after_sleep_it_takes_a_fresh_picture(tablet):
    with tablet.page.expect_websocket():
        tablet.page.evaluate(WAKE_AN_HOUR_LATER)
    tablet.wait_until_live()

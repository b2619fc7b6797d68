import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.centre import Centre
from tests.browser.desk import Desk

REFERENCE = Path(__file__).parents[1] / "lines" / "reference.yaml"
MARKUP = "<b>путевые работы</b>"


def test_a_through_route_is_two_clicks_and_its_signal_can_fleet(desk, page):
    desk.click("svetloyarsk:Н", "svetloyarsk:ЧД")
    desk.expect_aspect("svetloyarsk:Н1", "green")
    desk.expect_aspect("svetloyarsk:Н", "green")
    assert len(desk.commands_sent) == 1

    desk.choose("svetloyarsk:Н", "Включить автодействие")
    expect(page.locator('.tag.fleeting[data-object="svetloyarsk:Н"]')).to_have_count(1)


def test_a_click_on_a_switch_chooses_the_variant_over_it(page, tmp_path):
    with Centre(tmp_path, "demo", "--line", REFERENCE, "--no-trains", "--speed", 4) as centre:
        desk = Desk(page, centre)
        desk.click("ref:Ч")
        expect(page.locator(".outline.variant")).to_have_count(1)
        desk.click("ref:8/10", "ref:IIП")

        desk.expect_section("ref:IIП", "locked")
        assert list(desk.ask("/state", "reference")["routes"]) == ["ref:Ч-IIП~2"]


def test_a_stacked_route_can_be_withdrawn_or_goes_when_its_way_is_free(desk, page):
    stacked = page.locator(".pending .stacked")
    desk.click("borovinka:Н", "borovinka:3П")
    desk.expect_aspect("borovinka:Н", "two_yellows")

    def stack():
        desk.click("borovinka:Ч", "borovinka:3П")
        desk.refusal.get_by_role("button", name="В накопление").click()
        expect(stacked).to_contain_text("Н → 3П")
        expect(page.locator(".outline.stacked")).to_have_count(1)

    stack()
    stacked.get_by_role("button", name="Отозвать").click()
    expect(page.locator(".command-log")).to_contain_text("отозвана")
    expect(page.locator(".outline.stacked, .setback")).to_have_count(0)

    stack()
    desk.choose("borovinka:Н", "Отменить маршрут")
    desk.expect_aspect("borovinka:Ч", "two_yellows")
    expect(stacked).to_have_count(0)


def test_a_block_shows_its_reason_as_text_and_keeps_routes_off(desk, page):
    desk.choose("zhuravli:2П", "Заблокировать")
    desk.give_reason(MARKUP)
    expect(page.locator(".tag.blocked text")).to_have_text(MARKUP)

    desk.click("zhuravli:Н", "zhuravli:2П")
    expect(desk.refusal).to_contain_text("2П")
    expect(desk.refusal.get_by_role("button", name="В накопление")).to_have_count(0)

    desk.choose("zhuravli:2П", "Разблокировать")
    expect(page.locator(".tag.blocked")).to_have_count(0)


def test_a_semi_automatic_line_asks_for_consent_and_shows_it(desk):
    desk.click("tikhiy-log:Ч1", "tikhiy-log:Н")
    desk.refusal.get_by_role("button", name="Дать согласие").click()

    expect(desk.thing("borovinka-tikhiy-log")).to_have_class(re.compile(" consent"))


def test_a_group_of_switches_goes_to_local_control_and_back(desk, page):
    desk.open_station("verkhneozyorsk")
    page.get_by_role("button", name="Передать на местное управление").click()
    expect(page.locator(".tag.local")).to_have_count(2)

    page.get_by_role("button", name="Вернуть с местного управления").click()
    expect(page.locator(".tag.local")).to_have_count(0)

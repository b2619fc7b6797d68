from itertools import combinations

from playwright.sync_api import expect

from peregon.line.drawing.sheet import Box


def test_two_clicks_set_a_route_and_a_hostile_one_is_refused(desk, page):
    desk.click("borovinka:Н")
    expect(page.locator(".outline.end")).to_have_count(1)
    desk.point("borovinka:3П")
    expect(page.locator(".outline.preview")).to_have_count(1)
    assert not desk.commands_sent

    desk.click("borovinka:3П")
    desk.expect_section("borovinka:3П", "locked")
    desk.expect_aspect("borovinka:Н", "two_yellows")
    expect(page.locator(".command-log")).to_contain_text("выполнена")

    desk.click("borovinka:Ч", "borovinka:3П")
    expect(desk.refusal).to_contain_text("Н → 3П")
    expect(page.locator(".outline.in-the-way")).to_have_count(1)
    desk.expect_aspect("borovinka:Ч", "stop")
    page.keyboard.press("Escape")
    expect(desk.refusal).to_have_count(0)


def test_the_command_line_sets_a_route_and_the_menu_closes_clears_and_cancels_it(desk, page):
    page.keyboard.type("c")  # Latin, as are the o and the H; typing anywhere starts the line
    page.keyboard.insert_text("oсновка H 4")
    page.keyboard.press("Enter")
    expect(page.get_by_role("combobox")).to_have_value("Сосновка Н 4П")
    assert not desk.commands_sent

    page.keyboard.press("Enter")
    desk.expect_aspect("sosnovka:Н", "two_yellows")
    desk.choose("sosnovka:Н", "Перекрыть")
    desk.expect_aspect("sosnovka:Н", "stop")
    desk.choose("sosnovka:Н", "Открыть повторно")
    desk.expect_aspect("sosnovka:Н", "two_yellows")
    desk.choose("sosnovka:Н", "Отменить маршрут")
    desk.expect_section("sosnovka:4П", "free")


def test_a_second_click_on_an_exit_signal_chooses_shunting(desk):
    desk.click("verkhneozyorsk:Н6", "verkhneozyorsk:Н6", "verkhneozyorsk:8Т")

    desk.expect_aspect("verkhneozyorsk:Н6", "white")
    desk.expect_section("verkhneozyorsk:12СП", "shunting")


def test_a_departure_against_the_line_offers_to_turn_it(desk):
    odd = desk.ask("/state")["objects"]["zhuravli-kamenny-brod"]["direction"] == "odd"
    route = ("kamenny-brod:Ч1", "kamenny-brod:Н") if odd else ("zhuravli:Н1", "zhuravli:Ч")

    desk.click(*route)
    desk.refusal.get_by_role("button", name="Сменить направление").click()
    expect(desk.page.locator(".command-log .done").first).to_contain_text("Сменить направление")
    desk.click(*route)

    desk.expect_aspect(route[0], "green")


def test_a_long_press_opens_the_menu(desk, page):
    x, y = desk.point("olkhovataya:Н")
    touch = {"type": "touchStart", "touchPoints": [{"x": x, "y": y}]}
    page.context.new_cdp_session(page).send("Input.dispatchTouchEvent", touch)

    expect(page.locator(".menu")).to_contain_text("Маршрут Н → IП")


def test_an_enlarged_station_has_an_address_and_english_is_remembered(desk, page):
    page.get_by_role("button", name="EN", exact=True).click()
    page.locator('.plate[data-station="tikhiy-log"]').click()
    page.wait_for_url("**/?station=tikhiy-log")
    page.reload()
    desk.wait_until_live()
    expect(page.locator(".plate")).to_have_count(1)

    desk.click("tikhiy-log:Н", "tikhiy-log:2П")
    desk.expect_section("tikhiy-log:2П", "locked")
    desk.choose("tikhiy-log:1", "Throw 1 to plus")
    expect(desk.refusal).to_contain_text("locked")

    page.get_by_role("button", name="Whole district").click()
    expect(page.locator(".plate")).to_have_count(9)


def test_the_whole_district_is_readable_without_zooming(desk, page):
    page.evaluate("document.fonts.ready")
    found = page.locator(".mimic text").evaluate_all(
        """texts => texts.filter(text => text.getClientRects().length).map(text => {
            const box = text.getBoundingClientRect();
            const size = parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a;
            const middle = (box.top + box.bottom) / 2;
            return [size, [box.left, middle - size * 0.4, box.right, middle + size * 0.4]];
        })"""
    )
    mimic = page.locator(".mimic").bounding_box()
    boxes = [Box(*box) for _, box in found]

    assert len(found) > 150
    assert min(size for size, _ in found) >= 9.5
    assert max(box.bottom for box in boxes) <= mimic["y"] + mimic["height"]
    assert max(box.right for box in boxes) <= mimic["x"] + mimic["width"]
    assert not [pair for pair in combinations(boxes, 2) if pair[0].overlaps(pair[1])]


def test_no_page_asks_for_anything_beyond_the_centre(desk, page):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.reload()
    desk.wait_until_live()
    page.goto(f"{desk.centre.url}/docs")

    expect(page.get_by_text("/commands").first).to_be_visible()
    assert {url for url in asked if not url.startswith((f"{desk.centre.url}/", "data:"))} == set()

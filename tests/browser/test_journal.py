import re

from playwright.sync_api import expect

from tests.browser.centre import Centre
from tests.browser.desk import Desk
from tests.support.lines import LINES

REASON = "<b>осмотр</b>"


def test_an_incident_is_found_in_the_journal_replayed_and_held(page, tmp_path):
    with Centre(tmp_path, "demo", "--line", LINES / "loops.yaml", "--no-trains") as centre:
        desk = Desk(page, centre)

        def tell(path, **body):
            url = f"{centre.url}/api/v1/districts/loops{path}"
            assert page.request.post(url, data=body, headers={"Origin": centre.url}).ok

        page.goto(f"{centre.url}/journal?station=a")
        rows = page.locator(".journal-records .record")
        expect(rows.last).to_contain_text("есть связь с постом")
        tell("/commands", type="block", object="a:3П", reason=REASON)
        tell("/training", type="break", object="a:IП", fault="false_occupancy")
        expect(rows.filter(has_text=f"причина: «{REASON}»")).to_be_visible()
        expect(rows.filter(has_text="Ложная занятость участка IП")).to_be_visible()

        page.get_by_label("Объект").select_option("a:IП")
        expect(rows.filter(has_text=REASON)).to_have_count(0)
        page.reload()
        occupied = rows.filter(has_text="путь IП занят")
        occupied.get_by_role("button").click()
        expect(occupied.locator("pre")).to_contain_text('"occupied": true')
        with page.expect_download() as saved:
            page.get_by_role("button", name="CSV").click()
        assert "путь IП занят" in saved.value.path().read_text(encoding="utf-8")

        page.get_by_role("button", name="Хранение").click()
        page.get_by_label("Причина").fill("Разбор")
        page.get_by_role("button", name="Сохранить на год").click()
        expect(page.locator(".holds li")).to_contain_text("Разбор")
        page.keyboard.press("Escape")

        sent = []
        page.on("request", lambda request: request.method == "GET" or sent.append(request.url))
        page.on("websocket", lambda socket: sent.append(socket.url))
        clock = occupied.locator("time").inner_text()[:8]
        occupied.get_by_role("link").click()
        caption = page.locator(".caption")
        expect(caption).to_contain_text("путь IП занят")
        expect(page.locator(".replay-bar time")).to_have_text(clock)
        assert page.get_by_label("Дата и время").input_value().split("T")[1] in (clock, clock[:5])
        desk.expect_section("a:IП", "occupied")

        page.keyboard.press("ArrowLeft")
        expect(caption).to_contain_text("тренировка")
        expect(desk.thing("a:IП")).not_to_have_class(re.compile("occupied"))
        expect(page.locator(".command-log")).to_contain_text("Заблокировать 3П")
        page.get_by_role("button", name="×60").click()
        page.get_by_role("button", name="Пуск").click()
        expect(caption).to_contain_text("дошла до настоящего")
        desk.expect_section("a:IП", "occupied")

        expect(page.locator(".alarm")).to_be_visible()
        expect(page.locator(".alarm .actions, .command-line")).to_have_count(0)
        desk.click("a:Ч", "a:3П")
        desk.click("a:Н", button="right")
        expect(page.locator(".menu")).to_be_visible()
        expect(page.locator(".menu .command-list, .details .command-list")).to_have_count(0)
        assert sent == []

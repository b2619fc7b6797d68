import time
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.browser.centre import PATIENCE
from tests.browser.desk import Desk
from tests.browser.sheet import HAS_COLOUR, Sheet

# Whether the canvas has a thread's colour where a time of the line's day meets a station.
IS_PAINTED = """([clock, station, category]) => {
    const seconds = text => text.split(":").reduce((sum, part) => sum * 60 + Number(part), 0);
    const now = seconds(document.querySelector(".clock time").textContent);
    const age = (now - seconds(clock) + 86400) % 86400;
    const canvas = document.querySelector("canvas");
    const name = [...document.querySelectorAll(".graph-stations button")]
        .find(button => button.textContent.startsWith(station)).getBoundingClientRect();
    const box = canvas.getBoundingClientRect();
    const x = box.width * (0.75 - age / (4 * 3600));
    const y = (name.top + name.bottom) / 2;
    return age > 120 && hasColour([box.left + x, y, category]);
}""".replace("hasColour", f"({HAS_COLOUR})")


def event_after_a_run(desk):
    """The first that is not at the station where its train came in."""
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        for thread in desk.ask("/graph")["trains"]:
            for event in thread["events"]:
                if event["station"] != thread["events"][0]["station"]:
                    return thread, event
        desk.page.wait_for_timeout(200)
    raise AssertionError("no train has moved")


def test_a_thread_grows_as_its_train_runs(desk, page):
    page.get_by_role("button", name="План").click()  # only executed threads are left
    line = desk.ask("/line")
    desk.instruct("add_train", number="2001", line_track="boundary-sosnovka.1")
    desk.instruct("set_speed", speed=240)

    thread, event = event_after_a_run(desk)
    clock = datetime.fromisoformat(event["time"]).astimezone(ZoneInfo(line["timezone"]))
    station = next(s["name"] for s in line["stations"] if s["id"] == event["station"])
    page.wait_for_function(IS_PAINTED, arg=[f"{clock:%H:%M:%S}", station, thread["category"]])
    desk.instruct("set_speed", speed=1)

    page.locator(".train-list button").first.dispatch_event("click")
    expect(page.locator(".details")).to_contain_text("Поезд")
    expect(page.locator(".mimic .train .ring")).to_have_count(1)


def test_a_dispatcher_writes_up_a_past_shift(page, empty_demo):
    page.request.get(empty_demo.link)
    day = (datetime.now(ZoneInfo("Europe/Moscow")) - timedelta(days=3)).date()
    page.goto(f"{empty_demo.url}/graph?day={day}&shift=08:00")
    desk, sheet = Desk(page, empty_demo, role=None), Sheet(page, first_hour=8, hours=12)
    card, shift = page.locator(".details"), f"?from={day}T05:00:00Z&to={day}T17:00:00Z"

    def times():
        threads = desk.ask(f"/graph{shift}")["trains"]
        return {t["number"]: [event["time"][11:16] for event in t["events"]] for t in threads}

    # A train is drawn from reports. Each next station is offered.
    page.mouse.click(*sheet.at("Сосновка", 10), button="right")
    sheet.choose("Нанести по докладу")
    sheet.fill(number="2991")
    for following, clock in (("klyuchevaya", "1030"), ("borovinka", "11.00")):
        page.get_by_role("button", name="Записать и далее").click()
        expect(sheet.form.get_by_label("Станция")).to_have_value(following)
        sheet.fill(time=clock)
    sheet.record()
    assert times() == {"2991": ["07:00", "07:30", "08:00"]}  # three hours behind Moscow
    sheet.expect_colour(sheet.at("Боровинка", 11), "route")

    # A point is dragged too far, and then given a time that is in order.
    sheet.drag(sheet.at("Ключевая", 10.5), sheet.at("Ключевая", 11.5))
    expect(sheet.form.locator("[name=to]")).to_have_value("11:30")
    page.keyboard.press("Enter")
    expect(sheet.form.get_by_role("alert")).to_contain_text("Боровинка")
    sheet.record(to="10:45", reason="<i>по скоростемеру</i>")
    expect(card.locator(".corrections li").last).to_contain_text("ДНЦ (демо)")
    expect(card.locator(".corrections li").last).to_contain_text("<i>по скоростемеру</i>")
    card.get_by_role("button", name="как было").last.click()
    sheet.expect_colour(sheet.at("Ключевая", 10.5), "text-soft")

    card.get_by_role("button", name="Разрезать").click()
    sheet.record(number="2993")
    assert times() == {"2991": ["07:00"], "2993": ["07:45", "08:00"]}
    expect(card.locator("h2")).to_contain_text("2993")
    card.get_by_role("button", name="Склеить").click()
    sheet.form.get_by_label("Вторая нитка").select_option(index=1)
    sheet.record()
    assert times() == {"2991": ["07:00", "07:45", "08:00"]}
    card.get_by_role("button", name="Сведения").click()
    sheet.record(mass="4 200,5", driver="Ёлкин")

    # A frame gives a restriction its line, kilometres and hours.
    (x1, top), (x2, bottom) = sheet.at("Боровинка", 13), sheet.at("Тихий Лог", 15)
    middle = (x1 + x2) / 2, (top + bottom) / 2
    sheet.drag((x1, middle[1] - 20), (x2, middle[1] + 20), button="right")
    sheet.choose("Предупреждение")
    sheet.record(speed="40", text="<script>alert(1)</script>")
    [mark] = desk.ask(f"/marks{shift}")
    assert (mark["object"], mark["start"][11:16], mark["end"][11:16]) == (
        "borovinka-tikhiy-log",
        "10:00",
        "12:00",
    )
    assert 26 < mark["from_km"] < mark["to_km"] < 36
    sheet.expect_colour((x1, middle[1]), "route")
    page.mouse.click(*middle)
    expect(sheet.menu).to_contain_text("<script>alert(1)</script>")
    sheet.choose("Вычеркнуть")
    sheet.record()
    assert desk.ask(f"/marks{shift}") == []

    page.get_by_role("button", name="Экспорт").click()
    link = page.get_by_role("link", name="PDF A3").get_attribute("href")
    assert f"from={day}T05%3A00%3A00.000Z&to={day}T17%3A00%3A00.000Z" in link

    # Search brings the train back from the present.
    page.get_by_role("button", name="Сейчас").click()
    expect(page).to_have_url(f"{empty_demo.url}/graph")
    page.keyboard.press("Escape")
    page.get_by_role("searchbox", name="Найти поезд").fill("ёлкин")
    sheet.choose("2991")
    expect(card).to_contain_text("4 200,5")
    expect(page.get_by_role("button", name="Сейчас")).to_be_visible()

    card.get_by_role("button", name="Заметка").click()
    sheet.fill(text="без связи")
    page.context.set_offline(True)
    expect(desk.banner).to_be_visible()
    sent = len(desk.commands_sent)
    page.keyboard.press("Enter")
    expect(sheet.form.get_by_role("alert")).to_contain_text("Ничего не записано")
    assert len(desk.commands_sent) == sent


def test_a_violation_is_ringed_and_told_until_the_train_is_cancelled(page, empty_demo):
    page.request.get(empty_demo.link)
    day, url = datetime.now(ZoneInfo("Europe/Moscow")).date() + timedelta(days=3), empty_demo.url

    def change(action, **form):
        path, body = f"{url}/api/v1/districts/demo/timetable/changes", {"action": action, **form}
        assert page.request.post(path, data=body, headers={"Origin": url}).ok

    for number, start, end, left, reached in (
        ("2801", "Журавли", "Каменный Брод", "10:45", "11:00"),
        ("2802", "Каменный Брод", "Журавли", "11:00", "11:15"),
    ):
        stops = [{"station": start, "departure": left}, {"station": end, "arrival": reached}]
        change("add", number=number, date=str(day), stops=stops)
    page.goto(f"{url}/graph?day={day}&shift=08:00")
    sheet, layer = Sheet(page, first_hour=8, hours=12), page.get_by_role("button", name="Нарушения")
    layer.click()
    sheet.expect_colour(sheet.at("Каменный Брод", 11), "occupied")
    page.mouse.click(*sheet.at("Каменный Брод", 11))
    expect(sheet.menu).to_contain_text("2802 уходит со ст. Каменный Брод через 0 мин после")
    counted = layer.text_content()
    change("cancel", run=f"{day}/2802")
    expect(layer).not_to_have_text(counted)

from datetime import datetime, timedelta

from playwright.sync_api import expect

NOTE = "=1+1 <script>alert(1)</script>"


def test_a_past_day_is_read_and_its_graph_saved(desk):
    page, api = desk.page, f"{desk.centre.url}/api/v1/districts/demo"
    day = datetime.fromisoformat(desk.ask("/state")["time"]).date() - timedelta(days=2)

    def write(path, **form):
        answer = page.request.post(api + path, data=form, headers={"Origin": desk.centre.url})
        assert answer.ok, answer.text()
        return answer.json()

    write("/commands", type="take_duty")
    form = {"type": "draw_event", "kind": "pass", "time": f"{day}T09:00+03:00"}
    drawn = write("/graph/corrections", **form, station="klyuchevaya", number="3398")
    place = {"train": drawn["trains"][0]["id"], "station": "sosnovka", "time": f"{day}T09:12+03:00"}
    write("/graph/corrections", **form | place)
    write("/marks", **place, kind="delay", service="track", minutes=7, text=NOTE)

    page.goto(f"{desk.centre.url}/reports?day={day}&shift=20:00")
    expect(page.locator(".reports-page .nothing")).to_contain_text("ни один поезд")
    page.get_by_role("button", name="Предыдущий период").click()

    expect(page.locator(".late-trains tbody")).to_contain_text(f"7 минП путь · Сосновка · {NOTE}")
    expect(page.get_by_role("img", name="Скорость")).to_contain_text("63 / 63")
    assert page.url.endswith(f"day={day}&shift=08%3A00")
    with page.expect_download() as saving:
        page.get_by_role("link", name="График: PDF A3").click()
    assert saving.value.suggested_filename == f"demo-graph-{day}-0800.pdf"

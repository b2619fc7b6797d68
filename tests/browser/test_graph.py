import time
from datetime import datetime
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.browser.centre import PATIENCE, Centre
from tests.browser.desk import Desk

# Whether the canvas has a thread's colour where a time of the line's day meets a station.
IS_PAINTED = """([clock, station, category]) => {
    const seconds = text => text.split(":").reduce((sum, part) => sum * 60 + Number(part), 0);
    const now = seconds(document.querySelector(".clock time").textContent);
    const age = (now - seconds(clock) + 86400) % 86400;
    const canvas = document.querySelector("canvas");
    const name = [...document.querySelectorAll(".graph-stations button")]
        .find(button => button.textContent.startsWith(station)).getBoundingClientRect();
    const x = canvas.width * (0.75 - age / (4 * 3600));
    const y = (name.top + name.bottom) / 2 - canvas.getBoundingClientRect().top;
    const hex = getComputedStyle(canvas).getPropertyValue(`--${category}`);
    const wanted = [1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16));
    const { data } = canvas.getContext("2d").getImageData(x - 3, y - 3, 7, 7);
    const matches = at => wanted.every((part, n) => Math.abs(data[at * 4 + n] - part) < 45);
    return age > 120 && [...Array(49).keys()].some(matches);
}"""


def first_event_after(desk, moment):
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        for thread in desk.ask("/graph")["trains"]:
            for event in thread["events"][1:]:
                if datetime.fromisoformat(event["time"]) > moment:
                    return thread, event
        desk.page.wait_for_timeout(300)
    raise AssertionError("no train has moved")


def test_a_thread_grows_as_its_train_runs(page, tmp_path):
    with Centre(tmp_path, "demo", "--speed", 30) as centre:
        desk = Desk(page, centre)
        page.get_by_role("button", name="План").click()  # only executed threads are left
        line = desk.ask("/line")

        thread, event = first_event_after(desk, datetime.fromisoformat(desk.ask("/state")["time"]))
        clock = datetime.fromisoformat(event["time"]).astimezone(ZoneInfo(line["timezone"]))
        station = next(s["name"] for s in line["stations"] if s["id"] == event["station"])
        page.wait_for_function(IS_PAINTED, arg=[f"{clock:%H:%M:%S}", station, thread["category"]])

        page.locator(".train-list button").first.dispatch_event("click")
        expect(page.locator(".details")).to_contain_text("Поезд")
        expect(page.locator(".mimic .train .ring")).to_have_count(1)

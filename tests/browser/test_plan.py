import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.centre import Centre
from tests.browser.desk import Desk
from tests.browser.sheet import Sheet

LINE = """
format: 1
id: demo
name: Липки — Вязы
timezone: {zone}
timetable: timetable.csv
stations:
  - name: Липки
    id: a
    km: 0
    switches: [1, 2]
    tracks: &loop
      - [west, Н>, НП 300, 1.toe]
      - [1.+, <Ч1, IП 1050, Н1>, 2.+]
      - [1.-, <Ч3, 3П 1050, Н3>, 2.-]
      - [2.toe, ЧП 300, <Ч, east]
  - {{name: Дубки, id: b, km: 10, switches: [1, 2], tracks: *loop, platforms: [IП, 3П]}}
  - {{name: Клёны, id: c, km: 20, switches: [1, 2], tracks: *loop, platforms: [IП, 3П]}}
  - {{name: Вязы, id: d, km: 30, switches: [1, 2], tracks: *loop, platforms: [IП, 3П]}}
lines:
  - {{from: boundary, to: a.west, blocks: 3}}
  - {{from: a.east, to: b.west, blocks: 4}}
  - {{from: b.east, to: c.west, blocks: 4}}
  - {{from: c.east, to: d.west, blocks: 4}}
  - {{from: d.east, to: boundary, blocks: 3}}
"""
# In minutes from now. The suburban train stands at Дубки for the passenger train.
STOPS = [
    ("6001", "Липки", 19, 19, "IП"),
    ("6001", "Дубки", 27, 35, "3П"),
    ("6001", "Клёны", 44, 44, "IП"),
    ("6001", "Вязы", 52, 52, "IП"),
    ("102", "Вязы", 16, 16, "IП"),
    ("102", "Клёны", 24, 24, "IП"),
    ("102", "Дубки", 32, 32, "IП"),
    ("102", "Липки", 40, 40, "IП"),
]


@pytest.fixture
def centre(browser, tmp_path):
    """In the zone where it is now about noon, so that no train runs over midnight."""
    now = datetime.now(UTC)
    noon = now.replace(hour=12)
    rows = ["number,station,arrival,departure,track"]
    for number, station, *minutes, track in STOPS:
        times = (f"{noon + timedelta(minutes=each):%H:%M}" for each in minutes)
        rows.append(",".join((number, station, *times, track)))
    (tmp_path / "timetable.csv").write_text("\n".join(rows), encoding="utf-8")
    line = tmp_path / "line.yaml"
    line.write_text(LINE.format(zone=f"Etc/GMT{now.hour - 12:+}"), encoding="utf-8")
    with Centre(tmp_path, "demo", "--line", line) as centre:
        yield centre


def test_a_late_train_makes_a_conflict_and_the_accepted_plan_moves_the_meet(page, centre):
    desk, panel = Desk(page, centre), page.locator(".plan-panel")
    # The sheet follows the clock, so its hours count from now.
    sheet = Sheet(page, first_hour=-1.4, hours=4)

    def meet():
        (meeting,) = desk.ask("/plan")["forecast"]["meetings"]
        return meeting["station"]

    def hours_to(time):
        return (datetime.fromisoformat(time) - datetime.now(UTC)) / timedelta(hours=1)

    panel.get_by_role("button", name="Совет").click()
    panel.get_by_role("button", name="Вести по плану").click()
    expect(panel).to_contain_text("Маршруты — по плану")
    assert meet() == "b"

    desk.instruct("delay_train", number="102", minutes=25)
    conflicts = panel.locator(".conflicts")
    expect(conflicts).to_contain_text(re.compile(r"6001 стоит \d+ мин на ст. Дубки .* с 102"))
    expect(panel.locator(".offer")).to_contain_text("на ст. Клёны, а не на ст. Дубки")
    (conflict,) = desk.ask("/plan")["forecast"]["conflicts"]
    sheet.expect_colour(sheet.at("Дубки", hours_to(conflict["start"])), "warning")

    panel.get_by_role("button", name="Принять").click()
    expect(panel.locator(".offer")).to_have_count(0)
    expect(panel).not_to_contain_text("Дубки")
    assert meet() == "c"

    # On the sheet, the suburban train now waits at Клёны. Dragging it there is only a trial.
    (call,) = (call for call in desk.ask("/arrivals?station=c") if call["number"] == "6001")
    dwell = hours_to(call["arrival"]) + 0.02
    sheet.drag(sheet.at("Клёны", dwell), sheet.at("Клёны", dwell + 0.4))
    expect(panel.locator(".pins")).to_contain_text("6001 со ст. Клёны не ранее")
    expect(panel.locator(".offer")).to_contain_text("потеря")
    panel.get_by_role("button", name="Отменить").click()
    expect(panel.locator(".pins")).to_have_count(0)
    assert desk.ask("/plan")["pins"] == []

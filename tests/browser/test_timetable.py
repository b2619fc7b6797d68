from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from peregon.protocol.roles import Role
from tests.support.lines import line_named
from tests.support.server import Server

# About noon on the line, so that the story never meets midnight.
ZONE = f"Etc/GMT{datetime.now(UTC).hour - 12:+}"
LINE = line_named("loops", "stations:", f"timezone: {ZONE}\nstations:")
DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
FILE = """Поезд;Станция;Прибытие;Отправление
6001;<b>Город</b>;;20:00
6001;ст. Липки;20:20;20:21
6001;Дубкн;20:30;20:31
"""


def work_the_timetable(page):
    def press(name, within=page):
        within.get_by_role("button", name=name, exact=True).click()

    dialog, rows = page.get_by_role("dialog"), page.locator(".day-trains tbody tr")
    expect(page.get_by_text("На эти сутки поездов нет.")).to_be_visible()
    page.evaluate(DROP, ["скан.pdf", "%PDF-1.4"])
    expect(page.locator(".loading [role=alert]")).to_contain_text("this is a PDF")

    file = {"name": "зима.csv", "mimeType": "text/csv", "buffer": FILE.encode("cp1251")}
    page.locator("input[type=file]").set_input_files(file)
    press("Дубки?")
    expect(page.get_by_text("не сопоставлено: 1")).to_be_visible()
    expect(page.get_by_role("button", name="Ввести в действие")).to_be_disabled()
    page.get_by_label("<b>Город</b>").select_option(label="— вне участка")
    press("Ввести в действие")
    expect(rows).to_contain_text(["20:21 Липки"])

    press("Назначить поезд")
    dialog.get_by_label("Номер").fill("6003")
    dialog.get_by_label("По нитке поезда").select_option(index=1)
    dialog.get_by_label("Отправлением в").fill("21.00")
    press("Назначить", dialog)
    expect(rows.last).to_contain_text("21:09 Дубки")
    press("Сдвинуть", rows.first)
    dialog.get_by_label("Новое время").fill("2036")
    press("Сдвинуть", dialog)
    expect(rows.first).to_contain_text("+15 мин")
    press("Отменить", rows.first)
    press("Отменить поезд", dialog)
    press("Восстановить", rows.first)
    press("Восстановить", dialog)
    expect(rows.first.get_by_role("button")).to_have_text(["Сдвинуть", "Отменить"])

    page.evaluate(DROP, ["лето.csv", FILE])
    expect(page.get_by_text("как в прошлый раз")).to_have_count(2)
    page.get_by_label("С даты").fill(f"{datetime.now(LINE.zone) + timedelta(days=2):%F}")
    press("Ввести в действие")
    press("Отозвать")
    press("Отозвать", dialog)
    expect(page.locator(".versions em")).to_have_text(["отозвана", "действует", "заменена"])


def test_a_dispatcher_loads_a_timetable_and_changes_the_day(page, tmp_path):
    server = Server(LINE, f"sqlite:///{tmp_path}/peregon.sqlite3")
    try:
        server.call(server.centre.accounts.add_user("ДНЦ", Role.DISPATCHER, None))
        server.centre.entry_keys["key"] = "ДНЦ"
        page.request.get(f"{server.address}/enter?key=key")
        page.goto(f"{server.address}/timetable")
        work_the_timetable(page)
    finally:
        page.close()
        server.stop()

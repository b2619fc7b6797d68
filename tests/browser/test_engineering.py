from openpyxl import load_workbook
from playwright.sync_api import expect


def test_a_crossing_is_calculated_corrected_kept_in_the_address_and_saved(desk):
    page = desk.page
    page.goto(f"{desk.centre.url}/engineering?calculation=crossing&detection_delay=2")
    results, speed = page.locator(".results"), page.get_by_label("Наибольшая скорость")
    expect(page.locator(".listing").first).to_contain_text("Н3 → Ч")

    page.get_by_label("Длина переезда").fill("25,0")
    speed.fill("900")
    expect(speed).to_have_accessible_description(
        "Наибольшая скорость, км/ч: значение 900 км/ч невозможно; допустимо от 1 км/ч до 250 км/ч"
    )
    expect(page.get_by_role("button", name="XLSX")).to_be_disabled()
    speed.fill("120")
    expect(results).to_contain_text("1213 м")

    page.reload()
    expect(results).to_contain_text("36,1 с")
    page.get_by_role("img", name="Участок приближения").hover()
    expect(page.locator(".readout")).to_contain_text("С ходу120 км/ч")
    with page.expect_download() as saving:
        page.get_by_role("button", name="XLSX").click()
    with saving.value.path().open("rb") as file:
        assert load_workbook(file)["Результаты"]["B3"].value == 1213

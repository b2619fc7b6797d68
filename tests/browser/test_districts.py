from playwright.sync_api import expect

from peregon.example import PAIR
from tests.browser.centre import Centre


def test_the_overview_leads_to_a_desk_that_shows_its_neighbours_approach(page, tmp_path):
    lines = "--line", PAIR[0], "--neighbour", PAIR[1]
    with Centre(tmp_path, "demo", *lines, "--no-trains", "--speed", 10) as centre:

        def post(path, **body):
            url = f"{centre.url}/api/v1/districts/{path}"
            assert page.request.post(url, data=body, headers={"Origin": centre.url}).ok

        page.goto(centre.link)
        # An empty district would be in no hurry for its forecast.
        post("east/training", type="add_train", number="3402", line_track="lugovaya-boundary.2")
        page.get_by_role("button", name="Ещё").click()
        page.get_by_role("link", name="Все участки").click()
        row = page.get_by_role("link", name="Ольховка — Луговая")
        expect(row).to_contain_text("3/3")
        row.click()
        approach = page.locator(".mimic .approach")
        expect(approach).to_contain_text("Озерки — Рябиновка")
        expect(approach).to_contain_text("поездов на подходе нет")

        post("west/commands", type="set_post_service", post="ryabinovka", in_service=False)
        expect(approach).to_contain_text("подход неизвестен")

        # A page of papers has the same side panel as the desk, and must feed it too.
        page.locator(".link-health").click()
        expect(page.locator(".plan-panel")).to_contain_text("Только прогноз")

"""The desk, in a dispatcher's words."""

import re

from playwright.sync_api import expect


class Desk:
    def __init__(self, page, centre, role="dispatcher"):
        """With no role, the page is on its way to the desk already."""
        self.page, self.centre = page, centre
        self.banner, self.refusal = page.locator(".lost-banner"), page.locator(".setback")
        self.commands_sent = []
        page.on("request", lambda r: r.method == "POST" and self.commands_sent.append(r.post_data))
        if role:
            page.goto(centre.link_for(role))
        self.wait_until_live()

    def wait_until_live(self):
        expect(self.page.locator(".desk.live .link-health.sound")).to_be_visible()

    def thing(self, name):
        return self.page.locator(f'g[data-object="{name}"]').first

    def point(self, name):
        """Its middle. A level track has no height, so Playwright will not click it by itself."""
        box = self.thing(name).bounding_box()
        at = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(*at)
        return at

    def click(self, *names, button="left"):
        for name in names:
            self.page.mouse.click(*self.point(name), button=button)

    def choose(self, name, command):
        self.click(name, button="right")
        self.page.locator(".menu").get_by_role("button", name=command).click()

    def expect_section(self, name, state):
        expect(self.thing(name)).to_have_class(re.compile(rf"\b{state}\b"))

    def expect_aspect(self, name, aspect):
        expect(self.thing(name)).to_have_attribute("data-aspect", aspect)

    def ask(self, path, district="demo"):
        url = f"{self.centre.url}/api/v1/districts/{district}{path}"
        return self.page.request.get(url).json()

    def instruct(self, action, **fields):
        url, body = self.centre.url, {"type": action, **fields}
        answer = self.page.request.post(
            f"{url}/api/v1/districts/demo/training", data=body, headers={"Origin": url}
        )
        assert answer.ok, answer.text()

    def open_station(self, station):
        self.page.locator(f'.plate[data-station="{station}"]').click()

    def give_reason(self, reason):
        dialog = self.page.locator("dialog")
        dialog.get_by_label("Причина").fill(reason)
        dialog.locator("[type=submit]").click()

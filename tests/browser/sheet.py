"""The graph's sheet, while it is held at a day or a shift."""

from playwright.sync_api import expect

HAS_COLOUR = """([x, y, name]) => {
    const canvas = document.querySelector("canvas");
    const { left, top } = canvas.getBoundingClientRect();
    const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`);
    const wanted = [1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16));
    const { data } = canvas.getContext("2d").getImageData(x - left - 3, y - top - 3, 7, 7);
    const matches = at => wanted.every((part, n) => Math.abs(data[at * 4 + n] - part) < 40);
    return [...Array(49).keys()].some(matches);
}"""


class Sheet:
    def __init__(self, page, first_hour, hours):
        self.page, self._first_hour, self._hours = page, first_hour, hours
        self.form, self.menu = page.locator(".graph-form"), page.locator(".graph-menu")

    def at(self, station, hour):
        canvas = self.page.locator("canvas").bounding_box()
        name = self.page.locator(".graph-stations button", has_text=station).bounding_box()
        share = (hour - self._first_hour) / self._hours
        return round(canvas["x"] + share * canvas["width"]), name["y"] + name["height"] / 2

    def drag(self, start, end, button="left"):
        self.page.mouse.move(*start)
        self.page.mouse.down(button=button)
        self.page.mouse.move(*end, steps=2)
        self.page.mouse.up(button=button)

    def choose(self, name):
        self.menu.get_by_role("button", name=name).click()

    def fill(self, **fields):
        for name, text in fields.items():
            self.form.locator(f"[name={name}]").fill(text)

    def record(self, **fields):
        self.fill(**fields)
        self.form.locator(".primary").click()
        expect(self.form).to_have_count(0)

    def expect_colour(self, point, name):
        self.page.wait_for_function(HAS_COLOUR, arg=[*point, name])

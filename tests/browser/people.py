"""The people of a demo, each in a browser of their own."""

from contextlib import contextmanager

from tests.browser.conftest import WAIT_MS

DISTRICT = "/api/v1/districts/demo"


@contextmanager
def screen(browser, width=1440, height=900, **options):
    """A page with cookies of its own. An error in its scripts fails the test."""
    viewport = {"width": width, "height": height}
    context = browser.new_context(viewport=viewport, timezone_id="America/Denver", **options)
    context.set_default_timeout(WAIT_MS)
    errors = []
    context.on("weberror", lambda error: errors.append(error.error))
    try:
        yield context.new_page()
    finally:
        context.close()
    assert not errors


def commands_from(page):
    """A list that gains every command that this page sends to the centre."""
    sent = []

    def note(request):
        if request.method == "POST" and "/commands" in request.url:
            sent.append(request.post_data_json)

    page.on("request", note)
    return sent


def middle_of(page, name):
    box = page.locator(f'g[data-object="{name}"]').first.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

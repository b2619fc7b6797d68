import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.centre import Centre
from tests.browser.desk import Desk

WAIT_MS = 40_000
BUILT_PAGE = Path(__file__).parents[2] / "frontend" / "dist" / "index.html"
FEATURES_OFF = [
    # Each window would load two pages for its address bar, which costs more than the desk does.
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI",
    "SpareRendererForSitePerProcess",
    # The flag replaces Playwright's own, so these repeat what keeps a browser steady and offline.
    "AvoidUnnecessaryBeforeUnloadCheckSync,AvoidCorsURLLoaderRestartOnRedirect,PaintHolding",
    "DestroyProfileOnBrowserClose,ThirdPartyStoragePartitioning,HttpsUpgrades,Translate",
    "HttpsFirstBalancedModeAutoEnable,LensOverlay,MediaRouter,OptimizationHints,AimEnabled",
    "NetworkTimeServiceQuerying,PreconnectToSearch",
]
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    f"--disable-features={','.join(FEATURES_OFF)}",
]
TELL_VIOLATIONS = """addEventListener("securitypolicyviolation", (event) => console.error(
    `CSP: ${event.effectiveDirective} ${event.blockedURI} ${event.sourceFile}:${event.lineNumber}`))
"""


def missing(what):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"the browser tests need {what}")


@pytest.fixture(scope="module")
def browser():
    """One a module: while Playwright runs, no other test can start an event loop."""
    names = os.environ.get("PEREGON_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"
    chromium = next(filter(None, map(shutil.which, filter(None, names))), None)
    if not chromium:
        missing("Chromium, on PATH or named in PEREGON_CHROMIUM")
    if not BUILT_PAGE.exists():
        missing("the front end: run `npm ci && npm run build` in frontend/")
    expect.set_options(timeout=WAIT_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(autouse=True)
def policy_violations(browser, monkeypatch):
    """Whatever a page does against its content security policy fails the test."""
    seen, open_context = [], browser.new_context

    def new_context(**options):
        context = open_context(**options)
        context.add_init_script(TELL_VIOLATIONS)
        context.on("console", lambda m: m.text.startswith("CSP:") and seen.append(m.text))
        return context

    monkeypatch.setattr(browser, "new_context", new_context)
    yield seen
    assert not seen


@pytest.fixture
def page(browser):
    # The browser is far from the line, so a time in the wrong zone shows.
    screen = {"width": 1920, "height": 1080}
    context = browser.new_context(viewport=screen, timezone_id="America/Denver", has_touch=True)
    context.set_default_timeout(WAIT_MS)
    errors = []
    context.on("weberror", lambda error: errors.append(error.error))
    yield context.new_page()
    context.close()
    assert not errors


@pytest.fixture(scope="module")
def empty_demo(browser, tmp_path_factory):
    """The demo without trains. Tests that share it each keep to a station of their own."""
    with Centre(tmp_path_factory.mktemp("demo"), "demo", "--no-trains", "--speed", 4) as centre:
        yield centre


@pytest.fixture
def desk(page, empty_demo):
    return Desk(page, empty_demo)

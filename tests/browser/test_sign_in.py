import pytest
from playwright.sync_api import expect

from peregon.example import LINE_FILE
from tests.browser.centre import Centre

PASSWORD = "correct horse battery"
MARKUP = "<img src=x onerror=alert(1)>"
INJECT = """() => {
    document.body.insertAdjacentHTML("beforeend", '<p style="color: red">');
    const script = document.createElement("script");
    document.body.append(Object.assign(script, { text: "window.ran = true" }));
}"""


@pytest.fixture(scope="module")
def centre(browser, tmp_path_factory):
    """No post ever connects to this one."""
    folder = tmp_path_factory.mktemp("centre")
    text = LINE_FILE.read_text(encoding="utf-8").replace("timetable: timetable.csv", "")
    line = folder / "line.yaml"
    line.write_text(text.replace("name: Журавли", f'name: "{MARKUP}"'), encoding="utf-8")
    with Centre(folder, "serve", line, "--max-sign-ins", 2) as centre:
        centre.add_user("day-shift", "dispatcher", PASSWORD)
        centre.add_user("wall", "viewer", PASSWORD)
        yield centre


def sign_in(page, name, password=PASSWORD):
    page.get_by_label("Имя").fill(name)
    page.get_by_label("Пароль").fill(password)
    page.get_by_role("button", name="Войти").click()


def test_the_form_signs_in_and_returns_to_the_page_that_was_asked_for(page, centre):
    page.goto(f"{centre.url}/graph")
    sign_in(page, "day-shift", "a guess")
    expect(page.get_by_role("alert")).to_contain_text("Неверное")

    sign_in(page, "day-shift")
    expect(page.locator(".who")).to_contain_text("day-shift")
    assert page.url == f"{centre.url}/graph"

    page.get_by_role("button", name="Выйти").click()
    page.wait_for_url("**/sign-in*")
    page.goto(centre.url)
    expect(page.get_by_label("Пароль")).to_be_visible()

    for _ in range(2):
        sign_in(page, "night-shift", "a guess")
        expect(page.get_by_role("alert")).to_contain_text("Неверное")
    sign_in(page, "night-shift", "a guess")
    expect(page.get_by_role("alert")).to_contain_text("неверных паролей; повторите через")


def test_a_viewer_sees_silent_posts_as_unknown_and_names_as_text(page, centre):
    page.goto(f"{centre.url}/sign-in")
    sign_in(page, "wall")

    expect(page.locator(".plate .silent")).to_have_count(9)
    expect(page.locator("g.section:not(.name, .unknown), .signal:not(.unknown)")).to_have_count(0)
    expect(page.locator('.plate[data-station="zhuravli"]')).to_contain_text(MARKUP)
    expect(page.get_by_role("combobox")).to_have_count(0)


def test_a_real_centre_says_that_it_has_no_instructors_panel(page, centre):
    credentials = {"name": "day-shift", "password": PASSWORD}
    assert page.request.post(f"{centre.url}/api/v1/sign-in", data=credentials).ok
    page.goto(f"{centre.url}/training")
    expect(page.get_by_role("alert")).to_contain_text("только в учебном центре")


def test_the_api_page_works_under_the_policy_and_injected_code_does_not(
    page, centre, policy_violations
):
    page.goto(f"{centre.url}/docs#/health/live")
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"ok"')
    assert not policy_violations

    with page.expect_console_message(lambda message: message.text.startswith("CSP: script")):
        page.evaluate(INJECT)

    assert page.evaluate("window.ran") is None
    assert {seen.split()[1] for seen in policy_violations} == {"style-src-attr", "script-src-elem"}
    policy_violations.clear()
